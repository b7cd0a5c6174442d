export interface TextStyle {
  /** As tmux writes it: `red`, `brightblue`, `colour33` or `#rrggbb`. */
  fg?: string;
  bg?: string;
  attributes: string[];
}

interface StyledSpan extends TextStyle {
  text: string;
}

const ATTRIBUTES = ['bold', 'dim', 'italics', 'underscore', 'reverse', 'strikethrough'];
export const PLAIN_STYLE: TextStyle = { attributes: [] };

/** Applies a style such as `fg=red,bold`. `default` goes back to `base`. */
export function applyStyle(description: string, current: TextStyle, base: TextStyle): TextStyle {
  let style = current;
  for (const word of description.toLowerCase().split(/[\s,]+/)) {
    const [key = '', value] = word.replace(/^(no)?bright$/, '$1bold').split('=');
    if (key === 'default') style = base;
    else if (key === 'none') style = { ...style, attributes: [] };
    else if (key === 'fg' || key === 'bg') style = { ...style, [key]: value === 'default' ? base[key] : value };
    else if (ATTRIBUTES.includes(key)) style = { ...style, attributes: [...new Set([...style.attributes, key])] };
    else style = { ...style, attributes: style.attributes.filter((name) => `no${name}` !== key) };
  }
  return style;
}

/** Splits expanded status or menu text at its `#[…]` styles. */
export function parseStyledText(text: string, base = PLAIN_STYLE): StyledSpan[] {
  const runs: StyledSpan[] = [];
  let style = base;
  for (const [token, description] of text.matchAll(/##|#\[([^\]]*)\]|[^#]+|#/g)) {
    if (description === undefined) runs.push({ ...style, text: token === '##' ? '#' : token });
    else style = applyStyle(description, style, base);
  }
  return runs;
}

export function withoutStyles(text: string): string {
  return parseStyledText(text).reduce((plain, run) => plain + run.text, '');
}
