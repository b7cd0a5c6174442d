import { existsSync, rmSync } from 'node:fs';
import type { TmuxServer } from '../../e2e/support/tmux-server';
import { waitFor } from '../../e2e/support/wait';
import { FLOOD_PEERS } from '../../scripts/setup/requirements.js';
import type { Figure, Measure } from '../measure';
import { GRID, PATIENCE_MS } from '../rig/conditions';
import type { ElectronWindow } from '../rig/electron-window';
import { type NativeName, withNativeTerminal } from '../rig/native-terminals';
import { familyOf, processorMsOf } from '../rig/processes';
import { ready } from '../rig/ready';
import type { Rig } from '../rig/rig';
import { interleave, readingOf } from '../rig/statistics';

const FRAMES = 90;
const FRAME_MS = 33;

/** Like a process monitor: every row changes in every frame. */
const MONITOR = String.raw`let frame = 0;
const row = (y) => Array.from({ length: ${GRID.cols / 12 - 1} }, (_, x) =>
  '\x1b[3' + (1 + x % 6) + 'm' + String((frame + 1) * (y + 7) * (x + 13) * 7919 % 1e7).padStart(12)).join('');
process.stdout.write('\x1b[?1049h');
const timer = setInterval(() => {
  process.stdout.write('\x1b[H' + Array.from({ length: ${GRID.rows} }, (_, y) => row(y)).join('\n'));
  if (++frame === ${FRAMES}) clearInterval(timer);
}, ${FRAME_MS});`;

const SCROLLING = String.raw`edit $VIMRUNTIME/filetype.vim
for i in range(${FRAMES}) | execute "normal! \<C-e>" | redraw | sleep ${FRAME_MS}m | endfor
quit!`;

const PROGRAMS: Record<string, (tmux: TmuxServer) => string> = {
  'a full-screen redraw': ({ home }) => `'${process.execPath}' ${home.write('monitor.js', MONITOR)}`,
  'scrolling in vim': ({ home }) => `vim --clean -n -R -S ${home.write('scroll.vim', SCROLLING)}`,
};

/** The X server counts, because it draws the text of xterm. */
async function costOfEach(rig: Rig, tmux: TmuxServer, terminal: number[]): Promise<number[]> {
  const server = Number(await tmux.format('#{pid}'));
  const pids = [...terminal, server, ...(rig.display.pid ? [rig.display.pid] : [])];
  const doneFile = tmux.home.resolve('done');
  const costs: number[] = [];
  for (const [title, command] of Object.entries(PROGRAMS)) {
    rmSync(doneFile, { force: true });
    const before = processorMsOf(pids);
    await tmux.typeLine(0, `${command(tmux)} && touch ${doneFile}`);
    await waitFor(`the end of ${title}`, () => existsSync(doneFile), PATIENCE_MS);
    costs.push(processorMsOf(pids) - before);
  }
  return costs;
}

export const redraw: Measure = {
  name: 'redraw',
  requirements: FLOOD_PEERS,
  async run({ rig, rounds }) {
    const inWindow = async (window: ElectronWindow, tmux: TmuxServer): Promise<number[]> => {
      await ready(window, tmux);
      return costOfEach(rig, tmux, window.processes());
    };
    const native = (name: NativeName) => (): Promise<number[]> =>
      rig.withTmux((tmux) => withNativeTerminal(name, tmux, (pid) => costOfEach(rig, tmux, familyOf(pid))));
    const { Mullion: ours, ...peers } = await interleave(rounds, {
      Mullion: () => rig.withTmux((tmux) => rig.withMullion(tmux, (window) => inWindow(window, tmux))),
      'bare Electron': () => rig.withTmux((tmux) => rig.withBare(tmux, (window) => inWindow(window, tmux))),
      Alacritty: native('alacritty'),
      xterm: native('xterm'),
      kitty: native('kitty'),
    });
    return Object.keys(PROGRAMS).flatMap((title, program) => {
      const costsIn = (turns: number[][]): number[] => turns.map((turn) => turn[program]!);
      return Object.entries(peers).map(([peer, turns]): Figure => ({
        title: `Processor time for ${title}`,
        unit: 'ms',
        ours: readingOf('Mullion', costsIn(ours)),
        against: readingOf(peer, costsIn(turns)),
      }));
    });
  },
};
