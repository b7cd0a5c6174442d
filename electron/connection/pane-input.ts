import { paste, sendBytes, sendExtendedKey, sendKey } from '../tmux/input';
import type { Viewer } from '../tmux/viewer';

const LEAVES_MODE = /^[q\x1b\x03]$/;

export function typeBytes(viewer: Viewer, pane: number, bytes: Uint8Array): Promise<unknown> {
  const mode = viewer.listing?.details.panes.find(({ id }) => id === pane)?.mode;
  if (!mode) return noteTyping(viewer, pane, sendBytes(viewer.queue, pane, bytes));
  // Keys would drive a mode that nobody here can see, and some open prompts that hang the client.
  if (!LEAVES_MODE.test(Buffer.from(bytes).toString())) {
    throw new Error(`Pane ${pane} is in tmux's ${mode}; q or Escape leaves it`);
  }
  return Promise.all([viewer.queue.run([['copy-mode', '-q', '-t', `%${pane}`]]), viewer.refresh()]);
}

export function typeKey(viewer: Viewer, pane: number, name: string, plain?: Uint8Array): Promise<unknown> {
  const { queue } = viewer;
  return noteTyping(viewer, pane, plain ? sendExtendedKey(queue, pane, name, plain) : sendKey(queue, pane, name));
}

/** tmux broadcasts keys but not pastes, so this does. */
export function pasteText({ listing, queue }: Viewer, pane: number, text: string): Promise<unknown> {
  const { panes = [], broadcasting = [] } = listing?.details ?? {};
  const window = panes.find(({ id }) => id === pane)?.window ?? -1;
  const inWindow = panes.filter((other) => other.window === window).map(({ id }) => id);
  return paste(queue, broadcasting.includes(window) ? inWindow : [pane], text);
}

function noteTyping(viewer: Viewer, pane: number, sending: Promise<unknown>): Promise<unknown> {
  viewer.typed(pane);
  return sending;
}
