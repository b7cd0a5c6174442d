import { effect, signal } from '@preact/signals';
import type { Terminal } from '@xterm/xterm';
import { settings } from '../state/appearance';
import type { Session } from '../state/sessions';
import { isSlowLink } from './link-speed';
import { Predictor, type EchoOverlay } from './predictor';

/** Runs a pane's predictor while the setting and the link call for one. */
export class LocalEcho {
  readonly overlay = signal<EchoOverlay | undefined>(undefined);
  readonly dispose: () => void;
  private readonly predictor: Predictor;
  private isOn = false;
  private timer: number | undefined;

  constructor(terminal: Terminal, session: Session) {
    this.predictor = new Predictor(
      terminal,
      () => session.info.peek().roundTripMs ?? 0,
      () => performance.now(),
    );
    let isSlow = false;
    this.dispose = effect(() => {
      const { state, roundTripMs = 0 } = session.info.value;
      const { localEcho } = settings.value;
      isSlow = isSlowLink(isSlow, roundTripMs);
      this.isOn = state === 'attached' && (localEcho === 'on' || (localEcho === 'auto' && isSlow));
      if (!this.isOn) this.reset();
    });
  }

  typed(data: string): void {
    if (!this.isOn) return;
    this.predictor.typed(data);
    this.publish();
  }

  outputParsed(): void {
    if (!this.isOn) return;
    this.predictor.outputParsed();
    this.publish();
  }

  reset(): void {
    this.predictor.reset();
    this.publish();
  }

  private publish(): void {
    this.overlay.value = this.predictor.overlay();
    clearTimeout(this.timer);
    const deadline = this.predictor.nextDeadline();
    if (deadline === undefined) return;
    this.timer = setTimeout(() => {
      this.predictor.expire();
      this.publish();
    }, deadline - performance.now());
  }
}
