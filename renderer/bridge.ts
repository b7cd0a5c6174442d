import { batch } from '@preact/signals';
import { Channel, type Packet } from '../shared/ipc/channel';
import type { MainApi } from '../shared/ipc/main-api';
import { PORT_CHANNEL, type WindowApi } from '../shared/ipc/window-api';

const MAX_LOGGED_LENGTH = 4000;

const { port1: port, port2: farEnd } = new MessageChannel();
let handlers: WindowApi | undefined;

/** The main process. */
export const main = new Channel<MainApi>(
  (packet) => port.postMessage(packet),
  (method, params) => (handlers?.[method as keyof WindowApi] as (value: unknown) => unknown)(params),
  (message) => reportError(new Error(message)),
);

export function connectToMain(api: WindowApi): void {
  handlers = api;
  port.onmessage = ({ data }: MessageEvent<Packet[]>) => batch(() => data.forEach((packet) => main.receive(packet)));
  const logError = (error: unknown): void =>
    main.tell('logError', String(error instanceof Error ? error.stack : error).slice(0, MAX_LOGGED_LENGTH));
  window.addEventListener('error', ({ error, message }) => logError(error ?? message));
  window.addEventListener('unhandledrejection', ({ reason }) => logError(reason));
  window.postMessage(PORT_CHANNEL, '*', [farEnd]);
}
