import { expect } from '@playwright/test';
import { leavesOf } from '../../shared/model/layout';
import type { StyledRun } from '../../shared/model/session';
import type { PaneContents } from '../../shared/ipc/window-api';
import type { App } from './app';
import type { TmuxServer } from './tmux-server';

type Style = Omit<StyledRun, 'text'>;

const PLAIN: Style = { fg: null, bg: null, attributes: [] };
// prettier-ignore
const ATTRIBUTES: Record<string, string> = {
  1: 'bold', 2: 'dim', 3: 'italic', 4: 'underline', 5: 'blink', 7: 'inverse', 8: 'invisible', 9: 'strikethrough',
  '4:2': 'underline', '4:3': 'underline', '4:4': 'underline', '4:5': 'underline', '5:3': 'overline',
};
const LINE_DRAWING = new Map([...'jklmnqtuvwx'].map((letter, index) => [letter, '┘┐┌└┼─├┤┴┬│'[index]]));
const WIDE = /^(\p{Emoji_Presentation}|\p{Script=Han}|\p{Script=Hangul}|.\ufe0f)/u;
const FACTS =
  '#{pane_width} #{pane_height} #{cursor_x} #{cursor_y} #{alternate_on} #{history_size} #{wrap_flag} #{history_limit}';

function applySgr(style: Style, sequence: string): Style {
  const [first, kind, ...values] = sequence.split(';');
  const hex = () => `#${values.map((value) => Number(value).toString(16).padStart(2, '0')).join('')}`;
  if (first === '58') return style;
  if (first === '38' || first === '48')
    return { ...style, [first === '38' ? 'fg' : 'bg']: kind === '5' ? Number(values[0]) : hex() };
  return sequence.split(';').reduce((current, code) => {
    const [, ground, digit] = /^(3|4|9|10)(\d)$/.exec(code) ?? [];
    const index = digit === '9' ? null : Number(digit) + (ground === '9' || ground === '10' ? 8 : 0);
    if (ground) return { ...current, [ground === '3' || ground === '9' ? 'fg' : 'bg']: index };
    if (code === '0') return PLAIN;
    return ATTRIBUTES[code] ? { ...current, attributes: [...current.attributes, ATTRIBUTES[code]] } : current;
  }, style);
}

/** Reads `capture-pane -e`. It shares no code with the app, so that it can disagree with it. */
function parseCapture(rows: string[]): (StyledRun & { isLink: boolean })[][] {
  let [style, isLineDrawing, isLink] = [PLAIN, false, false];
  return rows.map((row) =>
    [...row.matchAll(/\x1b\[([\d;:]*)m|\x1b\]8;[^;]*;(.*?)\x1b\\|[^]/gu)].flatMap(([token, sgr, link]) => {
      if (sgr !== undefined) style = applySgr(style, sgr);
      else if (link !== undefined) isLink = link !== '';
      else if (token === '\x0e' || token === '\x0f') isLineDrawing = token === '\x0e';
      else return [{ ...style, isLink, text: (isLineDrawing && LINE_DRAWING.get(token)) || token }];
      return [];
    }),
  );
}

/** Narrowing an alternate screen can cut a wide character in two. tmux captures it, but no terminal can show half. */
function withoutHalfCharacter<Cell extends StyledRun>(cells: Cell[], row: StyledRun[]): Cell[] {
  const textOf = (runs: StyledRun[]) => runs.map((run) => run.text).join('');
  const whole = textOf(row).slice(0, -1);
  const isCut =
    textOf(row).endsWith(' ') && textOf(cells).startsWith(whole) && WIDE.test(textOf(cells).slice(whole.length));
  return isCut ? cells.slice(0, [...whole].length) : cells;
}

/** A row as text with its styles spelled out. A blank shows only its background. */
function describeRow(runs: StyledRun[], length = Infinity): string {
  const cells = runs.flatMap((run) => [...run.text].map((text) => ({ ...run, text })));
  let described = '';
  let last = '';
  let shownLength = 0;
  cells.forEach(({ text, fg, bg, attributes }, index) => {
    const shown =
      text === ' '
        ? [index < length && bg !== null && `on ${bg}`]
        : [fg, bg !== null && `on ${bg}`, ...attributes.toSorted()];
    const style = shown.filter((part) => part !== null && part !== false).join(' ');
    described += (style === last ? '' : `«${style}»`) + text;
    last = style;
    if (style !== '' || text !== ' ') shownLength = described.length;
  });
  return described.slice(0, shownLength);
}

