import type { PaneAddress } from '../../../shared/ipc/window-api';
import type { PaneSignal } from '../../../shared/model/session';
import { versionAtLeast } from '../../../shared/text/tmux-text';
import type { Backend } from '../backend';
import type { Audience, SessionEvent } from '../events';
import type { Registry } from '../registry';
import { PictureSet } from './picture-set';

const MAX_APP_BYTES = 256 * 1024 * 1024;
/** tmux says this of itself too. */
const DEVICE_ATTRIBUTES = '\x1b[?1;2c';

/** The pictures of all panes. They are kept here, so that they outlast terminals, pages and links. */
export class Pictures {
  /** The one that was used longest ago first. */
  private readonly sets = new Map<string, PictureSet>();

  constructor(
    private readonly registry: Registry,
    private readonly audience: Pick<Audience, 'settings' | 'cellSize'>,
    private readonly changed: (address: PaneAddress) => void,
  ) {}

  of(address: PaneAddress): PictureSet | undefined {
    return this.sets.get(this.keyOf(address));
  }

  hear(event: SessionEvent): void {
    if (event.type === 'closed')
      for (const key of this.sets.keys()) if (key.startsWith(`${event.connection} `)) this.sets.delete(key);
    const backend = event.type === 'signal' ? this.registry.get(event.connection) : undefined;
    if (event.type !== 'signal' || !backend || !this.audience.settings().inlineImages) return;
    const { signal, pane } = event;
    const answer =
      signal.kind === 'graphics'
        ? this.run(backend, event, signal.command)
        : signal.kind === 'query'
          ? this.answerQuery(backend, pane, signal)
          : undefined;
    if (answer) backend.answerPane(pane, answer);
  }

  private run(backend: Backend, address: PaneAddress, command: string): string | undefined {
    const key = this.keyOf(address);
    const set = this.sets.get(key) ?? new PictureSet(backend.info.kind === 'shell');
    this.sets.delete(key);
    this.sets.set(key, set);
    const answer = set.run(command);
    if (answer === undefined) return undefined;
    let excess = [...this.sets.values()].reduce((sum, { bytes }) => sum + bytes, -MAX_APP_BYTES);
    for (const [oldKey, old] of this.sets) {
      if (excess <= 0) break;
      excess -= old.bytes;
      this.sets.delete(oldKey);
    }
    this.changed(address);
    return answer;
  }

  private answerQuery(
    { view, info }: Backend,
    pane: number,
    { what, isWrapped }: PaneSignal & { kind: 'query' },
  ): string | undefined {
    // From 3.4, tmux answers for sizes itself, unless the question is wrapped to pass it by.
    if (info.kind === 'shell' || (!isWrapped && versionAtLeast(view?.version ?? '', 3, 4))) return undefined;
    if (what === 'attributes') return DEVICE_ATTRIBUTES;
    const { width = 1, height = 1 } = view?.details.panes.find(({ id }) => id === pane) ?? {};
    const cell = this.audience.cellSize();
    return what === 'cell'
      ? `\x1b[6;${cell.height};${cell.width}t`
      : `\x1b[4;${cell.height * height};${cell.width * width}t`;
  }

  /** A restarted server uses the same ids for other panes. */
  private keyOf({ connection, pane }: PaneAddress): string {
    return `${connection} ${this.registry.get(connection)?.view?.identity?.server} ${pane}`;
  }
}
