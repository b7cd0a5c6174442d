import { CHOOSER_COMMANDS } from './choosers';
import { targetFlag, type NativeCommand, type Run, type Stage } from './context';
import { sendKeys } from './copy-commands';
import { JOB_COMMANDS, runAsScript } from './jobs';
import { displayMenu } from './menu';
import { PROMPT_COMMANDS } from './prompts';
import { parseArguments, sourceOf, type Statement } from './syntax';

const MAX_STATEMENTS = 1000;
const CHANGES_KEYS = /^((un)?bind-key|set-(window-)?option|set-hook|switch-client)$/;
const PRINTS_PANE_TEXT = /^(capture-pane|show-buffer|save-buffer)$/;

function unsupported(why: string): NativeCommand {
  return {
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
  'send-keys': sendKeys,
  'display-menu': displayMenu,
  'list-keys': {
    valued: 'FOPT',
    async run(run, { flags, positional: [key] }, statement) {
      if (!flags.has('N') || !key) return run.passOn(statement);
      // tmux would put one key's note in a status line that a control client does not have.
      const notes = await run.queue.run([['list-keys', '-aN']]);
      const note = notes.find((line) => line.split(/\s+/)[1] === key.text);
      run.toast({ level: 'info', text: note?.replace(/\s+/g, ' ') ?? `${key.text} is not bound` });
    },
  },
  'refresh-client': {
    valued: 'ABCfFrt',
    run(run, { flags }) {
      if ([...flags.keys()].every((flag) => flag === 'S')) return run.redraw();
      throw new Error('refresh-client is not available in Mullion with flags: a window too large to show scrolls');
    },
  },
  'suspend-client': unsupported('there is no shell to go back to'),
  'lock-client': unsupported('lock the desktop instead'),
  'lock-session': unsupported('lock the desktop instead'),
  'lock-server': unsupported('lock the desktop instead'),
};

/** Runs tmux commands on a user's behalf: most by tmux, the interactive ones natively. */
export function startRun(stage: Stage, key?: string): Run {
  const { vocabulary } = stage;
  let statementCount = 0;
  const nameOf = ([name]: Statement): string => vocabulary.fullName(name!.text);
  const nativeOf = (statement: Statement): NativeCommand | undefined =>
    Object.hasOwn(NATIVE_COMMANDS, nameOf(statement)) ? NATIVE_COMMANDS[nameOf(statement)] : undefined;
  /** tmux expands an alias itself, unless that leads to a command that it must not run on our client. */
  const withoutAlias = (statement: Statement): Statement[] => {
    const expanded = vocabulary.expandAlias(statement);
    return expanded?.some((inner) => nativeOf(inner) || vocabulary.mayWait(nameOf(inner))) ? expanded : [statement];
  };
  const run: Run = {
    ...stage,
    key,
    output: [],
    mayChangeKeys: false,
    published: Promise.resolve(),

    async execute(statements) {
      for (const statement of statements.flatMap(withoutAlias)) {
        if (++statementCount > MAX_STATEMENTS) throw new Error(`Stopped after ${MAX_STATEMENTS} tmux commands`);
        const native = nativeOf(statement);
        await (native ? native.run(run, parseArguments(statement, native.valued), statement) : run.passOn(statement));
      }
    },

    async passOn(statement: Statement) {
      const words = statement.map((word) => word.text);
      const name = nameOf(statement);
      if (vocabulary.mayWait(name)) return runAsScript(run, statement);
      run.mayChangeKeys ||= CHANGES_KEYS.test(name);
      // Wrapped in a string, no source text can break the line, and tmux still expands `~` and `$VAR` in it.
      const printing = PRINTS_PANE_TEXT.test(name)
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
