import fc from 'fast-check';
import { expect, it } from 'vitest';
import { PictureSet } from './picture-set';

const answer = (keys: string, text: string): string => `\x1b_G${keys};${text}\x1b\\`;

it('takes a picture in any chunks, and places and deletes it', () => {
  const holds = fc.property(
    fc.uint8Array({ minLength: 48, maxLength: 48 }),
    fc.integer({ min: 1, max: 15 }),
    (pixels, quads) => {
      const set = new PictureSet(false);
      const chunks = Buffer.from(pixels)
        .toString('base64')
        .match(new RegExp(`.{1,${4 * quads}}`, 'g'))!;
      const answers = chunks.map((chunk, index) =>
        set.run(
          `${index === 0 ? 'a=T,U=1,i=7,f=24,s=4,v=4,c=2,r=1,' : ''}m=${Number(index < chunks.length - 1)};${chunk}`,
        ),
      );
      expect(answers.filter(Boolean)).toEqual([answer('i=7', 'OK')]);
      expect([[...set.dataOf(7)!.bytes], set.infos[0].placements]).toEqual([
        [...pixels],
        [{ id: 0, cols: 2, rows: 1 }],
      ]);
      set.run('a=d,d=I,i=7');
      expect(set.infos).toEqual([]);
    },
  );
  fc.assert(holds, { seed: 1 });
});

it.each([
  ['a=q,i=31,s=1,v=1,f=24;AAAA', answer('i=31', 'OK')],
  ['a=q,i=31,s=1,v=1,f=24,q=1;AAAA', ''],
  ['a=q,i=1,t=f,f=100;L2V0Yy9wYXNzd2Q=', answer('i=1', 'EPERM:files and shared memory are not read')],
  ['i=1,s=60000,v=60000,o=z;AAAA', answer('i=1', 'EINVAL:no picture, or too large a one')],
  ['i=1,f=100;iVBORw0KGgoAAAANSUhEUgABAAAAAQAACAYAAAA=', answer('i=1', 'EINVAL:no picture, or too large a one')],
  ['I=9,s=1,v=1,f=24;AAAA', answer('i=1,I=9', 'OK')],
  ['a=p,U=1,i=4', answer('i=4', 'ENOENT:no such picture')],
])('answers %s', (command, expected) => expect(new PictureSet(false).run(command)).toBe(expected));

it("never answers with a pane's own text", () => {
  const set = new PictureSet(false);
  const pair = fc.tuple(
    fc.constantFrom(...'aiIpfsvtUqmdo'),
    fc.constantFrom(...'1qTpdz', '24', '100', 'evil\n', '$(evil)', '-1', '__proto__'),
  );
  const holds = fc.property(fc.array(pair), fc.constantFrom('', 'AAAA', 'evil'), (pairs, data) => {
    expect(set.run(`${pairs.map((one) => one.join('=')).join()};${data}`) ?? '').toMatch(
      /^(\x1b_G[iIp=\d,]+;(OK|E[A-Z]+:(?!.*evil)[a-zU ,]+)\x1b\\)?$/,
    );
  });
  fc.assert(holds, { seed: 1, numRuns: 2000 });
});

it('holds nothing of a transfer that is too large', () => {
  const set = new PictureSet(false);
  const megabytes = `m=1;${'A'.repeat(16 * 1024 * 1024)}`;
  for (let chunk = 0; chunk < 6; chunk++) set.run((chunk === 0 ? 'i=1,' : '') + megabytes);
  expect([set.run('m=0;'), set.bytes]).toEqual([answer('i=1', 'EFBIG:too much data'), 0]);
});
