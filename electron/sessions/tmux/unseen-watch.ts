import { quoteForShell } from '../../../shared/text/shell-quote';
import { versionAtLeast } from '../../../shared/text/tmux-text';
import type { HostJobs } from '../../tmux/protocol/host-jobs';
import { CLOSE_OVERLAY, overlayProbes } from '../../tmux/model/overlay-probe';
import type { Viewer } from '../../tmux/viewer';

/** Long enough for a command that was just entered to have opened it. */
const LOOK_AFTER_MS = 150;
const JOB_LOOKS_MS = [300, 1000, 2000, 4000, 8000, 16_000];

/**
 * Closes a popup, menu or prompt that has opened on our own client, where nobody sees it: because it named that client,
 * or passed no gate. Its caller would wait for ever, and what is typed for it would go to a shell.
 */
export class UnseenWatch {
  private timer: NodeJS.Timeout | undefined;
  /** Before 3.4, nothing can close a control client's prompt. It is reported once. */
  private hasStuckPrompt = false;

  constructor(
    private readonly viewer: Viewer,
    private readonly jobs: HostJobs,
    /** Must take the keys that wait, before the caller is let go. */
    private readonly found: () => void,
  ) {}

  async check(): Promise<void> {
    const { listing, queue } = this.viewer;
    if (!listing) return;
    const { version, identity } = listing;
    const { overlay, prompt } = overlayProbes(version, quoteForShell(identity.clientName));
    if (!(await this.jobs.succeeds(this.hasStuckPrompt ? overlay : `${overlay} || ${prompt}`))) return;
    this.found();
    queue.submit([CLOSE_OVERLAY]);
    if (this.hasStuckPrompt || !(await this.jobs.succeeds(prompt))) return;
    if (versionAtLeast(version, 3, 4)) queue.submit([['send-keys', '-K', 'C-c']]);
    else this.hasStuckPrompt = true;
  }

  checkSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.check().catch(() => undefined);
    }, LOOK_AFTER_MS);
  }

  async during<Result>(job: Promise<Result>): Promise<Result> {
    const timers = JOB_LOOKS_MS.map((afterMs) => setTimeout(() => this.checkSoon(), afterMs));
    return job.finally(() => timers.forEach(clearTimeout));
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
