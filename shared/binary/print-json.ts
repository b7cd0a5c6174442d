import { decodeUtf8 } from '../text/text';
import { type BinaryDecoder, type Item, packedElements } from './decoder';

/** The calls of a streaming JSON writer, which this layer cannot import. */
export interface JsonSink {
  beginArray(): void;
  endArray(): void;
  beginObject(): void;
  endObject(): void;
  field(name: string): void;
  write(value: Uint8Array | number | bigint | boolean | null): void;
}

/** Prints the decoder's next value, item by item, without building it. */
export function printJson(decoder: BinaryDecoder, sink: JsonSink): void {
  const depth = decoder.depth;
  do {
    const isKey = decoder.expectsKey;
    const item = decoder.next();
    if (isKey && item.type !== 'object_end') sink.field(keyText(item));
    else printItem(item, sink);
  } while (decoder.depth > depth);
}

/** The encoding allows any scalar as a key, JSON only a string. */
function keyText(item: Item): string {
  if (item.type === 'bytes') return decodeUtf8(item.value);
  return 'value' in item ? String(item.value) : 'null';
}

function printItem(item: Item, sink: JsonSink): void {
  switch (item.type) {
    case 'array_begin':
      return sink.beginArray();
    case 'array_end':
      return sink.endArray();
    case 'object_begin':
      return sink.beginObject();
    case 'object_end':
      return sink.endObject();
    case 'null':
      return sink.write(null);
    case 'packed':
      sink.beginArray();
      for (const element of packedElements(item)) sink.write(element);
      return sink.endArray();
    default:
      return sink.write(item.value);
  }
}
