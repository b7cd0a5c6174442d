import { afterEach, expect, test, vi } from 'vitest';
import type { Action } from '../../shared/model/actions';
import { formatLayout } from './protocol/layout-string';
import type { PaneOutput } from './mirror/pane-mirror';
import { Viewer } from './viewer';

const layoutOf = (width: number) => formatLayout({ width, height: 2, x: 0, y: 0, pane: 5 });
const viewers: Viewer[] = [];
afterEach(() => viewers.splice(0).forEach((viewer) => viewer.close()));

/** A viewer against a scripted server, for the orders of events that a real one cannot be made to produce. */
function scripted(version = '3.3a', isLossless = false) {
  const faults = { failedCommands: [] as string[], throwsOn: '' };
  const [actions, outputs, lines]: [Action[], PaneOutput[], string[]] = [[], [], []];
  const widths: number[] = [];
  const viewer = new Viewer({
    remote: false,
    sharesShell: true,
    write: (text) => lines.push(...text.split('\n').slice(0, -1)),
    sizeCommands: () => [],
    scrollback: () => 100,
    discardPending: () => 0,
    frameMs: () => 33,
    viewOf: () => 'visible',
    isLossless: () => isLossless,
    refuse: () => undefined,
    action: (action) => actions.push(action),
    details: ({ panes }) => widths.push(panes[0].width),
    output(_pane, output) {
      if (output.raw.toString() === faults.throwsOn) throw new Error('a listener failed');
      outputs.push(output);
    },
    commandFailed: (name) => faults.failedCommands.push(name),
    signal: () => undefined,
    other: () => undefined,
  });
  viewers.push(viewer);
  const say = (text: string) => viewer.feed(Buffer.from(text));
  const replyTo = (command: string): string[] => {
    if (command.includes('session_id')) return [`$1\t${version}\t1@1\ttty\t9\t\twork`];
    if (command.includes('version')) return [version];
    if (command.includes('pane_tabs')) return ['10\t2\t0\t2000\t0\t1'];
    if (command.startsWith('list-windows')) return [`@3\t0\t1\t10\t2\t${layoutOf(10)}\t0\t0\tbash`];
    if (command.startsWith('list-panes')) return ['%5\t@3\t0\t1\t0\t0\t10\t2'];
    if (command.startsWith('capture-pane')) return /-[aP]/.test(command) ? [''] : ['captured', ''];
    return /mullion-\w+/.exec(command) ?? [];
  };
  /** Answers the lines sent so far, and not those that the answers cause. */
  const answer = () => {
    const commands = lines.splice(0).flatMap((line) => line.split(' ; '));
    say(commands.map((command) => ['%begin 1 1 1', ...replyTo(command), '%end 1 1 1\n'].join('\n')).join(''));
  };
  say('\x1bP1000p%begin 1 0 0\n%end 1 0 0\n%session-changed $1 work\n');
  return { viewer, actions, outputs, lines, widths, say, answer, faults };
}

