import { parseId } from '../protocol';
import { targetOf, type NativeCommand, type Run } from './context';
import { literalWord, type Arguments } from './syntax';

const MAX_REPEATS = 100;

/** The steps of a `send-keys -X`, each an action and its argument, without the action's own flags. */
export function copySteps({ flags, positional }: Arguments): string[][] {
  const [action = '', ...rest] = positional.map((word) => word.text);
  const firstArgument = rest.findIndex((text) => !/^-[CPeo]+$/.test(text));
  const args = firstArgument < 0 ? [] : rest.slice(firstArgument + Number(rest[firstArgument] === '--'));
  return Array.from({ length: Math.min(Number(flags.get('N')) || 1, MAX_REPEATS) }, () => [action, ...args]);
}

async function inCopyMode(run: Run, { flags }: Arguments, steps: (string[] | undefined)[]): Promise<void> {
  const [pane] = await Promise.all([run.expand('#{pane_id}', targetOf(flags)), run.listing()]);
  for (const step of steps) await run.copyMode(parseId(pane), step);
}

const copyMode: NativeCommand = {
  aliases: [],
  valued: 'st',
  async run(run, args, statement) {
    run.isCopying = !args.flags.has('q');
    if (run.isCopying) return inCopyMode(run, args, [args.flags.has('u') ? ['page-up'] : undefined]);
    await Promise.all([run.passOn(statement), inCopyMode(run, args, [['cancel']])]);
  },
};

const sendKeys: NativeCommand = {
  aliases: ['send'],
  valued: 'cNt',
  run(run, args, statement) {
    const { flags, positional } = args;
    if (flags.has('X')) {
      const steps = copySteps(args);
      if (steps[0]?.[0]?.endsWith('cancel')) run.isCopying = false;
      return inCopyMode(run, args, steps);
    }
    // After `copy-mode`, keys are meant for the mode, of which tmux knows nothing.
    if (run.isCopying && !flags.has('t')) {
      return inCopyMode(run, args, [['send-keys', ...positional.map((word) => word.text)]]);
    }
    const sendsOwnKey = positional.length === 0 && run.key !== undefined && !flags.has('R') && !flags.has('N');
    return run.passOn(sendsOwnKey ? [...statement, literalWord('--'), literalWord(run.key!)] : statement);
  },
};

export const COPY_COMMANDS = { 'copy-mode': copyMode, 'send-keys': sendKeys };
