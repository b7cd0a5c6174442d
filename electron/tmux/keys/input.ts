import { cleanPaste } from '../../../shared/text/paste';
import { versionAtLeast } from '../../../shared/text/tmux-text';
import { newNonce, type CommandQueue } from '../protocol/queue';
import { commandLine } from '../protocol/quote';

/** tmux takes time quadratic in the number of arguments. */
const BYTES_PER_COMMAND = 500;
const PASTE_CHUNK = 16 * 1024;
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16));

const inHex = (bytes: Uint8Array): string[] => Array.from(bytes, (byte) => HEX[byte]!);

/** Delivers bytes unchanged, whatever the pane's key mode. */
export function sendBytes(queue: CommandQueue, pane: number, bytes: Uint8Array): Promise<unknown> {
  const sent: Promise<unknown>[] = [];
  for (let start = 0; start < bytes.length; start += BYTES_PER_COMMAND) {
    const hex = inHex(bytes.subarray(start, start + BYTES_PER_COMMAND));
    sent.push(queue.run([['send-keys', '-t', `%${pane}`, '-H', ...hex]]));
  }
  return Promise.all(sent);
}

/** Delivers text to the program although its pane is in a mode, as a paste without brackets. */
export function sendPastMode(queue: CommandQueue, pane: number, text: string, version: string): Promise<unknown> {
  const name = newNonce();
  const unchanged = versionAtLeast(version, 3, 7) ? '-drS' : '-dr';
  return queue.run([
    ['set-buffer', '-b', name, '--', text],
    ['paste-buffer', unchanged, '-b', name, '-t', `%${pane}`],
  ]);
}

/** tmux encodes a named key for the pane's modes and `TERM`, as it would for an ordinary client. */
export function sendKey(queue: CommandQueue, pane: number, name: string): Promise<unknown> {
  return queue.run([['send-keys', '-t', `%${pane}`, name]]);
}

/**
 * A key that only a program with extended keys can tell from another, such as Shift+Enter. Any other program gets
 * `plain`, because tmux would type the name of a key that it cannot encode. Takes tmux 3.5.
 */
export function sendExtendedKey(queue: CommandQueue, pane: number, name: string, plain: Uint8Array): Promise<unknown> {
  const target = ['-t', `%${pane}`];
  const sending = (...keys: string[]): string => commandLine([['send-keys', ...target, ...keys]]);
  const branches = [sending(name), plain.length > 0 ? sending('-H', ...inHex(plain)) : ''];
  return queue.run([['if-shell', '-F', ...target, '#{m:Ext*,#{pane_key_mode}}', ...branches]], 'nested');
}

/** Through a buffer, because only tmux always knows whether the program asked for brackets. */
export function paste(queue: CommandQueue, panes: number[], text: string): Promise<unknown> {
  const cleaned = cleanPaste(text);
  if (cleaned === '') return Promise.resolve();
  const name = newNonce();
  const sent: Promise<unknown>[] = [];
  for (let start = 0, end: number; start < cleaned.length; start = end) {
    end = start + PASTE_CHUNK;
    if (/[\ud800-\udbff]/.test(cleaned[end - 1] ?? '')) end++;
    sent.push(queue.run([['set-buffer', ...(start > 0 ? ['-a'] : []), '-b', name, '--', cleaned.slice(start, end)]]));
  }
  for (const pane of panes) sent.push(queue.run([['paste-buffer', '-p', '-b', name, '-t', `%${pane}`]]));
  return Promise.all([...sent, queue.run([['delete-buffer', '-b', name]])]);
}
