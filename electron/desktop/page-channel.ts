import type { MessagePortMain } from 'electron';
import * as z from 'zod';
import { Channel, type Packet } from '../../shared/ipc/channel';
import { MAIN_PARAMS, type MainApi } from '../../shared/ipc/main-api';
import type { WindowApi } from '../../shared/ipc/window-api';
import type { OutputChunk } from '../../shared/output-batch';
import { log } from '../storage/log';
import { OutputGatherer } from './output-gatherer';

const packetSchema = z.union([
  z.object({ method: z.string(), params: z.unknown(), id: z.int().optional() }),
  z.object({ answers: z.int(), result: z.unknown().optional(), error: z.string().optional() }),
]);

/** Gathered output goes when no more has come for this long. */
const LULL_MS = 6;
const HANG_MS = { askEvery: 1000, patience: 12_000 };
const MAX_WAITING_PACKETS = 256;
/** A new window is told the state afresh, so only these are worth keeping for it. */
const WORTH_KEEPING = new Set(['toast']);

/** The main process's end of the port to the page: batches what goes out, and checks what comes in. */
export class PageChannel {
  readonly channel = new Channel<WindowApi>(
    (packet) => this.post(packet),
    (method, params) => this.dispatch(method, params),
    (message) => log('warn', `a call from the window failed: ${message.slice(0, message.indexOf(':'))}`),
  );
  readonly gatherer = new OutputGatherer();
  handlers: MainApi | undefined;
  private port: MessagePortMain | undefined;
  private waiting: Packet[] = [];
  private packets: Packet[] = [];
  private isFlushDue = false;
  private hangTimer: NodeJS.Timeout | undefined;
  private pingedAt = 0;
  private isClosed = false;
  private lullTimer: NodeJS.Timeout | undefined;

  constructor(private readonly onHang: () => void) {}

  /** `greet` tells the new page the state, ahead of anything that waited for it. */
  attach(port: MessagePortMain, greet: () => void): void {
    this.detach();
    this.port = port;
    port.on('message', ({ data }) => {
      const packet = packetSchema.safeParse(data);
      if (packet.success && this.port === port) this.channel.receive(packet.data);
    });
    port.on('close', () => this.port === port && this.detach());
    port.start();
    greet();
    for (const packet of this.waiting.splice(0)) this.post(packet);
  }

  close(): void {
    this.isClosed = true;
    this.detach();
    this.channel.abandon('The window was closed');
  }

  private detach(): void {
    const { port } = this;
    if (!port) return;
    this.port = undefined;
    port.close();
    this.packets = [];
    this.gatherer.take(performance.now());
    this.channel.abandon('The window was reloaded');
  }

  output(chunk: OutputChunk): void {
    if (!this.port) return;
    if (this.gatherer.add(chunk, performance.now())) this.flushSoon();
    else this.lullTimer = this.lullTimer?.refresh() ?? setTimeout(() => this.flush(), LULL_MS);
  }

  private post(packet: Packet): void {
    if (this.port) {
      this.closeBatch();
      this.packets.push(packet);
      return this.flushSoon();
    }
    if (!('method' in packet) || (packet.id === undefined && !WORTH_KEEPING.has(packet.method))) return;
    if (!this.isClosed && this.waiting.length < MAX_WAITING_PACKETS) this.waiting.push(packet);
    else if (packet.id !== undefined) this.channel.receive({ answers: packet.id, error: 'The window is not ready' });
  }

  private closeBatch(): void {
    const batch = this.gatherer.take(performance.now());
    if (batch) this.packets.push({ method: 'output', params: batch });
  }

  /** All that one chunk from tmux causes arrives together, so the page never draws half a change. */
  private flushSoon(): void {
    if (this.isFlushDue) return;
    this.isFlushDue = true;
    queueMicrotask(() => this.flush());
  }

  private flush(): void {
    this.isFlushDue = false;
    clearTimeout(this.lullTimer);
    this.lullTimer = undefined;
    this.closeBatch();
    if (this.packets.length === 0) return;
    this.port?.postMessage(this.packets.splice(0));
    this.watchForHang();
  }

  /** Only a page that has been sent something is asked, so an idle one is never woken. */
  private watchForHang(): void {
    if (this.hangTimer || performance.now() - this.pingedAt < HANG_MS.askEvery) return;
    this.pingedAt = performance.now();
    this.hangTimer = setTimeout(this.onHang, HANG_MS.patience);
    const answered = (): void => {
      clearTimeout(this.hangTimer);
      this.hangTimer = undefined;
    };
    this.channel.ask('ping', null).then(answered, answered);
  }

  private dispatch(method: string, params: unknown): unknown {
    if (!this.handlers || !Object.hasOwn(MAIN_PARAMS, method)) throw new Error('No such call');
    const name = method as keyof MainApi;
    const parsed = MAIN_PARAMS[name].safeParse(params);
    if (!parsed.success) throw new Error(z.prettifyError(parsed.error));
    return (this.handlers[name] as (checked: unknown) => unknown)(parsed.data);
  }
}
