import type { Figure } from '../measure';
import { amount } from './table';

const WIDTH = 720;
const MARGIN = 20;
const BARS = { left: 210, top: 52, longest: 410, height: 18, pitch: 28 };
const COLOURS = { ours: '#3563d4', theirs: '#a5adba', text: '#1f2430', paper: '#ffffff' };

/** An SVG with a bar for each reading in these figures, the shortest first. */
export function chartOf(title: string, figures: Figure[]): string {
  const readings = figures.flatMap(({ ours, against, unit }) => [
    { ...ours, unit, colour: COLOURS.ours },
    { ...against, unit, colour: COLOURS.theirs },
  ]);
  const bars = [...new Map(readings.map((bar) => [bar.label, bar])).values()].sort((a, b) => a.value - b.value);
  const scale = BARS.longest / Math.max(...bars.map(({ value }) => value));
  const height = BARS.top + bars.length * BARS.pitch + MARGIN / 2;
  const shapes = bars.flatMap(({ label, value, unit, colour }, index) => {
    const y = BARS.top + index * BARS.pitch;
    const baseline = y + BARS.height - 4;
    const width = Math.round(value * scale);
    return [
      `<text x="${BARS.left - 10}" y="${baseline}" text-anchor="end">${label}</text>`,
      `<rect x="${BARS.left}" y="${y}" width="${width}" height="${BARS.height}" rx="2" fill="${colour}"/>`,
      `<text x="${BARS.left + width + 8}" y="${baseline}">${amount(value, unit)}</text>`,
    ];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="sans-serif" font-size="13" fill="${COLOURS.text}">
<title>${title}</title>
<rect width="${WIDTH}" height="${height}" rx="6" fill="${COLOURS.paper}"/>
<text x="${MARGIN}" y="30" font-size="15" font-weight="bold">${title}</text>
${shapes.join('\n')}
</svg>
`;
}
