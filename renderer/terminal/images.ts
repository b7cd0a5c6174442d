import { ImageAddon } from '@xterm/addon-image';
import { Terminal } from '@xterm/xterm';
import { pause } from '../pause';
import type { Feed } from './feed';

const STORAGE_MEGABYTES = 32;
const DECODER_PATIENCE_MS = 2000;
const SMALLEST_SIXEL = '\x1bPq~\x1b\\';
/** A sequence that means nothing to any terminal. */
const HOLD = { id: { prefix: '=', intermediates: '!', final: 'z' }, bytes: '\x1b[=!z' };

let decoderIsCompiled: Promise<void> | undefined;

/** The first addon compiles the sixel decoder in the background, and says so only by no longer dropping images. */
async function compileDecoder(): Promise<void> {
  const [scratch, addon] = [new Terminal({ allowProposedApi: true }), new ImageAddon()];
  scratch.loadAddon(addon);
  for (const deadline = performance.now() + DECODER_PATIENCE_MS; performance.now() < deadline;) {
    await new Promise<void>((resolve) => scratch.write(SMALLEST_SIXEL, resolve));
    if (addon.storageUsage > 0) break;
  }
  await pause(0);
  scratch.dispose();
}

/** Output that is written after this waits until the terminal can show images, and until `onLoaded` has run. */
export function loadImageSupport(
  terminal: Terminal,
  feed: Feed,
  enableSizeReports: boolean,
  onLoaded: (addon: ImageAddon) => void,
): void {
  const hold = terminal.parser.registerCsiHandler(HOLD.id, async () => {
    await (decoderIsCompiled ??= compileDecoder());
    const addon = new ImageAddon({ storageLimit: STORAGE_MEGABYTES, enableSizeReports });
    terminal.loadAddon(addon);
    onLoaded(addon);
    // Each addon gets its own instance of the decoder, a task later.
    await pause(0);
    return true;
  });
  feed.write(HOLD.bytes, 'whole', () => hold.dispose());
}
