import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseStatements } from '../syntax';
import { parseAliases, parseHooks, unwrapHook, wrapHook, type Entry } from './entries';
import { GATE } from './gate';
import { planAdditions } from './plan';

const hook = (option: string, value: string): Entry => ({ scope: ['-g'], option, index: 0, value });
const changedSlots = (aliases: Entry[], hooks: Entry[], version = '3.5a'): string[] =>
  planAdditions(aliases, hooks, version)
    .changes.map(([, , slot]) => slot!)
    .filter((slot) => !slot.includes('[900'));

it("touches only those of the user's aliases and hooks that need it", () => {
  const aliases = parseAliases(['command-alias[0] sp=split-window', 'command-alias[1] "m=if -F 1 \'menu a b c\'"']);
  const hooks = parseHooks(
    ['alert-bell[0] run-shell "tmux popup"', 'alert-bell[1] display-popup', 'client-attached[3] x', 'pane-died'],
    ['-g'],
  );
  expect(changedSlots(aliases, hooks)).toEqual(['command-alias[1]', 'alert-bell[1]', 'client-attached[3]']);
});

it('asks for messages only from a tmux that does not send them', () => {
  const hooked = (version: string): boolean => planAdditions([], [], version).undo.includes('after-display-message');
  expect(['3.2a', '3.3a', '3.4', 'next-3.8'].map(hooked)).toEqual([true, true, false, false]);
});

it("neither takes nor frees a slot that is the user's", () => {
  const { changes, undo } = planAdditions(parseAliases(['command-alias[9000] mine=new-window']), [], '3.5a');
  const slots = [...changes, ...parseStatements(undo).map((words) => words.map(({ text }) => text))].flat();
  expect(slots).toContain('command-alias[9001]');
  expect(slots).not.toContain('command-alias[9000]');
});

it('gives back any hook as it was written, and wraps none twice', () => {
  const commands = fc.string({
    unit: fc.constantFrom('display-popup', ' ', ' ; ', '"', "'", '$x', '\\', '{', '}', '#S', 'é'),
  });
  fc.assert(
    fc.property(commands, (text) => {
      const wrapped = hook('client-attached', wrapHook(text));
      expect(unwrapHook(wrapped)).toBe(text);
      expect(changedSlots([], [wrapped])).toEqual([]);
    }),
    { seed: 4, numRuns: 500 },
  );
  expect(unwrapHook(hook('alert-bell', `${GATE} ; display-popup`))).toBe('display-popup');
});
