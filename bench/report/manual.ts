import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { fromRoot, readJson } from '../../scripts/lib/paths.js';
import { report } from '../../scripts/lib/report.js';
import { MEASURES } from '../measures';
import { chartOf } from './chart';
import { holds, type Results, tableOf } from './table';

const PAGE = fromRoot('docs/performance.md');
const RESULTS = fromRoot('docs/performance.json');
const CHART = 'performance.svg';
const CHART_TITLE = 'Time to show 20 MB of coloured lines (shorter is better)';
const FIGURES = /(<!-- figures -->)[^]*(<!-- end of figures -->)/;

async function writeFormatted(filepath: string, text: string): Promise<void> {
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

/** The reasons are written by hand, in the table that follows the figures. */
function reportUnexplained(page: string, results: Results): void {
  const [, reasons = ''] = /<!-- end of figures -->([^]*?)\n## /.exec(page) ?? [];
  for (const [name, figures] of Object.entries(results)) {
    if (!figures.every(holds) && !reasons.includes(`\`${name}\``))
      report(`${name} misses, and the page gives no reason`);
  }
}

/** Puts fresh results into the manual. Measures that were not run keep their last ones. */
export async function updateManual(fresh: Results, hardware: string): Promise<void> {
  const page = readFileSync(PAGE, 'utf8');
  if (!FIGURES.test(page)) throw new Error(`${PAGE} has lost the comments that mark the place of the figures`);
  const known: Results = { ...(existsSync(RESULTS) ? (readJson(RESULTS) as Results) : {}), ...fresh };
  const results = Object.fromEntries(MEASURES.flatMap(({ name }) => (known[name] ? [[name, known[name]]] : [])));
  reportUnexplained(page, results);
  const roundOff = (_key: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toFixed(3)) : value;
  await writeFormatted(RESULTS, JSON.stringify(results, roundOff));

  const parts = [tableOf(results), hardware];
  const floods = [...(results.flood ?? []), ...(results.lossless ?? [])];
  if (floods.length > 0) {
    writeFileSync(fromRoot('docs', CHART), chartOf(CHART_TITLE, floods));
    parts.unshift(`![${CHART_TITLE}](${CHART})`);
  }
  await writeFormatted(
    PAGE,
    page.replace(FIGURES, (_all, start: string, end: string) => [start, ...parts, end].join('\n\n')),
  );
}