/** How a pane's terminal differs from tmux's copy: size, cursor, screen and history, with colours and attributes. */
async function differencesOfPane(app: App, tmux: TmuxServer, pane: number): Promise<string[]> {
  const target = ['-t', `%${pane}`];
  const [printed, mine] = await Promise.all([
    tmux.run('display-message', '-p', ...target, FACTS, ';', 'capture-pane', '-p', '-e', '-N', '-S', '-', ...target),
    app.call<PaneContents & { styles: StyledRun[][] }>('pane.read', { pane, history: true, styles: true }),
  ]);
  const [facts, ...rows] = printed.split('\n');
  const [cols, height, x, y, alternate, historySize, wraps, limit] = facts.split(' ').map(Number);
  const theirs = {
    cols,
    // A pane without a row to show keeps a screen of one.
    rows: Math.max(1, height),
    cursor: { x: Math.min(x, wraps ? cols : cols - 1), y },
    alternate: alternate === 1,
  };
  const differences = Object.entries(theirs).flatMap(([name, value]) => {
    const [expected, actual] = [value, mine[name as keyof typeof theirs]].map((side) => JSON.stringify(side));
    return expected === actual ? [] : [`%${pane} ${name}: tmux ${expected}, app ${actual}`];
  });
  // The app may still hold lines that tmux dropped at its limit, and lacks lines only when its scrollback is full.
  const { settings } = await app.call<{ settings: { scrollback: number } }>('settings.get');
  const extra = mine.history.length - historySize;
  if (
    (extra < 0 && mine.history.length < settings.scrollback) ||
    (extra > 0 && historySize < Math.floor(limit * 0.9))
  ) {
    return [...differences, `%${pane} history: tmux ${historySize} lines, app ${mine.history.length}`];
  }

  parseCapture(rows).forEach((captured, index) => {
    if (index + extra < 0) return;
    const cells = withoutHalfCharacter(captured, mine.styles[index + extra] ?? []);
    // xterm.js underlines a link, which tmux before 3.4 does not keep. Newer ones keep a tab as one.
    const isLinkRow = cells.some((cell) => cell.isLink) || /LINK/.test(cells.map((cell) => cell.text).join(''));
    const hasTab = cells.some((cell) => cell.text === '\t');
    const normalize = (runs: StyledRun[]) =>
      runs
        .map((run) => ({ ...run, attributes: run.attributes.filter((name) => !isLinkRow || name !== 'underline') }))
        .map((run) => (hasTab ? { ...run, text: run.text.replace(/\s/g, '') } : run));
    // Past the last cell that tmux reports, it does not say what colour an erase left.
    const [expected, actual] = [
      describeRow(normalize(cells)),
      describeRow(normalize(mine.styles[index + extra] ?? []), cells.length),
    ];
    if (expected === actual) return;
    const from = Math.max(0, [...expected, ''].findIndex((_, at) => expected[at] !== actual[at]) - 30);
    differences.push(
      `%${pane} row ${index - historySize}:\n  tmux ${expected.slice(from)}\n  app  ${actual.slice(from)}`,
    );
  });
  return differences.slice(0, 5);
}

export async function expectPaneMirrored(app: App, tmux: TmuxServer, pane: number): Promise<void> {
  await expect
    .poll(() => differencesOfPane(app, tmux, pane).catch((error: Error) => [error.message]), {
      intervals: [50, 100, 200],
    })
    .toEqual([]);
}

/** How the tabs and the panes on screen differ from tmux's windows and panes. */
export async function differencesOfLayout(app: App, tmux: TmuxServer, session: string): Promise<string[]> {
  const format = '#{window_id} #{window_active} #{window_zoomed_flag} #{window_width}';
  const windows = (await tmux.run('list-windows', '-t', session, '-F', format))
    .split('\n')
    .map((line) => line.slice(1).split(' ').map(Number));
  const [active, , zoomed, width] = windows.find(([, isActive]) => isActive)!;
  const panes = await tmux.panes(`@${active}`);
  const [{ windows: reported }] = await app.connections();
  const drawn = await app.page.evaluate((cols) => {
    const grid = document.querySelector('.grid')!.getBoundingClientRect();
    const cellWidth = grid.width / cols;
    return {
      tabs: [...document.querySelectorAll<HTMLElement>('[role=tab]')].map((tab) => [
        Number(tab.dataset.window),
        tab.ariaSelected === 'true',
      ]),
      panes: [...document.querySelectorAll<HTMLElement>('.grid .pane')].map((pane) => {
        const [box, screen, row] = [
          pane,
          pane.querySelector('.xterm-screen')!,
          pane.querySelector('.xterm-rows > div')!,
        ].map((part) => part.getBoundingClientRect());
        const [x, y] = [(box.x - grid.x) / cellWidth, (box.y - grid.y) / row.height].map(Math.round);
        const fits =
          Math.abs(screen.width - box.width) <= 1 && Math.abs(screen.height - (box.height || row.height)) <= 1;
        return [
          Number(pane.dataset.pane),
          x,
          y,
          Math.round(box.width / cellWidth),
          Math.round(box.height / row.height),
          pane.ariaCurrent === 'true',
          fits,
        ];
      }),
    };
  }, width);

  const shown = panes.filter((pane) => !zoomed || pane.active).sort((a, b) => a.id - b.id);
  const window = reported.find(({ id }) => id === active);
  const pairs = {
    tabs: [windows.map(([id]) => [id, id === active]), drawn.tabs],
    panes: [shown.map((pane) => [pane.id, pane.x, pane.y, pane.width, pane.height, pane.active, true]), drawn.panes],
    tree: [
      panes.map(({ id }) => id).sort(),
      window && [...leavesOf(window.layout), ...window.floating].map((leaf) => leaf.pane).sort(),
    ],
  };
  return Object.entries(pairs).flatMap(([name, sides]) => {
    const [expected, actual] = sides.map((side) => JSON.stringify(side));
    return expected === actual ? [] : [`${name}: tmux ${expected}, app ${actual}`];
  });
}

/** Waits until the window shows the session as tmux has it: the tabs, the splits, and what is in the panes on screen. */
export async function expectSessionMirrored(app: App, tmux: TmuxServer, session: string): Promise<void> {
  const differences = async () => {
    const panes = await tmux.panes(`${session}:`);
    return [
      await differencesOfLayout(app, tmux, session),
      ...(await Promise.all(panes.map(({ id }) => differencesOfPane(app, tmux, id)))),
    ].flat();
  };
  await expect
    .poll(() => differences().catch((error: Error) => [error.message]), { intervals: [50, 100, 200] })
    .toEqual([]);
}

export async function resizeWindow(app: App, width: number, height: number): Promise<void> {
  await app.electron.evaluate(
    ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(size.width, size.height),
    { width, height },
  );
  await app.page.waitForFunction((size) => innerWidth === size.width && innerHeight === size.height, { width, height });
}
