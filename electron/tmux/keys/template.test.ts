import fc from 'fast-check';
import { expect, it } from 'vitest';
import { literalFormat } from '../../../shared/text/tmux-text';
import { expandCommand } from './menu';
import { parseStatements, type Statement } from './syntax';
import { fillTemplate } from './template';

const SEEDED = { seed: 6, numRuns: 300 };
const anyAnswer = fc.string({ unit: fc.constantFrom(...'a1 {}"\';\\#()\n%$~-é') });
const texts = (statements: Statement[]): string[][] => statements.map((words) => words.map((word) => word.text));
const fill = (template: string, ...answers: string[]): string[][] =>
  texts(fillTemplate(parseStatements(template)[0]![0]!, answers));

it.each(['{ rename-window "%%" }', `"rename-window -- '%%'"`, '"renamew %%"'])('%s takes any name', (template) => {
  fc.assert(
    fc.property(anyAnswer, (name) => {
      expect(fill(template, name)).toEqual([[expect.any(String), '--', literalFormat(name)]]);
    }),
    SEEDED,
  );
});

it('keeps any answer one argument, also in a nested block', () => {
  fc.assert(
    fc.property(anyAnswer, (answer) => {
      const block = fill('{ confirm { set @x "<%%>" } }', answer)[0]![1]!;
      expect(texts(parseStatements(block))).toEqual([['set', '@x', `<${answer}>`]]);
    }),
    SEEDED,
  );
});

it('splices an answer in place of a bare placeholder', () => {
  expect(fill('%1', 'a "b c" ; d')).toEqual([['a', 'b c'], ['d']]);
  expect(fill('"resize-pane %%"', '-L 5')).toEqual([['resize-pane', '-L', '5']]);
});

it('hands out several answers, and guards only the names among them', () => {
  expect(fill(`"neww -n '%%' '%%'"`, '#a', '#b')).toEqual([['neww', '-n', '#{a:35}a', '#b']]);
  expect(fill(`"x '%2' '%1' '%3'"`, 'a', 'b')).toEqual([['x', 'b', 'a', '%3']]);
});

it("keeps a format's value one argument in a menu's command", async () => {
  await fc.assert(
    fc.asyncProperty(anyAnswer, async (name) => {
      const expand = (format: string): Promise<string> => Promise.resolve(format.replace('#W', () => name));
      const statements = await expandCommand('set @x "#W" ; command-prompt -I "#W"', expand);
      expect(texts(statements)).toEqual([
        ['set', '@x', name],
        ['command-prompt', '-I', '#W'],
      ]);
    }),
    SEEDED,
  );
});

it("expands a menu's command as a whole where a format stands for words", async () => {
  expect(texts(await expandCommand('#{?x,a b,c}', () => Promise.resolve('a b')))).toEqual([['a', 'b']]);
});
