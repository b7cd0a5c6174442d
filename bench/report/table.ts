import type { Figure, Reading } from '../measure';

/** The figures of each measure, by its name. */
export type Results = Record<string, Figure[]>;

const HEADINGS = ['Name', 'Measure', 'Measured', 'Against', 'Ratio', 'Target', 'Holds'];

const ratioOf = ({ ours, against }: Figure): number => ours.value / against.value;

export function holds(figure: Figure): boolean {
  if (!figure.target) return true;
  const [relation, bound] = figure.target;
  const ratio = ratioOf(figure);
  return { '≤': ratio <= bound, '<': ratio < bound, '≥': ratio >= bound }[relation];
}

const rounded = (value: number): string => value.toLocaleString('en', { maximumFractionDigits: value < 100 ? 1 : 0 });

export const amount = (value: number, unit: string): string => `${rounded(value)} ${unit}`;

function cellsOf(name: string, figure: Figure): string[] {
  const { title, unit, ours, against, target } = figure;
  const describe = ({ label, value, spread }: Reading): string =>
    `${amount(value, unit)}${spread ? ` [${spread.map(rounded).join('–')}]` : ''} (${label})`;
  const verdict = target ? [`${target.join(' ')}×`, holds(figure) ? 'yes' : 'no'] : ['', ''];
  const ratio = `${ratioOf(figure).toFixed(2)}×`;
  return [name, title, describe(ours), describe(against), ratio, ...verdict];
}

/** Markdown, aligned to be read in a terminal too. */
export function tableOf(results: Results): string {
  const rows = Object.entries(results).flatMap(([name, figures]) => figures.map((figure) => cellsOf(name, figure)));
  const widths = HEADINGS.map((heading, column) => Math.max(heading.length, ...rows.map((row) => row[column]!.length)));
  return [HEADINGS, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column]!)).join(' | ')} |`)
    .join('\n');
}
