import { expect, test } from 'vitest';
import { parseCapture } from './capture';
import { BURST_BYTES, BurstMeter, CalmWatch } from './flood';

const COVERED = { scrollback: 10_000, historyLimit: 11_200, remote: false };

/** How many 100-byte lines pass before a pane is sampled. */
function linesUntilSampled(limits: typeof COVERED, msPerLine: number): number | undefined {
  const meter = new BurstMeter();
  for (let line = 1; line < 100_000; line++) if (meter.add(100, 1, line * msPerLine, limits)) return line;
  return undefined;
}

test('a burst is cut short only where that loses nothing, or could not be kept anyway', () => {
  expect(linesUntilSampled(COVERED, 0)).toBe(Math.ceil(BURST_BYTES / 100));
  expect(linesUntilSampled({ ...COVERED, historyLimit: 2000 }, 0)).toBe(10_001);
});

test('steady output streams for ever, at a lower rate over ssh', () => {
  expect(linesUntilSampled(COVERED, 0.5)).toBeUndefined();
  expect(linesUntilSampled({ ...COVERED, remote: true }, 0.5)).toBeDefined();
});

test('identical frames are calm only if the history stands still too', () => {
  const calmAfter = (historySizes: number[]) => {
    const watch = new CalmWatch();
    return historySizes
      .map((size, frame) => watch.add(parseCapture([[`80\t24\t${size}`], Array(24).fill('y')]), 33 * frame).calm)
      .at(-1);
  };
  expect(calmAfter([1900, 1830, 1960, 1811, 1999, 1850])).toBe(false);
  expect(calmAfter([1900, 1900, 1900, 1900, 1900])).toBe(true);
  expect(calmAfter([1900, 1902, 1903, 1905, 1906])).toBe(true);
});
