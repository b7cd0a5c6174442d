import { isDeepStrictEqual } from 'node:util';
import { JSONParser } from '@streamparser/json';
import { readJsonValues } from '../../electron/json/reader';
import type { Figure, Measure } from '../measure';
import { interleave, megabytesPerSecond, millisecondsOf, readingOf } from '../rig/statistics';

const REQUESTS = 30_000;
const CHUNK_BYTES = 64 * 1024;

/** What the control socket sees: layouts, which are mostly keys and numbers, and text with escapes and accents. */
function requestAt(id: number): object {
  const leaf = (pane: number): object => ({ width: 60, height: 36, x: pane * 61, y: 0, pane: id + pane });
  const layout = { width: 121, height: 36, x: 0, y: 0, horizontal: [leaf(0), leaf(1)] };
  const text = `printf "%s\\n" 'naïve 日本語 ${id}' | grep --color=always -n résumé\r\x1b[A`;
  return id % 2 === 0
    ? { jsonrpc: '2.0', id, method: 'layout.apply', params: { window: id % 7, layout } }
    : { jsonrpc: '2.0', id, method: 'pane.send', params: { pane: id % 97, text, history: true, scale: id / 8 } };
}

type Reader = (chunks: Buffer[]) => unknown;

/** Each of these turns the same bytes into the same value. */
const READERS = {
  async Mullion(chunks) {
    for await (const value of readJsonValues(chunks)) return value;
    throw new Error('the reader found no value');
  },
  '@streamparser/json'(chunks) {
    const parser = new JSONParser({ paths: ['$'] });
    let root: unknown;
    parser.onValue = ({ value }) => void (root = value);
    for (const chunk of chunks) parser.write(chunk);
    return root;
  },
  'JSON.parse': (chunks): unknown => JSON.parse(Buffer.concat(chunks).toString()),
} satisfies Record<string, Reader>;

export const json: Measure = {
  name: 'json',
  async run({ rounds }) {
    const requests = Array.from({ length: REQUESTS }, (_, id) => requestAt(id));
    const bytes = Buffer.from(JSON.stringify(requests));
    const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) =>
      bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
    );
    for (const [name, read] of Object.entries<Reader>(READERS)) {
      if (!isDeepStrictEqual(await read(chunks), requests)) throw new Error(`${name} read another value`);
    }
    const rateOf = (read: Reader) => async (): Promise<number> =>
      megabytesPerSecond(bytes.length, await millisecondsOf(() => Promise.resolve(read(chunks))));
    const rates = await interleave(rounds, {
      Mullion: rateOf(READERS.Mullion),
      '@streamparser/json': rateOf(READERS['@streamparser/json']),
      'JSON.parse': rateOf(READERS['JSON.parse']),
    });
    const against = (label: keyof typeof rates): Figure => ({
      title: 'Reading JSON into values',
      unit: 'MB/s',
      ours: readingOf('Mullion', rates.Mullion),
      against: readingOf(label, rates[label]),
    });
    return [{ ...against('@streamparser/json'), target: ['≥', 1] }, against('JSON.parse')];
  },
};
