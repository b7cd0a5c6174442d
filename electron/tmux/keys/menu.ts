import type { Choice } from '../../../shared/model/dialogs';
import { withoutStyles } from '../../../shared/text/tmux-styles';
import { targetOf, type NativeCommand } from './context';
import { blockWord, literalWord, parseStatements, sourceOf, type Statement, type Word } from './syntax';

type Expand = (format: string) => Promise<string>;

interface MenuEntry {
  name: string;
  key: string;
  command: string;
  /** Counts the separators above it. */
  group: number;
}

function menuEntries(words: Word[]): MenuEntry[] {
  const entries: MenuEntry[] = [];
  for (let at = 0, group = 0; at < words.length; at++) {
    const name = words[at]!.text;
    if (name === '') group++;
    else entries.push({ name, key: words[++at]?.text ?? '', command: words[++at]?.text ?? '', group });
  }
  return entries;
}

const countHashes = (text: string): number => text.split('#').length - 1;

/**
 * Expands the formats in an item's command. Where they are all in quotes it goes word by word, so that a window's
 * name stays one argument, whatever it holds.
 */
export async function expandCommand(command: string, expand: Expand): Promise<Statement[]> {
  const statements = parseStatements(command);
  const quoted = statements.flat().filter(({ source, text }) => source !== text);
  if (countHashes(sourceOf([quoted])) !== countHashes(command)) return parseStatements(await expand(command));

  const expandWord = async (word: Word, index: number, statement: Statement): Promise<Word> => {
    if (!word.text.includes('#')) return word;
    if (word.isBlock) return blockWord(await expandCommand(word.text, expand));
    // A prompt expands these itself, and a second expansion would run a name such as `#(…)`.
    const isPromptText =
      /^(command-|confirm)/.test(statement[0]!.text) && /^-\w*[Ip]$/.test(statement[index - 1]!.text);
    return isPromptText && !word.text.includes('##') ? word : literalWord(await expand(word.text));
  };
  return Promise.all(statements.map((statement) => Promise.all(statement.map(expandWord))));
}

export const displayMenu: NativeCommand = {
  valued: 'bcCHsStTxy',
  async run(run, { flags, positional }) {
    const expand: Expand = (format) => run.expand(format, targetOf(flags));
    const entries = menuEntries(positional);
    const [title = '', ...names] = await Promise.all(
      [flags.get('T') ?? '', ...entries.map(({ name }) => name)].map(expand),
    );
    const shown = entries.map((entry, index) => ({ ...entry, name: names[index]! })).filter(({ name }) => name !== '');
    const choices = shown.map(({ name, key, group }, index): Choice => ({
      label: withoutStyles(name.replace(/^-/, '')),
      keys: key,
      disabled: name.startsWith('-'),
      startsGroup: index > 0 && group !== shown[index - 1]!.group,
    }));
    const answer = await run.dialog({ kind: 'menu', title: withoutStyles(title), choices });
    const chosen = answer === null ? undefined : shown[Number(answer)];
    if (chosen) await run.execute(await expandCommand(chosen.command, expand));
  },
};
