import { parseStyledText, type StyledSpan, type TextStyle } from './tmux-styles';
import { cellWidth } from './widths';

export const ALIGNMENTS = ['left', 'centre', 'absolute-centre', 'right'] as const;
type Alignment = (typeof ALIGNMENTS)[number];

export interface StatusSpan extends StyledSpan {
  /** What a click there means to tmux, such as `left` or `window|2`. */
  range: string | undefined;
  isInList: boolean;
}

export interface StatusRow {
  parts: Record<Alignment, StatusSpan[]>;
  /** The colour of what is left empty. */
  fill: string | undefined;
}

/** Sorts an expanded `status-format` into its aligned parts. The markers of a list that is cut short are left out. */
export function parseStatusRow(text: string, base: TextStyle): StatusRow {
  const row: StatusRow = { parts: { left: [], centre: [], 'absolute-centre': [], right: [] }, fill: undefined };
  let [alignment, list, range]: [Alignment, string?, string?] = ['left'];
  for (const { directives, ...span } of parseStyledText(text, base)) {
    for (const [key, value] of directives.map((word) => word.split('='))) {
      if (key === 'align' || key === 'noalign') alignment = ALIGNMENTS.find((name) => name === value) ?? 'left';
      else if (key === 'list' || key === 'nolist') list = value;
      else if (key === 'range' || key === 'norange') range = value;
      else if (key === 'fill') row.fill = value;
    }
    if (span.text === '' || list?.endsWith('marker')) continue;
    row.parts[alignment].push({ ...span, range, isInList: list !== undefined });
  }
  return row;
}

const widthOf = (spans: StatusSpan[]): number =>
  spans.flatMap(({ text }) => [...text]).reduce((sum, character) => sum + cellWidth(character.codePointAt(0)!), 0);

/** The column in which an ordinary client of this width has the start of a span. */
export function columnOf({ parts }: StatusRow, span: StatusSpan, cols: number): number {
  const alignment = ALIGNMENTS.find((name) => parts[name].includes(span)) ?? 'left';
  const [left, own, right] = [parts.left, parts[alignment], parts.right].map(widthOf) as [number, number, number];
  const starts = {
    left: 0,
    centre: (left + cols - right - own) / 2,
    'absolute-centre': (cols - own) / 2,
    right: cols - own,
  };
  return Math.floor(starts[alignment]) + widthOf(parts[alignment].slice(0, parts[alignment].indexOf(span)));
}
