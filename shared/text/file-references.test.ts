import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findFileReferences } from './file-references';

it.each([
  ['src/app.ts:12:5 - error', 'src/app.ts', 12, 5],
  ['  File "/a b/é.py", line 7, in <module>', '/a b/é.py', 7, undefined],
  ['app.ts(3,9): error TS1005', 'app.ts', 3, 9],
  ['  --> src/main.rs:4:18', 'src/main.rs', 4, 18],
  ['    at run (/srv/index.js:10:3)', '/srv/index.js', 10, 3],
  ['make: *** [Makefile:8: all]', 'Makefile', 8, undefined],
  ['./build.sh: line 3: oops', './build.sh', 3, undefined],
  ['Saved ~/shot.png.', '~/shot.png', undefined, undefined],
])('finds the file in %j', (text, path, line, column) =>
  expect(findFileReferences(text)).toMatchObject([{ path, line, column }]),
);

it('takes no time, version or URL for a file', () =>
  expect(findFileReferences('12:30:05 v1.2 http://a.b/c.d and so')).toEqual([]));

it('only ever names a stretch of the line that holds the path', () => {
  const holds = fc.property(fc.string({ unit: fc.constantFrom(...'ab./:1(," é', '", line 2') }), (text) => {
    for (const { index, length, path } of findFileReferences(text))
      expect(text.slice(index, index + length)).toContain(path);
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
});
