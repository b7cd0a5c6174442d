import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseStyledText, withoutStyles } from './tmux-styles';

it('applies styles one on top of another, and goes back to the base', () => {
  const base = { fg: 'white', attributes: ['dim'] };
  const text = '#[fg=RED bright]a#[nobold,bg=#00ff00,align=right]b#[none,fg=default]c#[default]d';
  expect(parseStyledText(text, base)).toEqual([
    { text: 'a', fg: 'red', attributes: ['dim', 'bold'], directives: [] },
    { text: 'b', fg: 'red', bg: '#00ff00', attributes: ['dim'], directives: ['align=right'] },
    { text: 'c', fg: 'white', bg: '#00ff00', attributes: [], directives: [] },
    { text: 'd', ...base, directives: [] },
  ]);
});

it('goes back to a pushed default until that is popped', () => {
  const text = '#[bg=red]#[push-default]#[bg=blue]a#[default]b#[pop-default]#[default]c';
  expect(parseStyledText(text).map(({ bg }) => bg)).toEqual(['blue', 'red', undefined]);
});

it('shows a # that starts no style', () => expect(withoutStyles('#1 ##[a] #[open')).toBe('#1 #[a] #[open'));

it('keeps all the text between styles', () => {
  const style = fc.string({ unit: fc.constantFrom('fg=', 'bg=', 'red', '#', ',', ' ', 'no', 'bold', 'default') });
  const text = fc.string({ unit: fc.constantFrom(...'a #[]\n漢') });
  fc.assert(
    fc.property(fc.array(fc.tuple(style, text)), (parts) => {
      const written = parts.map(([own, plain]) => `#[${own}]${plain.replaceAll('#', '##')}`).join('');
      expect(withoutStyles(written)).toBe(parts.map(([, plain]) => plain).join(''));
    }),
    { seed: 6, numRuns: 300 },
  );
});

it.each(['bg=none', 'bg=blue,fg=#12', 'bg=blue,inherit', 'bg='])('the wrong style %s changes nothing', (wrong) => {
  expect(parseStyledText(`#[bg=red]root#[${wrong}]!`).map(({ bg }) => bg)).toEqual(['red', 'red']);
});
