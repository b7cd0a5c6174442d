import { constants } from 'node:os';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { messageOf, report, runScript } from '../scripts/lib/report.js';
import { ensureSystemPackages } from '../scripts/setup/system-packages.js';
import type { Context, Measure } from './measure';
import { MEASURES } from './measures';
import { describeHardware } from './report/hardware';
import { updateManual } from './report/manual';
import { type Results, tableOf } from './report/table';
import { Rig } from './rig/rig';

function positive(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value) || value <= 0) throw new InvalidArgumentError('Expected a number above 0.');
  return value;
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number above 0.');
  return Number(text);
}

/** A measure that fails is reported, and the others still run. */
async function runMeasures(measures: Measure[], context: Context, interruption: AbortSignal): Promise<Results> {
  const results: Results = {};
  for (const measure of measures) {
    if (interruption.aborted) break;
    const startedAt = performance.now();
    report(`measuring ${measure.name}…`);
    try {
      results[measure.name] = await measure.run(context);
      report(`${measure.name} took ${Math.round((performance.now() - startedAt) / 1000)} s`);
    } catch (error) {
      report(`${measure.name} failed: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
  return results;
}

const program = new Command('npm run bench --')
  .addArgument(
    new Argument('[name...]', 'the measures to run; all by default').choices(MEASURES.map(({ name }) => name)),
  )
  .option('--rounds <n>', 'how many turns each contender gets', count, 7)
  .option('--flood-minutes <n>', 'the length of long-flood', positive, 5)
  .option('--soak-minutes <n>', 'the length of soak', positive, 30)
  .option('--write', 'put the results into docs/performance.md')
  .parse();

await runScript(async () => {
  if (process.platform !== 'linux') throw new Error('the benchmarks read /proc and use X11, so they need Linux');
  const { write, ...options } = program.opts<Omit<Context, 'rig'> & { write?: boolean }>();
  const measures = MEASURES.filter(({ name }) => program.args.length === 0 || program.args.includes(name));
  await ensureSystemPackages(measures.flatMap(({ requirements = [] }) => requirements));

  const rig = await Rig.start();
  const interruption = new AbortController();
  // A tmux server would outlive this process, and go on flooding.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      interruption.abort();
      void rig.stop().finally(() => process.exit(128 + constants.signals[signal]));
    });
  }
  const results = await runMeasures(measures, { rig, ...options }, interruption.signal);
  if (interruption.signal.aborted) return;
  await rig.stop();
  const hardware = await describeHardware();
  console.log(`${tableOf(results)}\n\n${hardware}`);
  if (write) await updateManual(results, hardware);
});
