import { ControlParser } from '../../electron/tmux/protocol/parser';
import type { Measure } from '../measure';
import { timeFloodInControlMode } from '../rig/control-reader';
import { FLOOD_BYTES } from '../rig/flood';
import { interleave, megabytesPerSecond, readingOf } from '../rig/statistics';

function timeParser(chunks: Buffer[]): number {
  let outputBytes = 0;
  const reader = new ControlParser((event) => {
    if (event.type === 'output') outputBytes += event.bytes.length;
  });
  const startedAt = performance.now();
  for (const chunk of chunks) reader.feed(chunk);
  const elapsedMs = performance.now() - startedAt;
  if (outputBytes < FLOOD_BYTES) throw new Error(`the parser found only ${outputBytes} bytes of output`);
  return elapsedMs;
}

export const parser: Measure = {
  name: 'parser',
  async run({ rig, rounds }) {
    const { recording: rates } = await interleave(rounds, {
      recording: async () => {
        const chunks: Buffer[] = [];
        const emitMs = await rig.withTmux((tmux) => timeFloodInControlMode(tmux, (chunk) => chunks.push(chunk)));
        const bytes = chunks.reduce((total, chunk) => total + chunk.length, 0);
        return { emitted: megabytesPerSecond(bytes, emitMs), parsed: megabytesPerSecond(bytes, timeParser(chunks)) };
      },
    });
    return [
      {
        title: 'Control-mode parser',
        unit: 'MB/s',
        ours: readingOf(
          'Mullion',
          rates.map(({ parsed }) => parsed),
        ),
        against: readingOf(
          'tmux emitting',
          rates.map(({ emitted }) => emitted),
        ),
        target: ['≥', 10],
      },
    ];
  },
};
