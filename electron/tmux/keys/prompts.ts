import { withoutStyles } from '../../../shared/text/tmux-styles';
import { unescapeName } from '../../../shared/text/tmux-text';
import { targetFlag, unlessInBackground, type NativeCommand, type Run } from './context';
import { drawByTmux } from './jobs';
import { literalWord, parseArguments, parseStatements, type Arguments, type Statement } from './syntax';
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

const PROMPT_TYPE = /^(command|search|target|window-target)$/;

/** In tmux 3.2, `-T` and `-W` take no value and stand for the two kinds of target. */
function withPromptType(statement: Statement): Statement {
  return statement.flatMap((word, index) => {
    if (word.source === '-W') return ['-T', 'window-target'].map(literalWord);
    const lacksType = word.source === '-T' && !PROMPT_TYPE.test(statement[index + 1]?.text ?? '');
    return lacksType ? [word, literalWord('target')] : [word];
  });
}

const KEY_CHARACTERS = new Map([['Space', ' ']]);

async function ask(run: Run, { flags, positional }: Arguments): Promise<void> {
  const [written] = positional;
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
    const character = answer === null || !flags.has('1') ? answer : (KEY_CHARACTERS.get(answer) ?? answer);
    if (character === null || (flags.has('1') && [...character].length > 1)) return;
    answers.push(character);
  }
  const text = flags.has('F') ? await run.expand(template.text) : template.text;
  await run.execute(fillTemplate({ ...template, text }, answers));
}

const commandPrompt: NativeCommand = {
  valued: '',
  run(run, _args, statement) {
    const args = parseArguments(withPromptType(statement), 'IptT');
    // These act while the answer is being typed.
    if (['i', 'N', 'e'].some((flag) => args.flags.has(flag))) return drawByTmux(run, statement);
    return unlessInBackground(run, args.flags, () => ask(run, args));
  },
};

const confirmBefore: NativeCommand = {
  valued: 'cpt',
  async run(run, { flags, positional: [command] }) {
    const statements = parseStatements(command?.text ?? '');
    const question = await run.expand(flags.get('p') ?? `${statements[0]?.[0]?.text ?? 'Go on'}?`);
    const title = withoutStyles(question).replace(/\s*\(y\/n\)\s*$/, '');
    const keys = { agree: flags.get('c') ?? 'y', enterAgrees: flags.has('y') };
    await unlessInBackground(run, flags, async () => {
      if ((await run.dialog({ kind: 'confirm', title, action: 'Yes', keys })) !== null) await run.execute(statements);
    });
  },
};

const displayMessage: NativeCommand = {
  valued: 'cdFt',
  async run(run, { flags, positional: [message] }, statement) {
    if (['p', 'a', 'v', 'I'].some((flag) => flags.has(flag))) return run.passOn(statement);
    const format = message?.text ?? flags.get('F');
    const rest = [...targetFlag(flags.get('t')), ...(flags.has('l') ? ['-l'] : []), '--'];
    const command = ['display-message', '-p', ...rest, ...(format === undefined ? [] : [format])];
    const lines = await run.queue.run([command], 'untrusted');
    run.toast({ level: 'info', text: withoutStyles(lines.join('\n')), isFromTmux: true });
  },
};

export const PROMPT_COMMANDS = {
  'command-prompt': commandPrompt,
  'confirm-before': confirmBefore,
  'display-message': displayMessage,
};
