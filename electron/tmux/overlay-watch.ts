import type { CommandQueue } from './queue';

const LOOK_AFTER_MS = 1000;

/**
 * No format says whether a client has a popup or a menu open. But a menu that lacks its command is an error only while
 * none is, and an error drops the commands after it. A user who hooks errors is spared that.
 */
const CLOSE_IF_OPEN = [
  ...['if-shell', '-F', '#{command-error[0]}', ''],
  'display-menu unfinished ; display-popup -C ; display-message -p closed',
];

/** A program in a pane, such as `fzf --tmux`, can open a popup that nobody sees, and wait for it even after Ctrl-C. */
export class OverlayWatch {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly queue: CommandQueue,
    private readonly onClosed: () => void,
  ) {}

  typed(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.queue.submit([CLOSE_IF_OPEN], ({ blocks }) => blocks.flat().includes('closed') && this.onClosed(), 'nested');
    }, LOOK_AFTER_MS);
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
