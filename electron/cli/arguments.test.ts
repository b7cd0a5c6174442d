import { expect, test } from 'vitest';
import type { Launch, Target } from '../../shared/model/target';
import { parseLaunch, UsageError } from './arguments';

const tmux = (target: Target): Launch => ({ kind: 'tmux', target });

test.each<[string[], Launch]>([
  [[], { kind: 'restore' }],
  [['-Lwork', '-t', 'events'], tmux({ socket_name: 'work', session: 'events' })],
  [['-S', '../socket'], tmux({ socket_path: '/home/socket' })],
  [
    ['--ssh', 'me@host', '-F', 'config', '-S', 'socket'],
    tmux({ ssh: 'me@host', ssh_config: '/home/me/config', socket_path: 'socket' }),
  ],
  [['--shell'], { kind: 'shell', command: [] }],
  [['--shell', '--', 'top', '-t', '--'], { kind: 'shell', command: ['top', '-t', '--'] }],
])('%j', (args, launch) => {
  expect(parseLaunch(args, '/home/me')).toStrictEqual(launch);
});

test.each([
  [['-L', 'a', '-S', 'b'], 'cannot be used with'],
  [['--shell', '-t', 'a'], 'cannot be used with'],
  [['-F', 'config'], "needs '--ssh'"],
  [['--ssh', '-v'], 'ssh would read it as an option'],
  [['-t', ''], 'cannot be empty'],
  [['-t'], 'argument missing'],
  [['--nope'], "unknown option '--nope'"],
  [['attach'], "unknown command 'attach'"],
])('%j is a usage error', (args, message) => {
  expect(() => parseLaunch(args, '/')).toThrow(UsageError);
  expect(() => parseLaunch(args, '/')).toThrow(message);
});
