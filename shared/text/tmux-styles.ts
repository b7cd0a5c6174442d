export interface TextStyle {
  /** As tmux writes it: `red`, `brightblue`, `colour33` or `#rrggbb`. */
  fg?: string;
  bg?: string;
  attributes: string[];
}

export interface StyledSpan extends TextStyle {
  text: string;
}

const ATTRIBUTES = ['bold', 'dim', 'italics', 'underscore', 'reverse', 'strikethrough'];
const DIRECTIVE = /^(no)?(align|list|range|fill)\b/;
const WRONG_COLOR = /^[fb]g=(none|#(?![0-9a-f]{6}$).*|)$/;
const BARE_WORD =
  /^(no)?(bold|bright|dim|italics|(\w+-)?underscore|reverse|strikethrough|blink|hidden|overline|acs|ignore|align|list|range|link|attr)$|^(none|(\w+-)?default|)$/;
export const PLAIN_STYLE: TextStyle = { attributes: [] };

/** Applies a style such as `fg=red,bold`. `default` goes back to `base`. One wrong word makes tmux ignore them all. */
export function applyStyle(description: string, current: TextStyle, base: TextStyle): TextStyle {
  const words = description.toLowerCase().split(/[\s,]+/);
  if (words.some((word) => (word.includes('=') ? WRONG_COLOR.test(word) : !BARE_WORD.test(word)))) return current;
  let style = current;
  for (const word of words) {
    const [key = '', value] = word.replace(/^(no)?bright$/, '$1bold').split('=');
    if (key === 'default') style = base;
    else if (key === 'none') style = { ...style, attributes: [] };
    else if (key === 'fg' || key === 'bg') style = { ...style, [key]: value === 'default' ? base[key] : value };
    else if (ATTRIBUTES.includes(key)) style = { ...style, attributes: [...new Set([...style.attributes, key])] };
    else style = { ...style, attributes: style.attributes.filter((name) => `no${name}` !== key) };
  }
  return style;
}

/** Splits expanded status or menu text at its `#[…]` styles. A run has the words before it that say where text goes. */
export function parseStyledText(text: string, base = PLAIN_STYLE): (StyledSpan & { directives: string[] })[] {
  const runs: (StyledSpan & { directives: string[] })[] = [];
  let [style, fallback] = [base, base];
  let directives: string[] = [];
  for (const [token, description] of text.matchAll(/##|#\[([^\]]{0,1024})\]|[^#]+|#/g)) {
    if (description === undefined) {
      runs.push({ ...style, text: token === '##' ? '#' : token, directives });
      directives = [];
      continue;
    }
    const words = description.toLowerCase().split(/[\s,]+/);
    directives.push(...words.filter((word) => DIRECTIVE.test(word)));
    if (words.includes('push-default')) fallback = style;
    if (words.includes('pop-default')) fallback = base;
    style = applyStyle(description, style, fallback);
  }
  return directives.length > 0 ? [...runs, { ...style, text: '', directives }] : runs;
}

export function withoutStyles(text: string): string {
  return parseStyledText(text).reduce((plain, run) => plain + run.text, '');
}
