import { randomUUID } from 'node:crypto';
import type { Block } from './parser';
import { commandLine, type Command } from './quote';

export interface Reply {
  /** The lines that each command printed. */
  blocks: string[][];
  error?: string;
}

/**
 * How the end of a reply is found:
 * - `plain`: one block per command;
 * - `nested`: the commands may run others, so read up to a nonce;
 * - `untrusted`: they print pane text, which can forge `%end`, so a nonce follows each.
 */
export type Framing = 'plain' | 'nested' | 'untrusted';

interface Request extends Reply {
  framing: Framing;
  nonce: string;
  expectedBlocks: number;
  done: ((reply: Reply) => void) | undefined;
}

export class TmuxError extends Error {}

export function newNonce(): string {
  return `mullion-${randomUUID().replaceAll('-', '')}`;
}

/** Sends commands without waiting, and matches tmux's blocks to them in order. */
export class CommandQueue {
  private pending: Request[] = [];
  private closedBecause: string | undefined;
  private lastProgressAt = 0;

  constructor(
    private readonly write: (text: string) => void,
    private readonly onUnheardFailure?: (name: string) => void,
  ) {}

  /** `done` runs in stream order, before any later output is handled; a promise would run too late for that. */
  submit(commands: Command[], done?: (reply: Reply) => void, framing: Framing = 'plain'): void {
    if (this.closedBecause !== undefined) return done?.({ blocks: [], error: this.closedBecause });
    if (commands.length === 0 || commands.some((command) => command.length === 0)) {
      // An empty line would detach.
      return done?.({ blocks: [], error: 'The tmux command is empty' });
    }
    const nonce = framing === 'plain' ? '' : newNonce();
    const fence = ['display-message', '-p', nonce];
    const sent = framing === 'untrusted' ? commands.flatMap((command) => [command, fence]) : commands;
    // The fence has a line of its own, because an error drops the rest of a line.
    const text = `${commandLine(sent)}\n${framing === 'plain' ? '' : `${commandLine([fence])}\n`}`;

    if (this.pending.length === 0) this.lastProgressAt = performance.now();
    const report = ({ error }: Reply): void => {
      if (error !== undefined && !this.isClosed) this.onUnheardFailure?.(commands[0]![0]!);
    };
    this.pending.push({ framing, nonce, expectedBlocks: sent.length, blocks: [], done: done ?? report });
    if (framing === 'untrusted') {
      this.pending.push({ framing: 'plain', nonce: '', expectedBlocks: 1, blocks: [], done: undefined });
    }
    this.write(text);
  }

  /** All the lines that the commands printed; rejects with tmux's error. */
  run(commands: Command[], framing: Framing = 'plain'): Promise<string[]> {
    return new Promise((resolve, reject) => {
      const done = ({ blocks, error }: Reply): void =>
        error === undefined ? resolve(blocks.flat()) : reject(new TmuxError(error));
      this.submit(commands, done, framing);
    });
  }

  nonceForNextBlock(): string | undefined {
    const request = this.pending[0];
    return request?.framing === 'untrusted' && request.blocks.length % 2 === 0 ? request.nonce : undefined;
  }

  acceptBlock(block: Block): void {
    const request = this.pending[0];
    if (!request) return;
    this.lastProgressAt = performance.now();
    if (request.framing === 'nested' && block.lines[0] === request.nonce) return this.finish(request);
    if (block.failed) request.error ??= block.lines.join('\n') || 'The tmux command failed';
    else request.blocks.push(block.lines);
    if (request.framing !== 'nested' && (block.failed || request.blocks.length === request.expectedBlocks)) {
      this.finish(request);
    }
  }

  /** `run-shell` prints between blocks. */
  acceptText(line: string): void {
    if (this.pending[0]?.framing === 'nested') this.pending[0].blocks.push([line]);
  }

  /** How long a reply has been awaited without any arriving. */
  get waitingMs(): number {
    return this.pending.length === 0 ? 0 : performance.now() - this.lastProgressAt;
  }

  get isClosed(): boolean {
    return this.closedBecause !== undefined;
  }

  close(reason: string): void {
    this.closedBecause = reason;
    for (const request of this.pending.splice(0)) request.done?.({ blocks: [], error: reason });
  }

  private finish({ framing, blocks, error, done }: Request): void {
    this.pending.shift();
    done?.({ blocks: framing === 'untrusted' ? blocks.filter((_, index) => index % 2 === 0) : blocks, error });
  }
}
