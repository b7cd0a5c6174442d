import type { StatusLine } from '../../../shared/model/session';
import { differs } from '../../tmux/model/changes';
import type { CommandQueue } from '../../tmux/protocol/queue';
import { parseStatus, STATUS_COMMANDS } from '../../tmux/model/status';

/** Expanding the status line starts its `#()` jobs, and only a later expansion has their results. */
const LOOK_AGAIN_SECONDS = { afterOptions: [1, 2, 4], usually: [1] };

/** Expands the status line as often as tmux would draw it: on a change, and every `status-interval`. */
export class StatusWatch {
  line: StatusLine | 'off' | undefined;
  private timer: NodeJS.Timeout | undefined;
  private delays: number[] = [];

  constructor(
    private readonly queue: CommandQueue,
    private readonly changed: (line: StatusLine | 'off') => void,
  ) {}

  refresh(occasion: keyof typeof LOOK_AGAIN_SECONDS = 'usually'): void {
    if (this.delays.length < LOOK_AGAIN_SECONDS[occasion].length) this.delays = [...LOOK_AGAIN_SECONDS[occasion]];
    this.expand();
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private expand(): void {
    this.queue.submit(STATUS_COMMANDS, ({ blocks, error }) => {
      if (error !== undefined) return;
      const { line, intervalSeconds } = parseStatus(blocks);
      this.stop();
      if (line !== 'off') this.schedule(intervalSeconds);
      if (!differs(this.line, line)) return;
      this.line = line;
      this.changed(line);
    });
  }

  private schedule(intervalSeconds: number): void {
    const [delay] = this.delays;
    const lookAgain = (): void => {
      this.delays.shift();
      this.expand();
    };
    if (delay !== undefined) this.timer = setTimeout(lookAgain, Math.min(delay, intervalSeconds || delay) * 1000);
    else if (intervalSeconds > 0) this.timer = setTimeout(() => this.refresh(), intervalSeconds * 1000);
  }
}
