import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { TmuxKeys } from '../../../shared/model/session';
import { parseBindings, parseKeys } from './key-tables';

const OPTIONS = 'C-a\tNone\t500\tvi\troot';
const parse = (...lines: string[]): TmuxKeys => parseKeys([[OPTIONS], lines]);

it('reads the options', () => {
  expect(parse()).toMatchObject({ prefixes: ['C-a'], repeatMs: 500, modeKeys: 'vi', rootTable: 'root' });
});

it.each(
  Object.entries({
    '\\"': '"',
    '\\;': ';',
    '\\#': '#',
    '%': '%',
    '"M-{"': 'M-{',
    [`'M-"'`]: 'M-"',
    'C-\\\\': 'C-\\',
    'M-C-x': 'C-M-x',
  }),
)('reads the key %s', (printed, name) => {
  expect([...parse(`bind-key    -T prefix ${printed}   x`).tables.get('prefix')!.keys()]).toEqual([name]);
});

it('reads repeats, quoted tables and sequences, and leaves out the mouse while it is off', () => {
  const { tables } = parse(
    'bind-key -r -T "my keys" H a \\; b { c ; d } \\; send-keys \\;',
    'bind-key -T root WheelUpPane x',
  );
  const binding = { repeat: true, command: 'a ; b { c ; d } ; send-keys \\;' };
  expect(tables).toEqual(new Map([['my keys', new Map([['H', binding]])]]));
});

it.each([
  ['send-keys -X -N 2 cursor-up', [['cursor-up'], ['cursor-up']]],
  ['send-keys -FX search-forward -- "-C"', [['search-forward', '-C']]],
  ['send-keys -X copy-pipe -C "xclip -i"', [['copy-pipe', 'xclip -i']]],
  ['command-prompt -T search -p "(search)" { send-keys -X search-forward -- "%%" }', [['search-forward', '%%']]],
  ['command-prompt -1 -p x "send -X jump-forward \\"%%%\\""', [['jump-forward', '%%%']]],
  ['command-prompt -N -I 1 -p (repeat) { send-keys -N "%%" }', []],
  ['command-prompt { send-keys -X copy-pipe "%%" }', undefined],
  ['send-keys -t %1 -X cancel', undefined],
  ['send-keys -X cancel \\; select-pane -L', undefined],
])('finds the copy-mode actions in %s', (command, actions) => {
  expect(parse(`bind-key -T copy-mode k ${command}`).tables.get('copy-mode')?.get('k')?.copy?.steps).toEqual(actions);
});

it('keeps the mouse bindings that differ from the stock ones', () => {
  const stock = ['bind-key -T root WheelUpPane copy-mode -e', 'bind-key -T root MouseDown1Pane select-pane -t ='];
  const own = [stock[0]!, 'bind-key -T root MouseDown1Pane kill-pane', 'bind-key -T root M-MouseDown2Pane x'];
  const { tables } = parseKeys([[`${OPTIONS}\t0\t1`], own], parseBindings(stock));
  expect([...tables.get('root')!.keys()]).toEqual(['MouseDown1Pane', 'M-MouseDown2Pane']);
});

it('sees through the gate in a binding that was defined while attached', () => {
  const gate = 'run-shell -C "#{E:MULLION_GATE}"';
  const [binding] = parseBindings([`bind-key -T root a ${gate} \\; confirm-before { ${gate} ; display-popup }`]);
  expect(binding).toMatchObject({ command: 'confirm-before { display-popup }', isGated: true });
});

it('never loses a binding over the line before it', () => {
  const junk = fc.string({ unit: fc.constantFrom(...'a {}"\';\\#') });
  fc.assert(
    fc.property(junk, (text) => {
      const { tables } = parse(`bind-key -T root ${text}`, 'bind-key -T prefix c new-window');
      expect(tables.get('prefix')?.get('c')?.command).toBe('new-window');
    }),
    { seed: 6, numRuns: 500 },
  );
});
