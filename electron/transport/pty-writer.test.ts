import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../storage/files/testing/temporary-folder';
import { spawnPty } from './pty';

it('delivers far more than a pty holds, whole and in order', async () => {
  const folder = temporaryFolder();
  const pieces = Array.from({ length: 300 }, (_, index) => `${index} `.repeat(1000));
  const script = `stty raw -echo; echo ready; head -c ${pieces.join('').length} > received`;
  await new Promise((resolve) => {
    const unsent = [...pieces];
    const pty = spawnPty(['sh', '-c', script], folder, undefined, {
      data: () => unsent.splice(0).forEach((piece) => pty.write(piece)),
      exit: resolve,
    });
  });
  expect(readFileSync(join(folder, 'received'), 'utf8')).toBe(pieces.join(''));
});
