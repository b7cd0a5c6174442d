import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { runProgram, tmuxBinary } from '../../e2e/support/programs';
import { findProgram } from '../../scripts/lib/programs.js';
import { ensureRuntime } from '../../scripts/runtime/runtime.js';

const PEERS = { xterm: '-version', kitty: '--version', alacritty: '--version' };

export async function describeHardware(): Promise<string> {
  const system = /^PRETTY_NAME="(.*)"/m.exec(readFileSync('/etc/os-release', 'utf8'))?.[1] ?? 'Linux';
  const env = { ELECTRON_RUN_AS_NODE: '1' };
  const versions = [
    await runProgram(tmuxBinary(), ['-V']),
    `Electron ${await runProgram(await ensureRuntime(), ['-p', 'process.versions.electron'], { env })}`,
    `Node ${process.versions.node}`,
  ];
  for (const [name, flag] of Object.entries(PEERS)) {
    if (findProgram(name)) versions.push(`${name} ${/\d[\d.]*/.exec(await runProgram(name, [flag]))?.[0]}`);
  }
  const computer = `${availableParallelism()} cores of ${cpus()[0]?.model} and ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const display = process.env.MULLION_TEST_DISPLAY ? 'an X display' : 'Xvfb with no graphics card';
  return `Measured on ${computer}, under ${system}, on ${display}: ${versions.join(', ')}.`;
}
