import { signal } from '@preact/signals';
import type { ImageAddon } from '@xterm/addon-image';
import type { IBuffer, IMarker, Terminal } from '@xterm/xterm';
import { rowText } from '../terminal/buffer-text';

const MAX_IMAGES = 20;
/** How far above an image the text that it belongs to may be. */
const LANDMARK_ROWS = 50;

interface KeptImage {
  marker: IMarker;
  x: number;
  canvas: HTMLCanvasElement;
  /** The text of its first row. Once that changes, something has been drawn over it. */
  rowText: string;
}

/** The nearest text above a row, and how many rows above it is. */
function landmarkOf(buffer: IBuffer, row: number): { text: string; distance: number } | undefined {
  for (let distance = 1; distance <= Math.min(row, LANDMARK_ROWS); distance++) {
    const text = rowText(buffer, row - distance);
    if (text !== '') return { text, distance };
  }
  return undefined;
}

/** tmux keeps no sixel or iTerm2 image, so a snapshot wipes them. They are copied first, and put back by their text. */
export class KeptImages {
  readonly images = signal<KeptImage[]>([]);
  private starts: { marker: IMarker; x: number }[] = [];
  private addon: ImageAddon | undefined;

  constructor(private readonly terminal: Terminal) {}

  /** Call after loading the addon: the newest handler runs first, while the cursor is still at the image's corner. */
  follow(addon: ImageAddon): void {
    const { terminal } = this;
    this.addon = addon;
    const note = (): boolean => {
      const { type, cursorX: x } = terminal.buffer.active;
      if (type === 'normal' && this.starts.push({ marker: terminal.registerMarker(0), x }) > MAX_IMAGES)
        this.starts.shift()?.marker.dispose();
      return false;
    };
    terminal.parser.registerDcsHandler({ final: 'q' }, note);
    terminal.parser.registerOscHandler(1337, note);
  }

  /** Those that still belong where they are. */
  get intact(): KeptImage[] {
    const { active } = this.terminal.buffer;
    return this.images.value.filter(
      (image) =>
        active.type === 'normal' && !image.marker.isDisposed && rowText(active, image.marker.line) === image.rowText,
    );
  }

  /** Call before a snapshot, and its result after. */
  remember(): () => void {
    const { active } = this.terminal.buffer;
    const fresh = this.starts.splice(0).flatMap((start) => {
      const canvas = start.marker.isDisposed ? undefined : this.addon?.getImageAtBufferCell(start.x, start.marker.line);
      return canvas ? { ...start, canvas } : [];
    });
    const kept = [...this.intact, ...fresh]
      .slice(-MAX_IMAGES)
      .map((image) => ({ image, row: image.marker.line, landmark: landmarkOf(active, image.marker.line) }));
    return () => {
      const buffer = this.terminal.buffer.active;
      this.images.value = kept.flatMap(({ image, row, landmark }) => {
        image.marker.dispose();
        const rows = Array.from({ length: buffer.type === 'normal' ? buffer.length : 0 }, (_, y) => y);
        const fitting = rows.filter((y) =>
          landmark ? rowText(buffer, y - landmark.distance) === landmark.text && y >= landmark.distance : y === row,
        );
        const [y] = fitting.sort((a, b) => Math.abs(a - row) - Math.abs(b - row));
        return y === undefined
          ? []
          : {
              ...image,
              marker: this.terminal.registerMarker(y - buffer.baseY - buffer.cursorY),
              rowText: rowText(buffer, y),
            };
      });
    };
  }
}
