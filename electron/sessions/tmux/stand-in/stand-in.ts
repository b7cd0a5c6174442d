import { setTimeout as delay } from 'node:timers/promises';
import type { StandInView } from '../../../../shared/model/stand-in';
import { errorMessage } from '../../../../shared/text/text';
import { versionAtLeast } from '../../../../shared/text/tmux-text';
import { setting, valueOf } from '../../../tmux/keys/additions/gate';
import { commandLine } from '../../../tmux/protocol/quote';
import type { SessionContext } from '../../events';
import { StandInClient, type ClientHost, type Finding } from './client';
import { stepPastHiddenWindow } from './terminal';

export interface StandInHost extends Omit<ClientHost, 'opened' | 'output'> {
  context: SessionContext;
  /** Resolves once anything that opened on our own client instead has been closed. */
  closeUnseen(): Promise<void>;
  /** Resolves once the window knows what happened while the stand-in had the keys. */
  catchUp(keyTable?: string): Promise<unknown>;
}

/** How soon it is examined after it has drawn something, and how often at most. */
const EXAMINE_MS = { after: 15, gap: 120 };
/** tmux runs the binding of a double click only once no third click has come. */
const CLICK_MS = 450;
const PASS_PATIENCE_MS = 1000;
const POLL_MS = 5;

/**
 * Decides when there is a stand-in. It comes when a command waits at the gate, a pane is in a mode that only tmux can
 * draw, or a binding needs it. While it is there all keys go to it, so tmux itself decides whom each one is for. It goes
 * as soon as it is idle, because a second client slows tmux down.
 */
