import { describe, expect, it } from 'vitest';
import { diagnoseExit, diagnoseFailure } from './diagnosis';
import { Transcript } from './transcript';

function heard(text: string): Transcript {
  const transcript = new Transcript();
  transcript.add(Buffer.from(`${text}\r\n`));
  return transcript;
}

describe('a failed attempt', () => {
  it.each([
    ['ssh: Could not resolve hostname box: Name or service not known', 'Unknown host: box', true],
    ['ssh: connect to host box port 22: Connection refused', 'box refused the connection', true],
    ['ssh: connect to host box port 22: Operation timed out', 'box cannot be reached', true],
    ['ssh: connect to host box port 22: Network is unreachable', 'box cannot be reached', true],
    ['kex_exchange_identification: read: Connection reset by peer', 'Could not connect to box', true],
    ['me@box: Permission denied (publickey,password).', 'Authentication failed on box', false],
    ['Received disconnect from box port 22:2: Too many authentication failures', 'Authentication failed on box', false],
    ['Permission denied, please try again.\r\nConnection closed by box port 22', 'Authentication failed on box', false],
    ['Host key verification failed.', 'The host key of box was not accepted', false],
    [
      '@ WARNING: REMOTE HOST IDENTIFICATION HAS CHANGED! @\r\nHost key verification failed.',
      'The host key of box has changed',
      false,
    ],
    ['config: line 3: Bad configuration option: prot', 'The ssh configuration has a problem', false],
    ['hostname contains invalid characters', 'ssh does not accept the name box', false],
    ['mullion: line 1: exec: ssh: not found', 'ssh is not installed', false],
    ['@mullion no-tmux', 'tmux was not found on box', false],
    ['@mullion too-old tmux 2.7', 'tmux 2.7 on box is too old', false],
    ['@mullion gone', 'The session is gone', false],
    ['Idle sessions are timed out\r\n@mullion sessions', 'tmux could not open the session on box', false],
  ])('%j', (text, title, isPassing) => {
    expect(diagnoseFailure(heard(`Welcome\r\n${text}`), { ssh: 'box' }, '')).toMatchObject({ title, isPassing });
  });

  it("quotes ssh's last lines, without the frame of its warning", () => {
    const { detail } = diagnoseFailure(heard(`${'banner\n'.repeat(50)}@@@@\nThe end`), { ssh: 'box' }, '');
    expect(detail).toBe(`${'banner\n'.repeat(13)}The end`);
  });

  it('says which setting gives the path of tmux', () => {
    expect(diagnoseFailure(heard('@mullion no-tmux'), {}, '').detail).toContain('tmuxPath');
    expect(diagnoseFailure(heard('@mullion no-tmux'), { ssh: 'box' }, '').detail).toContain('"box": "/path/to/tmux"');
  });

  it('names the socket', () => {
    expect(diagnoseFailure(heard('@mullion no-folder'), { socket_path: '/no/where' }, '').detail).toBe(
      'The folder of the socket is missing or not writable.\nSocket: /no/where',
    );
  });
});

it.each([
  ['@mullion sessions $1 $12', 'Detached', undefined],
  ['', 'Detached', undefined],
  ['@mullion sessions $12', 'The session has ended', true],
  ['@mullion sessions', 'The tmux server has exited', true],
])('after %j, session 1 was left because: %s', (text, title, sessionIsGone) => {
  const diagnosis = diagnoseExit(heard(text), 1, '');
  expect([diagnosis.title, diagnosis.isPassing, diagnosis.sessionIsGone]).toEqual([title, false, sessionIsGone]);
});
