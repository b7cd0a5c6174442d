import type { Reading } from '../measure';

/** Interpolates between the two nearest samples. */
export function percentile(samples: number[], percent: number): number {
  if (samples.length === 0) throw new Error('there are no samples');
  const sorted = samples.toSorted((a, b) => a - b);
  const place = ((sorted.length - 1) * percent) / 100;
  const [below, above] = [sorted[Math.floor(place)]!, sorted[Math.ceil(place)]!];
  return below + (above - below) * (place % 1);
}

export const median = (samples: number[]): number => percentile(samples, 50);

export const readingOf = (label: string, samples: number[]): Reading => ({
  label,
  value: median(samples),
  spread: [percentile(samples, 25), percentile(samples, 75)],
});

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

/** The medians of the second and the last fifth of a series. The first fifth is the warm-up. */
export function earlyAndLate(series: number[]): { early: number; late: number } {
  const fifth = Math.floor(series.length / 5);
  return { early: median(series.slice(fifth, 2 * fifth)), late: median(series.slice(-fifth)) };
}

/** Gives each contender one turn a round, starting with a different one each time. */
export async function interleave<Name extends string, Sample>(
  rounds: number,
  contenders: Record<Name, () => Sample | Promise<Sample>>,
): Promise<Record<Name, Sample[]>> {
  const names = Object.keys(contenders) as Name[];
  const samples = Object.fromEntries(names.map((name) => [name, [] as Sample[]])) as Record<Name, Sample[]>;
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length]!;
      try {
        samples[name].push(await contenders[name]());
      } catch (cause) {
        throw new Error(`${name}, in round ${round + 1}`, { cause });
      }
    }
  }
  return samples;
}

export const megabytesPerSecond = (bytes: number, milliseconds: number): number => bytes / 1000 / milliseconds;
