import { effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PictureInfo } from '../../shared/model/pictures';
import { main } from '../bridge';
import { cell, pixelRatio } from '../state/appearance';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { decodePicture } from './decode';
import { placeholderRuns } from './placeholders';

/** Of decoded pictures, for one pane. Those in view are decoded until this is used up. */
const MAX_DECODED_PIXELS = 64_000_000;
/** Beyond this, pictures out of view are dropped, and decoded anew if they scroll back in. */
const KEPT_PIXELS = 4_000_000;

const shrunken = new WeakMap<ImageBitmap, ImageBitmap>();

/** Smooth shrinking is slow, so it is done once, and not for each row of each frame. */
function shrink(bitmap: ImageBitmap, width: number, height: number): ImageBitmap {
  const known = shrunken.get(bitmap);
  if (known?.width === width && known.height === height) return known;
  known?.close();
  const canvas = new OffscreenCanvas(width, height);
  Object.assign(canvas.getContext('2d')!, { imageSmoothingQuality: 'high' }).drawImage(bitmap, 0, 0, width, height);
  const result = canvas.transferToImageBitmap();
  shrunken.set(bitmap, result);
  return result;
}

/** Draws a pane's pictures over its terminal. */
class Painter {
  /** By serial. Null while it is decoded, or if it cannot be. */
  private readonly bitmaps = new Map<number, ImageBitmap | null>();
  private readonly decoded = signal(0);
  private decoding: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly terminal: PaneTerminal,
    private readonly canvas: HTMLCanvasElement,
  ) {}

  paint(): void {
    const { canvas, terminal } = this;
    const { xterm, pictures, keptImages } = terminal;
    const [width, height] = [cell.value.width * pixelRatio.value, cell.value.height * pixelRatio.value];
    void this.decoded.value;
    const runs = pictures.value.length > 0 ? placeholderRuns(xterm) : [];
    const images = keptImages.intact;
    // A canvas with nothing on it would still cost time in every frame.
    const size = runs.length + images.length > 0 ? xterm : { cols: 0, rows: 0 };
    Object.assign(canvas, { width: Math.round(size.cols * width), height: Math.round(size.rows * height) });
    canvas.style.width = `${canvas.width / pixelRatio.value}px`;
    const context = canvas.getContext('2d')!;
    context.fillStyle = xterm.options.theme?.background ?? '';
    for (const { canvas: image, x, marker } of images) {
      context.drawImage(
        image,
        x * width,
        (marker.line - xterm.buffer.active.viewportY) * height,
        image.width * pixelRatio.value,
        image.height * pixelRatio.value,
      );
    }
    const inView = new Set<number>();
    for (const { x, y, length, id, row, column } of runs) {
      const area = [
        Math.round(x * width),
        y * height,
        Math.round((x + length) * width) - Math.round(x * width),
        height,
      ] as const;
      context.fillRect(...area);
      const picture = pictures.value.find((candidate) => candidate.id === id);
      const placement = picture?.placements.at(-1);
      const bitmap = picture && placement && inView.add(picture.serial) && this.bitmapOf(picture);
      if (!bitmap) continue;
      const box = { width: placement.cols * width || Infinity, height: placement.rows * height || Infinity };
      const fitted = Math.min(box.width / bitmap.width, box.height / bitmap.height);
      const scale = fitted === Infinity ? 1 : fitted;
      const margin = (side: 'width' | 'height'): number =>
        box[side] === Infinity ? 0 : (box[side] - bitmap[side] * scale) / 2;
      context.save();
      context.beginPath();
      context.rect(...area);
      context.clip();
      const [drawnWidth, drawnHeight] = [Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale)];
      context.drawImage(
        scale < 1 ? shrink(bitmap, drawnWidth, drawnHeight) : bitmap,
        Math.round((x - column) * width + margin('width')),
        Math.round((y - row) * height + margin('height')),
        drawnWidth,
        drawnHeight,
      );
      context.restore();
    }
    const current = new Set(pictures.value.map(({ serial }) => serial));
    this.release((serial) => !current.has(serial) || (!inView.has(serial) && this.pixels > KEPT_PIXELS));
  }

  release(isUnwanted: (serial: number) => boolean): void {
    for (const [serial, bitmap] of this.bitmaps) {
      if (!isUnwanted(serial) || !this.bitmaps.delete(serial) || !bitmap) continue;
      shrunken.get(bitmap)?.close();
      bitmap.close();
    }
  }

  private get pixels(): number {
    return [...this.bitmaps.values()].reduce((sum, bitmap) => sum + (bitmap ? bitmap.width * bitmap.height : 0), 0);
  }

  private bitmapOf({ id, serial }: PictureInfo): ImageBitmap | null | undefined {
    if (this.bitmaps.has(serial)) return this.bitmaps.get(serial);
    this.bitmaps.set(serial, null);
    const decode = async (): Promise<void> => {
      const isAffordable = this.bitmaps.has(serial) && this.pixels < MAX_DECODED_PIXELS;
      const data = isAffordable && (await main.ask('pictureData', { ...this.terminal.address, id }));
      const bitmap = data && (await decodePicture(data));
      if (!bitmap) return;
      if (this.bitmaps.has(serial)) this.bitmaps.set(serial, bitmap);
      else bitmap.close();
      this.decoded.value++;
    };
    // A damaged picture leaves its cells empty.
    this.decoding = this.decoding.then(decode).catch(() => undefined);
    return null;
  }
}

function Canvas({ terminal }: { terminal: PaneTerminal }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const painter = new Painter(terminal, canvas.current!);
    const [stop, listener] = [effect(() => painter.paint()), terminal.xterm.onRender(() => painter.paint())];
    return () => {
      stop();
      listener.dispose();
      painter.release(() => true);
    };
  }, [terminal]);
  return <canvas class="pictures" ref={canvas} aria-hidden="true" />;
}

export function PictureLayer({ terminal }: { terminal: PaneTerminal }): JSX.Element | null {
  return terminal.pictures.value.length + terminal.keptImages.images.value.length > 0 ? (
    <Canvas terminal={terminal} />
  ) : null;
}
