import { Argument, Command, CommanderError, InvalidArgumentError } from 'commander';
import { EVENT_NAMES } from '../../shared/model/actions';
import { errorMessage } from '../../shared/text/text';
import { readSessionFile } from '../storage/session-file';
import { launchOptions, parseLaunch, toUsageError, UsageError } from './arguments';
import { completionScript, SHELLS, type Shell } from './completions';
import { runCtl } from './ctl';
import { runEvents, type EventsOptions } from './events';
import { COMPLETIONS_FOOTER, CTL_FOOTER, DESCRIPTION, EVENTS_FOOTER, MAIN_FOOTER, USAGE } from './help';
import { runImage } from './image';
import { runInspect } from './inspect';
import { SHELL_INTEGRATION } from './shell-integration';
import { writeOut, type Streams } from './streams';

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

const INFORMATION_FLAGS = ['-h', '--help', '-V', '--version'];

/** What the command line needs from outside. The functions resolve to exit codes. */
export interface Environment extends Streams {
  cwd: string;
  version: string;
  launchApp(args: string[]): Promise<number>;
  runDoctor(): Promise<number>;
}

/** Runs `mullion ARGS` and resolves to its exit code. */
export async function runCli(args: string[], environment: Environment): Promise<number> {
  let exitCode = 0;
  const program = createProgram(environment, (code) => (exitCode = code));
  try {
    if (isLaunch(args, program)) {
      // The app parses these again, but a mistake is best reported here, with no window.
      const launch = parseLaunch(args, environment.cwd);
      if (launch.kind === 'project') readSessionFile(launch.file);
      return await environment.launchApp(args);
    }
    await program.parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    return report(error, environment);
  }
}

/** Only the first word names a command: `-t events` is a session, and what follows `--` belongs to `--shell`. */
function isLaunch(args: string[], program: Command): boolean {
  const isCommand = args[0] === 'help' || program.commands.some((command) => command.name() === args[0]);
  if (isCommand && args[0] !== 'open') return false;
  const ownArgs = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  return !ownArgs.some((arg) => INFORMATION_FLAGS.includes(arg));
}

function report(thrown: unknown, { stderr }: Streams): number {
  if (thrown instanceof CommanderError) {
    // Commander also throws after it has printed the help or the version.
    if (thrown.exitCode === 0) return 0;
    if (thrown.code === 'commander.help') return EXIT_USAGE;
  }
  const error = thrown instanceof CommanderError ? toUsageError(thrown) : thrown;
  stderr.write(`mullion: ${errorMessage(error)}\n`);
  if (!(error instanceof UsageError)) return EXIT_FAILURE;
  stderr.write("Try 'mullion --help'.\n");
  return EXIT_USAGE;
}

function createProgram(environment: Environment, setExitCode: (code: number) => void): Command {
  const { stdout, stderr } = environment;
  const program = new Command('mullion')
    .usage(USAGE)
    .description(DESCRIPTION)
    .addHelpText('after', MAIN_FOOTER)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: () => {},
    })
    .configureHelp({ subcommandTerm: (command) => `${command.name()} ${command.usage()}`.replace(' [options]', '') })
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [COMMAND]', 'print all about one command');
  for (const option of launchOptions()) program.addOption(option);
  program.version(environment.version, '-V, --version', 'print the version');

  // Only for help and completions: it is a launch.
  program
    .command('open')
    .usage('FILE')
    .description('make a session from a project file')
    .argument('<FILE>', 'an exported session; -L, -S, -t and --ssh say where');
  program
    .command('ctl')
    .usage('METHOD [JSON | -]')
    .description('call the running app, print the result')
    .argument('<METHOD>', 'one of the methods below')
    .argument('[JSON]', 'its params, or - to read them from standard input')
    .addHelpText('after', CTL_FOOTER)
    .action((method: string, json?: string) => runCtl(method, json, environment));
  program
    .command('events')
    .usage('[--pane N] [--binary]')
    .description("stream the app's events as JSON lines")
    .option('--pane <N>', 'output of this pane only (repeatable)', repeatable(parseId))
    .option('--event <NAME>', 'this kind of event only (repeatable)', repeatable(parseEventName))
    .option('--connection <N>', 'this connection only', parseId)
    .option('--binary', 'write the binary encoding instead')
    .addHelpText('after', EVENTS_FOOTER)
    .action((options: EventsOptions) => runEvents(options, environment));
  program
    .command('inspect')
    .usage('[FILE]')
    .description('print a binary stream as JSON lines')
    .argument('[FILE]', 'a recording; standard input if it is - or absent')
    .action((file?: string) => runInspect(file, environment));
  program
    .command('image')
    .usage('FILE...')
    .description('show pictures in this pane')
    .argument('<FILE...>', 'PNG, JPEG, GIF, WebP or AVIF')
    .action((files: string[]) => runImage(files, environment));
  program
    .command('doctor')
    .description('check what Mullion needs to run')
    .action(async () => setExitCode(await environment.runDoctor()));
  program
    .command('shell-integration')
    .usage(SHELLS.join('|'))
    .description('print lines that mark commands')
    .addArgument(new Argument('<SHELL>', 'the shell whose start-up file they go into').choices(SHELLS))
    .action((shell: Shell) => writeOut(stdout, SHELL_INTEGRATION[shell]));
  program
    .command('completions')
    .usage(SHELLS.join('|'))
    .description('print a completion script')
    .addArgument(new Argument('<SHELL>', 'the shell to print it for').choices(SHELLS))
    .addHelpText('after', COMPLETIONS_FOOTER)
    .action((shell: Shell) => writeOut(stdout, completionScript(shell, program)));
  return program;
}

function repeatable<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** `%3` passes too, so that `--pane $TMUX_PANE` works. */
function parseId(text: string): number {
  const id = Number(/^%?(\d+)$/.exec(text)?.[1]);
  if (!Number.isSafeInteger(id)) throw new InvalidArgumentError('It must be a whole number.');
  return id;
}

function parseEventName(text: string): string {
  if (EVENT_NAMES.some((name) => name === text)) return text;
  throw new InvalidArgumentError(`The events are ${EVENT_NAMES.join(', ')}.`);
}
