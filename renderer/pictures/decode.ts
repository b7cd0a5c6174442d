import { safeSizeOf } from '../../shared/model/picture-size';
import type { PictureData } from '../../shared/model/pictures';

/** What a compressed PNG may unpack to. */
const MAX_FILE_BYTES = 64 * 1024 * 1024;

async function inflated(bytes: Uint8Array, most: number): Promise<Uint8Array> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, output) =>
      (size += chunk.length) > most ? output.error(new Error('It unpacks to too much')) : output.enqueue(chunk),
  });
  const stream = new Blob([new Uint8Array(bytes)])
    .stream()
    .pipeThrough(new DecompressionStream('deflate'))
    .pipeThrough(limit);
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export async function decodePicture({
  format,
  isCompressed,
  width,
  height,
  bytes: given,
}: PictureData): Promise<ImageBitmap> {
  const bytes = isCompressed
    ? await inflated(given, format === 'file' ? MAX_FILE_BYTES : width * height * format)
    : given;
  if (format === 'file') {
    if (!safeSizeOf(bytes)) throw new Error('It is no picture, or too large a one');
    return createImageBitmap(new Blob([new Uint8Array(bytes)]));
  }
  const pixels = new Uint8ClampedArray(width * height * 4).fill(255);
  if (format === 4) pixels.set(bytes.subarray(0, pixels.length));
  else for (let from = 0, to = 0; to < pixels.length; from++, to += to % 4 === 2 ? 2 : 1) pixels[to] = bytes[from] ?? 0;
  return createImageBitmap(new ImageData(pixels, width, height));
}
