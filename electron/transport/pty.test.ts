import { expect, it } from 'vitest';
import { temporaryFolder } from '../storage/files/testing/temporary-folder';
import { spawnPty } from './pty';

it('delivers all that a program wrote just before it exited', async () => {
  const folder = temporaryFolder();
  const run = (): Promise<string> =>
    new Promise((resolve) => {
      let text = '';
      spawnPty(['printf', '%12000s', 'last words'], folder, undefined, {
        data: (bytes) => (text += bytes.toString()),
        exit: () => resolve(text),
      });
    });
  const texts = await Promise.all(Array.from({ length: 20 }, run));
  expect(texts.map((text) => text.length)).toEqual(texts.map(() => 12_000));
});