test('output from before the pause is dropped, and output that overtakes the capture follows it', () => {
  const { outputs, lines, say, answer } = scripted();
  say('%output %5 unknown pane\n');
  answer();
  expect(lines.at(-1)).toBe('refresh-client -A "\\0455:pause"');
  say('%output %5 in the capture\n');
  answer();
  expect(lines[0]).toMatch(/capture-pane.*:continue"/);
  say('%output %5 overtook\n');
  const shown = () => outputs.map(({ paint, raw }) => paint?.kind ?? raw.toString());
  expect(shown()).toEqual(['frame']);
  answer();
  say('%output %5 later\n');
  expect(shown()).toEqual(['frame', 'snapshot', 'overtook', 'later']);
  expect(outputs[1].raw.toString()).toContain('captured');
});

test('a new size is known before the output that follows it, and without a round trip', () => {
  const { actions, widths, say, answer } = scripted();
  answer();
  say(`%layout-change @3 ${layoutOf(20)} ${layoutOf(20)} *\n%what-is-this @3\nstray text\n`);
  expect(widths).toEqual([10, 20]);
  expect(actions.map(({ event }) => event)).toEqual([
    'enter',
    'session_changed',
    'windows_changed',
    'layout_change',
    'windows_changed',
  ]);
});

test('a window that tmux calls closed stays until a listing agrees', () => {
  const { actions, say, answer } = scripted();
  answer();
  say('%window-add @3\n%window-close @3\n');
  answer();
  expect(actions.map(({ event }) => event)).toEqual(['enter', 'session_changed', 'windows_changed']);
});

test('after %exit, one empty line is all that is sent', async () => {
  const { viewer, actions, lines, say, answer } = scripted();
  answer();
  lines.length = 0;
  say('%exit too far behind\n');
  await expect(viewer.queue.run([['list-windows']])).rejects.toThrow('too far behind');
  expect(lines).toEqual(['']);
  expect(actions.at(-1)).toEqual({ event: 'exit', id: 0, data: 'too far behind' });
});

test('a stream that ends in the middle of a reply fails the commands, and gives its last line as the reason', async () => {
  const { viewer, actions, say, answer } = scripted();
  answer();
  const pending = viewer.queue.run([['list-windows']]);
  say('%begin 1 1 1\nConnection reset by peer\r\n');
  viewer.close();
  await expect(pending).rejects.toThrow('Connection reset by peer');
  expect(actions.at(-1)).toEqual({ event: 'exit', id: 0, data: 'Connection reset by peer' });
});

test('a protocol error and an old server each detach, and say why', () => {
  const broken = scripted();
  broken.say('%output %99999999999999999999 x\n');
  expect(broken.actions.at(-1)).toMatchObject({ event: 'exit', data: expect.stringContaining('Protocol error') });
  expect(broken.lines.at(-1)).toBe('');

  const old = scripted('3.1c');
  old.answer();
  expect(old.actions.at(-1)).toMatchObject({ event: 'exit', data: expect.stringContaining('3.1c is too old') });
});

test('a listener that throws costs no other part of the chunk, and a refusal that nobody awaits is reported', () => {
  const { viewer, outputs, say, answer, faults } = scripted();
  for (let round = 0; round < 3; round++) answer();
  faults.throwsOn = 'first';
  viewer.queue.submit([['kill-pane']]);
  const chunk = '%output %5 first\n%begin 1 1 1\nno\n%error 1 1 1\n%output %5 second\n';
  expect(() => say(chunk)).toThrow('a listener failed');
  expect([outputs.at(-1)!.raw.toString(), faults.failedCommands]).toEqual(['second', ['kill-pane']]);
});

test('a terminal that falls behind gets frames and then a snapshot, while a subscriber gets every byte', () => {
  vi.useFakeTimers();
  const { outputs, say, answer } = scripted('3.3a', true);
  for (let round = 0; round < 3; round++) answer();
  outputs.length = 0;
  for (let megabyte = 0; megabyte < 12; megabyte++) say(`%output %5 ${'x'.repeat(2 ** 20)}\n`);
  const megabytes = (part: 'raw' | 'display') =>
    outputs.reduce((sum, output) => sum + output[part].length, 0) / 2 ** 20;
  expect([megabytes('raw'), megabytes('display')]).toEqual([12, 8]);
  for (const waitMs of [50, 200]) {
    vi.advanceTimersByTime(waitMs);
    answer();
  }
  expect(outputs.flatMap(({ paint }) => paint?.kind ?? [])).toEqual(['frame', 'frame', 'snapshot']);
  say('%output %5 after\n');
  vi.useRealTimers();
  expect(outputs.at(-1)!.raw.toString()).toBe('after');
});

test('a lossless flood gives way to frames while the user types in another pane, and a subscriber misses nothing', () => {
  const megabytesAfterKeyIn = (pane: number) => {
    vi.useFakeTimers();
    const { viewer, outputs, say, answer } = scripted('3.3a', true);
    for (let round = 0; round < 3; round++) answer();
    outputs.length = 0;
    viewer.typed(pane);
    for (let megabyte = 0; megabyte < 4; megabyte++) say(`%output %5 ${'x'.repeat(2 ** 20)}\n`);
    vi.useRealTimers();
    return (['raw', 'display'] as const).map(
      (part) => outputs.reduce((sum, output) => sum + output[part].length, 0) / 2 ** 20,
    );
  };
  expect(megabytesAfterKeyIn(5)).toEqual([4, 4]);
  expect(megabytesAfterKeyIn(6)).toEqual([4, 0]);
});
