import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseCensus } from './census';

it('no text in a field can forge another field or a row', () => {
  const text = fc.string({ unit: fc.constantFrom('\n', '\t', ' ', '$1 @1 0 %9 1 0 ', '%end 1 1 1', 'é') });
  const holds = fc.property(fc.array(fc.tuple(text, text)), (panes) => {
    const printed = panes
      .map(([notice, cwd], id) => [`$0 @0 0 %${id} 7 0 `, 's', 'w', 'sh', '', notice, cwd, ''].join('~k~'))
      .join('\n');
    expect(parseCensus(printed, '~k~').map(({ pane, notice, cwd }) => [pane, notice, cwd])).toEqual(
      panes.map((pane, id) => [id, ...pane]),
    );
  });
  fc.assert(holds, { seed: 1 });
});
