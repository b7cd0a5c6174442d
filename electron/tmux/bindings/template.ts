import { literalFormat } from '../../../shared/tmux-text';
import { literalWord, parseStatements, sourceOf, type Statement, type Word } from './syntax';

const PLACEHOLDER = /%([%1-9])%?/g;
/** tmux expands formats in these commands' names, where `#(…)` would run as a shell command. */
const NAMING_COMMAND = /^(rename(-window|-session|w)?|new(-window|-session|w)?)$/;

const holdsPlaceholder = (word: Word): boolean => word.text.search(PLACEHOLDER) >= 0;

function substitute(text: string, answers: string[]): string {
  return text.replace(PLACEHOLDER, (token, which: string) => answers[which === '%' ? 0 : Number(which) - 1] ?? token);
}

function fillWord(word: Word, answers: string[], isName: boolean): Word {
  if (!holdsPlaceholder(word)) return word;
  if (!word.isBlock) return literalWord(substitute(word.text, isName ? answers.map(literalFormat) : answers));
  const text = sourceOf(fillTemplate(word, answers));
  return { text, source: `{ ${text} }`, isBlock: true };
}

/** Puts a prompt's answers in place of `%%` and `%1` to `%9`. An answer inside one argument stays one argument. */
export function fillTemplate(template: Word, answers: string[]): Statement[] {
  return parseStatements(template.text).flatMap((statement) => {
    const isName = NAMING_COMMAND.test(statement[0]!.text);
    // A bare placeholder in a string, as in "resize-pane %%", stands for any number of words.
    const isSpliced = (word: Word, index: number): boolean =>
      holdsPlaceholder(word) && (index === 0 || (!template.isBlock && !isName && word.source === word.text));
    const sources = statement.map((word, index) =>
      isSpliced(word, index) ? substitute(word.text, answers) : fillWord(word, answers, isName).source,
    );
    return parseStatements(sources.join(' '));
  });
}
