import { ImageAddon } from '@xterm/addon-image';
import type { Terminal } from '@xterm/xterm';

const STORAGE_MEGABYTES = 32;
const DECODER_PATIENCE_MS = 2000;
/** A sequence that means nothing to any terminal. */
const HOLD = { id: { prefix: '=', intermediates: '!', final: 'z' }, bytes: '\x1b[=!z' };

/** The addon compiles its sixel decoder in the background, and has no public way to say when it is done. */
async function decoderIsReady(addon: ImageAddon): Promise<boolean> {
  const sixel = (addon as { _handlers?: Map<string, { _dec?: object }> })._handlers?.get('sixel');
  const deadline = performance.now() + DECODER_PATIENCE_MS;
  while (sixel && !sixel._dec && performance.now() < deadline) await new Promise((resolve) => setTimeout(resolve, 2));
  return true;
}

/** Output that is written after this waits for the decoder, which would otherwise drop the first image. */
export function loadImageSupport(terminal: Terminal, enableSizeReports: boolean): void {
  const addon = new ImageAddon({ storageLimit: STORAGE_MEGABYTES, enableSizeReports });
  terminal.loadAddon(addon);
  const hold = terminal.parser.registerCsiHandler(HOLD.id, () => decoderIsReady(addon));
  terminal.write(HOLD.bytes, () => hold.dispose());
}
