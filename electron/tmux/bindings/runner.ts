import { CHOOSER_COMMANDS } from './choosers';
import { targetFlag, type NativeCommand, type Run, type Stage } from './context';
import { COPY_COMMANDS } from './copy-commands';
import { JOB_COMMANDS } from './jobs';
import { displayMenu } from './menu';
import { displayPopup } from './popup';
import { PROMPT_COMMANDS } from './prompts';
import { parseArguments, sourceOf, type Statement } from './syntax';

const MAX_STATEMENTS = 1000;
const CHANGES_KEYS = /^(so|bind|unbind|set(-option|w|-window-option)?$)/;
const PRINTS_PANE_TEXT = /^(capture|show-?b|save-?b)/;

function unsupported(why: string, aliases: string[] = []): NativeCommand {
  return {
    aliases,
    valued: '',
    run(_run, _args, [name]) {
      throw new Error(`${name?.text} is not available in Mullion: ${why}`);
    },
  };
}

/** The commands that tmux cannot draw for a control client, or that would make it stop answering. */
const NATIVE_COMMANDS: Record<string, NativeCommand> = {
  ...PROMPT_COMMANDS,
  ...CHOOSER_COMMANDS,
  ...JOB_COMMANDS,
  ...COPY_COMMANDS,
  'display-menu': displayMenu,
  'display-popup': displayPopup,
  'list-keys': {
    aliases: ['lsk'],
    valued: 'FOPT',
    async run(run, { flags, positional: [key] }, statement) {
      if (!flags.has('N') || !key) return run.passOn(statement);
      // tmux would put one key's note in a status line that a control client does not have.
      const notes = await run.queue.run([['list-keys', '-aN']]);
      const note = notes.find((line) => line.split(/\s+/)[1] === key.text);
      run.toast({ level: 'info', text: note?.replace(/\s+/g, ' ') ?? `${key.text} is not bound` });
    },
  },
  'switch-client': {
    aliases: ['switchc'],
    valued: 'cFOtT',
    async run(run, { flags }, statement) {
      if (flags.has('T')) run.nextTable = flags.get('T');
      else await run.passOn(statement);
    },
  },
  'refresh-client': {
    aliases: ['refresh'],
    valued: 'ABCfFrt',
    run(run, { flags }) {
      if ([...flags.keys()].every((flag) => flag === 'S')) return run.redraw();
      throw new Error('refresh-client is not available in Mullion with flags: a window too large to show scrolls');
    },
  },
  'clock-mode': {
    aliases: [],
    valued: 't',
    run: async (run) => run.toast({ level: 'info', text: await run.expand('%H:%M, %A %d %B %Y') }),
  },
  'customize-mode': unsupported('use set-option at the command prompt'),
  'suspend-client': unsupported('there is no shell to go back to', ['suspendc']),
  'lock-client': unsupported('lock the desktop instead', ['lockc']),
  'lock-session': unsupported('lock the desktop instead', ['locks']),
  'lock-server': unsupported('lock the desktop instead', ['lock']),
};

/** tmux accepts any unique prefix of a name. The short ones are left to it. */
function findNative(name: string): NativeCommand | undefined {
  const all = Object.entries(NATIVE_COMMANDS);
  const exact = all.filter(([full, { aliases }]) => full === name || aliases.includes(name));
  const matches = exact.length > 0 ? exact : all.filter(([full]) => name.length > 2 && full.startsWith(name));
  return matches.length === 1 ? matches[0]![1] : undefined;
}

/** Runs tmux commands on a user's behalf: most by tmux, the interactive ones natively. */
export function startRun(stage: Stage, key?: string): Run {
  let statementCount = 0;
  const run: Run = {
    ...stage,
    key,
    output: [],
    nextTable: undefined,
    mayChangeKeys: false,
    isCopying: false,
    published: Promise.resolve(),

    async execute(statements) {
      for (const statement of statements) {
        if (++statementCount > MAX_STATEMENTS) throw new Error(`Stopped after ${MAX_STATEMENTS} tmux commands`);
        const native = findNative(statement[0]!.text);
        await (native ? native.run(run, parseArguments(statement, native.valued), statement) : run.passOn(statement));
      }
    },

    async passOn(statement: Statement) {
      const words = statement.map((word) => word.text);
      run.mayChangeKeys ||= CHANGES_KEYS.test(words[0]!);
      // Wrapped in a string, no source text can break the line, and tmux still expands `~` and `$VAR` in it.
      const printing = PRINTS_PANE_TEXT.test(words[0]!)
        ? stage.queue.run([words], 'untrusted')
        : stage.queue.run([['if-shell', '-F', '1', sourceOf([statement])]], 'nested');
      // Asked for at once, to share the command's round trip. A command that detaches has no listing after it.
      run.published = stage.listing().catch(() => undefined);
      run.output = run.output.concat(await printing);
    },

    async expand(format, target) {
      if (!/[#%]/.test(format)) return format;
      const command = ['display-message', '-p', ...targetFlag(target), '--', keepPlaceholders(format)];
      return (await stage.queue.run([command], 'untrusted')).join('\n');
    },
  };
  return run;
}

/** `display-message` also expands times, which would turn a template's `%%` into `%`. */
function keepPlaceholders(format: string): string {
  return format.replace(/%(?![A-Za-z])/g, '%%');
}
