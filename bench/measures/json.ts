import { Tokenizer, TokenType } from '@streamparser/json';
import { Scanner } from '../../electron/json/scanner';
import type { Measure } from '../measure';
import { interleave, median, megabytesPerSecond } from '../rig/statistics';

const REQUESTS = 30_000;
const CHUNK_BYTES = 64 * 1024;
const PASSES_PER_ROUND = 3;

/** What the control socket sees: layouts, which are mostly keys and numbers, and text with escapes and accents. */
function requestAt(id: number): object {
  const leaf = (pane: number): object => ({ width: 60, height: 36, x: pane * 61, y: 0, pane: id + pane });
  const layout = { width: 121, height: 36, x: 0, y: 0, horizontal: [leaf(0), leaf(1)] };
  const text = `printf "%s\\n" 'naïve 日本語 ${id}' | grep --color=always -n résumé\r\x1b[A`;
  return id % 2 === 0
    ? { jsonrpc: '2.0', id, method: 'layout.apply', params: { window: id % 7, layout } }
    : { jsonrpc: '2.0', id, method: 'pane.send', params: { pane: id % 97, text, history: true, scale: id / 8 } };
}

/** Each of these counts the objects, to prove that it read them all. */
function scan(chunks: Buffer[]): number {
  const scanner = new Scanner();
  let objects = 0;
  for (const chunk of chunks) {
    scanner.feedInput(chunk);
    for (let token = scanner.next(); token !== 'underrun'; token = scanner.next())
      if (token === 'object_end') objects++;
  }
  return objects;
}

function tokenize(chunks: Buffer[]): number {
  const tokenizer = new Tokenizer();
  let objects = 0;
  tokenizer.onToken = ({ token }) => {
    if (token === TokenType.RIGHT_BRACE) objects++;
  };
  for (const chunk of chunks) tokenizer.write(chunk);
  return objects;
}

export const json: Measure = {
  name: 'json',
  async run({ rounds }) {
    const bytes = Buffer.from(JSON.stringify(Array.from({ length: REQUESTS }, (_, id) => requestAt(id))));
    const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) =>
      bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
    );
    if (scan(chunks) !== tokenize(chunks)) throw new Error('the scanner and the tokenizer disagree');
    const rateOf = (read: typeof scan): number => {
      const startedAt = performance.now();
      read(chunks);
      return megabytesPerSecond(bytes.length, performance.now() - startedAt);
    };
    const rates = await interleave(rounds * PASSES_PER_ROUND, {
      ours: () => rateOf(scan),
      theirs: () => rateOf(tokenize),
    });
    return [
      {
        title: 'JSON scanner',
        unit: 'MB/s',
        ours: { label: 'Mullion', value: median(rates.ours) },
        against: { label: '@streamparser/json', value: median(rates.theirs) },
        target: ['≥', 2],
      },
    ];
  },
};