export class StandIn {
  private client: StandInClient | undefined;
  private view: StandInView | undefined;
  /** Starting, examining and leaving take turns. */
  private turn: Promise<unknown> = Promise.resolve();
  private holders = 0;
  private drawsModes = false;
  private isBusy = false;
  private inputs = 0;
  private waitingInput: Uint8Array[] = [];
  private clickedAt = -Infinity;
  private examinedAt = -Infinity;
  private session = -1;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly host: StandInHost) {}

  /** The name of its client, while it is there. */
  get name(): string | undefined {
    return this.client?.name;
  }

  /** Lets the command that waits at the gate go on, with a stand-in to show it. */
  answerCall(): void {
    this.inTurn(async () => {
      const { queue, listing } = this.host.viewer;
      const isCalling = `#{==:${valueOf('call')},for ${listing?.identity.clientName}}`;
      const read = async (format: string): Promise<unknown> =>
        (await queue.run([['display-message', '-p', format]]))[0];
      // An earlier turn may have answered it.
      if (this.client && (await read(isCalling)) !== '1') return;
      this.publish({ takesKeys: false });
      try {
        await this.summon();
      } finally {
        await queue.run([['if-shell', '-F', isCalling, commandLine([setting('call', 'ready')])]], 'nested');
      }
      this.publish({ shows: 'overlay' });
      const deadline = performance.now() + PASS_PATIENCE_MS;
      while ((await read(valueOf('call'))) === 'ready' && performance.now() < deadline) await delay(POLL_MS);
      await this.host.closeUnseen();
      this.giveKeys();
    });
  }

  /** Keeps a stand-in there while the work lasts. */
  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    this.holders++;
    try {
      this.come();
      await this.turn;
      return await work();
    } finally {
      this.holders--;
      // What the work did to the stand-in, such as a switch of session, must be ours before the next key.
      this.inTurn(() => this.examine());
      await this.turn;
    }
  }

  drawModes(isWanted: boolean): void {
    this.drawsModes = isWanted;
    if (isWanted) this.come();
    else this.examineSoon();
  }

  /** @param isButtonDown For a mouse event: whether the gesture goes on. */
  input(bytes: Uint8Array, isButtonDown?: boolean): void {
    this.inputs++;
    if (isButtonDown !== undefined) this.clickedAt = isButtonDown ? Infinity : performance.now();
    if (this.client && this.waitingInput.length === 0 && this.view?.takesKeys) {
      this.client.type(bytes);
      return this.examineSoon();
    }
    if (this.waitingInput.push(bytes) === 1) this.come();
  }

  /** Resolves once it has run the commands of the keys so far, or shows something that they opened. */
  async settled(): Promise<void> {
    do {
      await delay(Math.max(EXAMINE_MS.after, this.isBusy ? this.examinedAt + EXAMINE_MS.gap - performance.now() : 0));
      this.inTurn(() => this.examine());
      await this.turn;
    } while (this.client && this.isBusy);
  }

  async showsMenu(): Promise<boolean> {
    return (await this.client?.showsMenu()) ?? false;
  }

  resize(): void {
    if (this.client) this.inTurn(async () => this.client?.resize());
  }

  /** Tells a new page what is on show. */
  replay(): void {
    this.client?.redraw();
  }

  examineSoon(): void {
    if (!this.client || this.timer) return;
    const waitMs = Math.max(EXAMINE_MS.after, this.examinedAt + EXAMINE_MS.gap - performance.now());
    this.timer = setTimeout(() => {
      this.inTurn(() => {
        this.timer = undefined;
        return this.examine();
      });
    }, waitMs);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.client?.close();
    this.client = undefined;
    this.waitingInput = [];
    this.clickedAt = -Infinity;
    if (this.view) this.host.context.emit('standIn', { view: (this.view = undefined) });
  }

  private inTurn(step: () => Promise<void>): void {
    this.turn = this.turn.then(step).catch((error: unknown) => {
      this.stop();
      if (this.host.viewer.ending) return;
      const detail = `Mullion needs a second tmux client to show this, and that failed: ${errorMessage(error)}`;
      this.host.context.notice('tmux has something to show', detail);
    });
  }

  private come(): void {
    if (!this.view) this.publish({ takesKeys: false });
    this.inTurn(async () => {
      await this.summon();
      this.giveKeys();
    });
  }

  private async summon(): Promise<void> {
    const { viewer, context } = this.host;
    if (this.client || !viewer.listing) return;
    const client = await StandInClient.start(
      {
        ...this.host,
        opened: (screen) => this.publish({ screen }),
        output: (bytes) => {
          context.emit('standInOutput', { bytes: new Uint8Array(bytes) });
          this.examineSoon();
        },
      },
      viewer.listing,
    );
    this.client = client;
    this.session = viewer.listing.id;
    if (viewer.ending) this.stop();
  }

  private giveKeys(): void {
    if (!this.client) return;
    for (const bytes of this.waitingInput.splice(0)) this.client.type(bytes);
    this.publish({ takesKeys: true });
    this.examineSoon();
  }

  private async examine(): Promise<void> {
    const { client, inputs } = this;
    if (!client) return;
    const finding = await client.examine();
    this.examinedAt = performance.now();
    this.isBusy = finding?.state === 'busy';
    // Its hidden window must not keep a session alive whose own windows have all closed.
    if (!finding || this.host.viewer.listing?.windows.length === 0) return this.leave();
    await this.stayTogether(client, finding);
    await stepPastHiddenWindow(this.host.viewer);
    const { state, keyTable } = finding;
    if (state === 'overlay' || state === 'prompt') return this.publish({ shows: state });

    const isClicking = performance.now() - this.clickedAt < CLICK_MS;
    const isNeeded = this.holders > 0 || this.drawsModes;
    const seen = await this.seenInPicture(state === 'idle' && !isNeeded);
    const isIdle = state === 'idle' && !seen && keyTable !== 'prefix' && !isClicking && inputs === this.inputs;
    if (isIdle && !isNeeded && (await this.announceLeaving())) return this.leave(keyTable);
    this.publish({ shows: seen ?? 'panes' });
    if (!isIdle || !isNeeded) this.examineSoon();
    await this.host.catchUp();
  }

  /** What this tmux cannot be asked about. With `holdKeys`, the window sends no more until it gets the next view. */
  private async seenInPicture(holdKeys: boolean): Promise<'overlay' | 'prompt' | undefined> {
    const { context, viewer } = this.host;
    const version = viewer.listing?.version ?? '';
    // A page that has gone sends no keys either.
    const picture = await context.audience.standInPicture(context.connection, holdKeys).catch(() => undefined);
    if (picture?.hasFrame && versionAtLeast(version, 3, 8)) return 'overlay';
    return picture?.hasPromptCursor && !versionAtLeast(version, 3, 3) ? 'prompt' : undefined;
  }

  private async stayTogether(client: StandInClient, { session }: Finding): Promise<void> {
    const { viewer } = this.host;
    const ours = viewer.listing?.id ?? session;
    if (session !== ours) {
      await (session === this.session ? client.join(ours, 'standIn') : client.join(session, 'owner'));
      await viewer.refresh();
    }
    this.session = viewer.listing?.id ?? session;
  }

  /** Refused if a command has come to the gate since the examination began. */
  private async announceLeaving(): Promise<boolean> {
    const leaving = commandLine([setting('leaving', '1'), ['display-message', '-p', 'leaving']]);
    const lines = await this.host.viewer.queue.run([['if-shell', '-F', valueOf('call'), '', leaving]], 'nested');
    return lines.includes('leaving');
  }

  private async leave(keyTable?: string): Promise<void> {
    this.client?.close();
    this.client = undefined;
    this.publish({ shows: 'panes', takesKeys: false });
    await this.host.catchUp(keyTable);
    // A turn that is due next may need another at once.
    if (this.waitingInput.length === 0) this.stop();
    if (this.drawsModes) this.come();
  }

  private publish(change: Partial<StandInView>): void {
    this.view = { shows: 'panes', takesKeys: false, ...this.view, ...change };
    this.host.context.emit('standIn', { view: this.view });
  }
}
