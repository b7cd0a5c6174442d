import { paste, sendBytes, sendExtendedKey, sendKey, sendPastMode } from '../../tmux/keys/input';
import type { Viewer } from '../../tmux/viewer';
import type { Attachment } from './attachment';

const LEAVES_MODE = /^[q\x1b\x03]$/;

export function typeBytes(attachment: Attachment, pane: number, bytes: Uint8Array): Promise<unknown> {
  const { viewer } = attachment;
  const { version = '', details } = viewer.listing ?? {};
  const mode = details?.panes.find(({ id }) => id === pane)?.mode;
  const isStepping = [...attachment.copyStepsUnderWay].some((step) => step.pane === pane);
  // The window sends its keys for the mode another way. These follow its end, or come from the control socket.
  const isInWindowsCopyMode = isStepping || (mode === 'copy-mode' && attachment.copyingPanes.has(pane));
  if (isInWindowsCopyMode && bytes.length > 0) {
    return sendPastMode(viewer.queue, pane, Buffer.from(bytes).toString(), version);
  }
  if (!mode) return attachment.typing(pane, bytes, () => sendBytes(viewer.queue, pane, bytes));
  // Keys would drive the mode, and some open prompts that hang the client.
  if (!LEAVES_MODE.test(Buffer.from(bytes).toString())) {
    throw new Error(`Pane ${pane} is in tmux's ${mode}; q or Escape leaves it`);
  }
  return Promise.all([viewer.queue.run([['copy-mode', '-q', '-t', `%${pane}`]]), viewer.refresh()]);
}

export function typeKey(attachment: Attachment, pane: number, name: string, plain?: Uint8Array): Promise<unknown> {
  const { queue } = attachment.viewer;
  const send = (): Promise<unknown> => (plain ? sendExtendedKey(queue, pane, name, plain) : sendKey(queue, pane, name));
  return attachment.typing(pane, plain ?? new Uint8Array(), send);
}

/** tmux broadcasts keys but not pastes, so this does. */
export function pasteText({ listing, queue }: Viewer, pane: number, text: string): Promise<unknown> {
  const { panes = [], broadcasting = [] } = listing?.details ?? {};
  const window = panes.find(({ id }) => id === pane)?.window ?? -1;
  const inWindow = panes.filter((other) => other.window === window).map(({ id }) => id);
  return paste(queue, broadcasting.includes(window) ? inWindow : [pane], text);
}
