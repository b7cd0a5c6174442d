import { clipboard, type NativeImage } from 'electron';

export type ClipboardName = 'clipboard' | 'selection';

/** Newer Electrons return promises and keep the primary selection apart; older ones take its name as an argument. */
interface AnyClipboard {
  readText(name?: ClipboardName): string | Promise<string>;
  writeText(text: string, name?: ClipboardName): void | Promise<void>;
  readImage?(): NativeImage;
  read(): Promise<{ types: readonly string[]; getType(type: string): Promise<Blob> }[]>;
  selection?: AnyClipboard;
}

const system = clipboard as unknown as AnyClipboard;
const exists = (name: ClipboardName): boolean => name === 'clipboard' || process.platform === 'linux';

export async function readClipboard(name: ClipboardName): Promise<string> {
  if (!exists(name)) return '';
  if (name === 'clipboard') return system.readText();
  return system.selection ? system.selection.readText() : system.readText(name);
}

export async function writeClipboard(name: ClipboardName, text: string): Promise<void> {
  if (!exists(name)) return;
  if (name === 'clipboard') return system.writeText(text);
  return system.selection ? system.selection.writeText(text) : system.writeText(text, name);
}

/** The clipboard's image as PNG, if it holds one. */
export async function readClipboardImage(): Promise<Uint8Array | undefined> {
  if (system.readImage) {
    const image = system.readImage();
    return image.isEmpty() ? undefined : image.toPNG();
  }
  const item = (await system.read()).find(({ types }) => types.includes('image/png'));
  return item && new Uint8Array(await (await item.getType('image/png')).arrayBuffer());
}
