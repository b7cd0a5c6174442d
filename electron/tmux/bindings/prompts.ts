import type { Choice } from '../../../shared/dialogs';
import { withoutStyles } from '../../../shared/tmux-styles';
import { unescapeName } from '../../../shared/tmux-text';
import { targetFlag, type NativeCommand, type Run } from './context';
import { literalWord, parseStatements, type Word } from './syntax';
import { fillTemplate } from './template';

async function completions(run: Run, type: string): Promise<string[]> {
  if (type === 'command') {
    const names = ['list-commands', '-F', '#{command_list_name}'];
    const lines = await run.queue.run([names, ['show-options', '-g'], ['show-options', '-gw'], ['show-options', '-s']]);
    return [...new Set(lines.map((line) => /^[\w@-]*/.exec(line)![0]))];
  }
  if (!type.endsWith('target')) return [];
  const format = type === 'target' ? '#{session_name}:#{window_index}' : '#{window_index}';
  return run.queue.run([['list-windows', ...(type === 'target' ? ['-a'] : []), '-F', format]]);
}

const commandPrompt: NativeCommand = {
  aliases: [],
  valued: 'IptT',
  async run(run, { flags, positional: [written] }) {
    const template = written ?? literalWord('%1');
    const split = (text: string): string[] => (flags.has('l') ? [text] : text.split(','));
    const command = parseStatements(template.text)[0]?.[0]?.text ?? '';
    const isFreeCommand = command.startsWith('%');
    const titles = split(flags.get('p') ?? (isFreeCommand ? 'tmux command' : command));
    const initials = split(flags.get('I') ?? '');
    const type = flags.get('T') ?? (isFreeCommand ? 'command' : command);

    const answers: string[] = [];
    for (const [index, format] of titles.entries()) {
      const [expanded, initial, words] = await Promise.all([
        run.expand(format),
        run.expand(initials[index] ?? ''),
        completions(run, type),
      ]);
      const title = withoutStyles(expanded);
      const answer = await run.dialog(
        flags.has('k') || flags.has('1')
          ? { kind: 'key', title }
          : { kind: 'prompt', title, initial: unescapeName(initial), history: type, completions: words },
      );
      if (answer === null) return;
      answers.push(answer);
    }
    const text = flags.has('F') ? await run.expand(template.text) : template.text;
    await run.execute(fillTemplate({ ...template, text }, answers));
  },
};

const confirmBefore: NativeCommand = {
  aliases: ['confirm'],
  valued: 'cpt',
  async run(run, { flags, positional: [command] }) {
    const statements = parseStatements(command?.text ?? '');
    const question = await run.expand(flags.get('p') ?? `${statements[0]?.[0]?.text ?? 'Go on'}?`);
    const title = withoutStyles(question).replace(/\s*\(y\/n\)\s*$/, '');
    if ((await run.dialog({ kind: 'confirm', title, action: 'Yes' })) !== null) await run.execute(statements);
  },
};

interface MenuEntry {
  name: string;
  key: string;
  command: string;
  startsGroup: boolean;
}

function menuEntries(words: Word[]): MenuEntry[] {
  const entries: MenuEntry[] = [];
  for (let at = 0; at < words.length; at++) {
    const name = words[at]!.text;
    if (name === '') continue;
    const startsGroup = at > 0 && words[at - 1]!.text === '';
    entries.push({ name, key: words[++at]?.text ?? '', command: words[++at]?.text ?? '', startsGroup });
  }
  return entries;
}

const displayMenu: NativeCommand = {
  aliases: ['menu'],
  valued: 'bcCHsStTxy',
  async run(run, { flags, positional }) {
    // There is no mouse event for `=` to refer to.
    const target = flags.get('t') === '=' ? undefined : flags.get('t');
    const entries = menuEntries(positional);
    const formats = [flags.get('T') ?? '', ...entries.map((entry) => entry.name)];
    const [title = '', ...names] = await Promise.all(formats.map((format) => run.expand(format, target)));
    const shown = entries.map((entry, index) => ({ ...entry, name: names[index]! })).filter(({ name }) => name !== '');
    const choices = shown.map(({ name, key, startsGroup }): Choice => {
      return { label: withoutStyles(name.replace(/^-/, '')), keys: key, disabled: name.startsWith('-'), startsGroup };
    });
    const answer = await run.dialog({ kind: 'menu', title: withoutStyles(title), choices });
    const chosen = answer === null ? undefined : shown[Number(answer)];
    if (chosen) await run.execute(parseStatements(await run.expand(chosen.command, target)));
  },
};

const displayMessage: NativeCommand = {
  aliases: ['display'],
  valued: 'cdFt',
  async run(run, { flags, positional: [message] }, statement) {
    if (['p', 'a', 'v', 'I'].some((flag) => flags.has(flag))) return run.passOn(statement);
    const format = message?.text ?? flags.get('F');
    const rest = [...targetFlag(flags.get('t')), ...(flags.has('l') ? ['-l'] : []), '--'];
    const lines = await run.queue.run([['display-message', '-p', ...rest, ...(format === undefined ? [] : [format])]]);
    run.toast({ level: 'info', text: withoutStyles(lines.join('\n')) });
  },
};

export const PROMPT_COMMANDS = {
  'command-prompt': commandPrompt,
  'confirm-before': confirmBefore,
  'display-menu': displayMenu,
  'display-message': displayMessage,
};
