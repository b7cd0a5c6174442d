import { withoutStyles } from '../../../shared/text/tmux-styles';
import { unsetting, valueOf, VARIABLES } from '../../tmux/keys/additions/gate';
import { Fields } from '../../tmux/protocol/fields';
import { bufferLines } from '../../tmux/protocol/host-jobs';
import { commandLine, freeText, type Command } from '../../tmux/protocol/quote';
import type { Viewer } from '../../tmux/viewer';

export interface ClientListener {
  /** A command waits at the gate for us. */
  called(): void;
  message(text: string): void;
  copied(text: string): void;
  /** The bindings, the hooks or our additions have changed. */
  stale(): void;
  keyTable(table: string): void;
}

const NEWS = new Fields({
  call: valueOf('call'),
  stale: valueOf('stale'),
  clients: valueOf('clients'),
  keyTable: freeText('client_key_table'),
  buffer: `${freeText('buffer_name')} #{buffer_size}`,
  sharesCopies: '#{!=:#{set-clipboard},off}',
  copied: freeText(VARIABLES.copied),
  message: freeText(VARIABLES.message),
});

/** The pauses between looks after a key that may have started a script. The poller looks once a second anyway. */
const LOOK_AGAIN_MS = [30, 60, 120, 250];

/** Finds out what scripts have asked of our client. tmux announces none of it. */
export class ClientWatch {
  private keyTable: string | undefined;
  /** Grows when we set the key table, to disown the looks that are under way. */
  private keyTableEpoch = 0;
  private buffer: string | undefined;
  private clients: string | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly viewer: Viewer,
    private readonly listener: ClientListener,
  ) {}

  start(): void {
    this.viewer.poller.watch(NEWS.format, () => void this.look());
    void this.look();
  }

  /** @param mayHaveCopied Whether a new buffer would come from a mode, and so belongs on the clipboard. */
  async look(mayHaveCopied = false): Promise<void> {
    const { queue, listing } = this.viewer;
    const { keyTableEpoch } = this;
    if (!listing) return;
    const own = `${listing.identity.clientName} `;
    const takeIfOurs = (variable: 'message' | 'copied'): Command => [
      ...['if-shell', '-F', `#{m:${own}*,${valueOf(variable)}}`],
      commandLine([unsetting(variable)]),
    ];
    const commands = [['display-message', '-p', NEWS.format], takeIfOurs('message'), takeIfOurs('copied')];
    const [line] = await queue.run(commands, 'nested').catch(() => []);
    if (line === undefined) return;

    const news = NEWS.parse(line);
    if (news.call === `for ${own.trim()}`) this.listener.called();
    if (news.message.startsWith(own)) this.listener.message(withoutStyles(news.message.slice(own.length)).trimEnd());
    if (news.stale !== '' || news.clients !== (this.clients ?? news.clients)) this.listener.stale();
    this.clients = news.clients;
    if (keyTableEpoch === this.keyTableEpoch) {
      if (news.keyTable !== (this.keyTable ?? news.keyTable)) this.listener.keyTable(news.keyTable);
      this.keyTable = news.keyTable;
    }
    const isInMode = mayHaveCopied || listing.details.panes.some(({ mode }) => mode !== '');
    const hasCopied = isInMode && news.sharesCopies === '1' && news.buffer !== (this.buffer ?? news.buffer);
    this.buffer = news.buffer;
    if (news.copied.startsWith(own)) await this.fetchBuffer(news.copied.slice(own.length), listing.version);
    else if (hasCopied) await this.fetchBuffer('', listing.version);
  }

  lookSoon([pauseMs, ...later] = LOOK_AGAIN_MS): void {
    this.stop();
    if (pauseMs === undefined) return;
    this.timer = setTimeout(() => {
      void this.look();
      this.lookSoon(later);
    }, pauseMs);
  }

  /** Tells tmux which table our next key is looked up in, for `client_prefix` and `client_key_table`. */
  setKeyTable(table: string): boolean {
    if (table === this.keyTable) return false;
    this.keyTable = table;
    this.keyTableEpoch++;
    const { queue } = this.viewer;
    // A table without bindings exists only while a client is in it. Staying in the session leads back to the usual one.
    const reset = (): void => queue.submit([['switch-client', '-E']]);
    queue.submit([['switch-client', '-T', table]], ({ error }) => error !== undefined && reset());
    return true;
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private async fetchBuffer(name: string, version: string): Promise<void> {
    const showing = ['show-buffer', ...(name === '' ? [] : ['-b', name])];
    // It may have been deleted since.
    const lines = await this.viewer.queue.run([showing], 'untrusted').catch(() => undefined);
    if (lines) this.listener.copied(bufferLines(lines, version).join('\n'));
  }
}
