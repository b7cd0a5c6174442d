import { imageDimensionsFromData } from 'image-dimensions';
import { isSafeSize } from './pictures';

/** Read from the header of a PNG, JPEG, GIF, WebP or AVIF file. Undefined for anything else, or anything too large. */
export function safeSizeOf(file: Uint8Array): { width: number; height: number } | undefined {
  try {
    const size = imageDimensionsFromData(file);
    return size && isSafeSize(size) ? size : undefined;
  } catch {
    return undefined;
  }
}
