import { literalFormat } from '../../../shared/text/tmux-text';
import { blockWord, literalWord, parseStatements, type Statement, type Word } from './syntax';

const PLACEHOLDER = /%([%1-9])%?/g;
const RENAMES = /^rename(-window|-session|w)?$/;
const TAKES_FREE_TEXT = /^(rename(-window|-session|w)?|find(-window|w))$/;
/** By command, the flags whose value is a name. */
const NAME_FLAGS: [RegExp, RegExp][] = [
  [/^new(-window|-session|w)?$/, /^-\w*[ns]$/],
  [/^select(-pane|p)$/, /^-\w*T$/],
];

const holdsPlaceholder = (word: Word): boolean => word.text.search(PLACEHOLDER) >= 0;

function substitute(text: string, answers: string[]): string {
  return text.replace(PLACEHOLDER, (token, which: string) => answers[which === '%' ? 0 : Number(which) - 1] ?? token);
}

/** tmux expands formats in names, where `#(…)` would run as a shell command. */
function isName(statement: Statement, index: number): boolean {
  const [command, before] = [statement[0]!.text, statement[index - 1]!.text];
  if (RENAMES.test(command)) return before !== '-t';
  return NAME_FLAGS.some(([commands, flags]) => commands.test(command) && flags.test(before));
}

function fillWord(statement: Statement, index: number, answers: string[], inBlock: boolean): string {
  const word = statement[index]!;
  if (!holdsPlaceholder(word)) return word.source;
  if (word.isBlock) return blockWord(fillStatements(word, answers)).source;
  if (index > 0 && isName(statement, index))
    return literalWord(substitute(word.text, answers.map(literalFormat))).source;
  // A bare placeholder in a string, as in "resize-pane %%", stands for any number of words.
  const isSpliced = index === 0 || (!inBlock && word.source === word.text);
  return isSpliced ? substitute(word.text, answers) : literalWord(substitute(word.text, answers)).source;
}

function fillStatements(template: Word, answers: string[]): Statement[] {
  return parseStatements(template.text).flatMap((statement) => {
    const sources = statement.map((_, index) => fillWord(statement, index, answers, template.isBlock));
    // `list-keys` leaves out the `--` that keeps an answer such as `-x` from being a flag.
    const endsInText = TAKES_FREE_TEXT.test(statement[0]!.text) && holdsPlaceholder(statement.at(-1)!);
    if (endsInText && !/^(--|-t)$/.test(statement.at(-2)!.text)) sources.splice(-1, 0, '--');
    return parseStatements(sources.join(' '));
  });
}

/** Puts a prompt's answers in place of `%%` and `%1` to `%9`. An answer inside one argument stays one argument. */
export function fillTemplate(template: Word, answers: string[]): Statement[] {
  // With several answers, each `%%` takes the next.
  let taken = 0;
  const text = answers.length > 1 ? template.text.replace(/%%/g, () => `%${++taken}`) : template.text;
  return fillStatements({ ...template, text }, answers);
}
