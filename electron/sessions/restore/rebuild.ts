import { setTimeout as delay } from 'node:timers/promises';
import { leafSpecs, type LayoutSpec } from '../../../shared/model/layout-spec';
import type { SavedSession, SavedTab } from '../../../shared/model/saved-session';
import type { GridSize } from '../../../shared/model/session';
import { quoteForShell } from '../../../shared/text/shell-quote';
import { errorMessage } from '../../../shared/text/text';
import { literalFormat } from '../../../shared/text/tmux-text';
import { sendPastMode } from '../../tmux/keys/input';
import { fitSpec, leastSize } from '../../tmux/model/arrange';
import { findTmuxProgram } from '../../tmux/protocol/host-jobs';
import { formatLayout } from '../../tmux/protocol/layout-string';
import { parseId } from '../../tmux/protocol/protocol';
import { newNonce, type CommandQueue } from '../../tmux/protocol/queue';
import type { Command } from '../../tmux/protocol/quote';
import type { TmuxBackend } from '../tmux/tmux-backend';

/** Out of the way of any saved index. */
const PLACEHOLDER_INDEX = 2_000_000;
const PROMPT_PATIENCE_MS = 3000;
const ROWS_PER_PANE = 3;
const CHARACTERS_PER_COMMAND = 8000;
const FOLDERS_PER_SCRIPT = 25;

export interface Rebuilt {
  /** By pane. They wait at their prompts. */
  commands: Map<number, string>;
  /** What is not as it was saved. */
  differences: string[];
}

const NEAREST_FOLDERS = String.raw`for d do
  case $d in "~"|"~/"*) d=$HOME${'$'}{d#?};; /*) ;; *) d=$HOME/$d;; esac; found=same
  until [ -d "$d" ]; do d=${'$'}{d%/*}; found=above; [ -n "$d" ] || d=$HOME; [ "$d" != "$HOME" ] || break; done
  echo $found $(printf %s "$d" | od -An -v -tx1 | tr -d ' \n')
done`;

/** By saved folder: that folder, or the nearest one above it that exists. */
async function findFolders(
  backend: TmuxBackend,
  wanted: string[],
  differences: string[],
): Promise<Map<string, string>> {
  const folders = new Map<string, string>();
  for (let start = 0; start < wanted.length; start += FOLDERS_PER_SCRIPT) {
    const part = wanted.slice(start, start + FOLDERS_PER_SCRIPT);
    (await backend.runScript(`set -- ${part.map(quoteForShell).join(' ')}\n${NEAREST_FOLDERS}`)).forEach(
      (line, index) => {
        const [found, hex = ''] = line.split(' ');
        folders.set(part[index]!, Buffer.from(hex, 'hex').toString());
        if (found === 'above')
          differences.push(`${part[index]} is missing, so its panes are in ${folders.get(part[index]!)}.`);
      },
    );
  }
  return folders;
}

/** The saved indexes, moved up if this server counts from a higher one. */
function indexesFor(tabs: SavedTab[], base: number): number[] {
  const shift = Math.max(0, base - Math.min(...tabs.map(({ index = base }) => index)));
  const taken = new Set<number>();
  return tabs.map(({ index }) => {
    let free = index === undefined ? base : index + shift;
    while (taken.has(free)) free++;
    taken.add(free);
    return free;
  });
}

/** The command for a pane that first prints its old text, dimmed, and then starts as any other pane does. */
function withOldText(queue: CommandQueue, text: string, serverPid: string): string[] {
  const name = newNonce();
  const marked = [
    ...`\x1b[2m${text.replace(/(?![\n\t])\p{Cc}/gu, '')}\n── the lines above are from before the restore ──\x1b[0m\n`,
  ];
  for (let at = 0; at < marked.length; at += CHARACTERS_PER_COMMAND) {
    queue.submit([['set-buffer', '-a', '-b', name, '--', marked.slice(at, at + CHARACTERS_PER_COMMAND).join('')]]);
  }
  const printing = `"$program" save-buffer -b ${name} - \\; delete-buffer -b ${name}; start=$("$program" show-options -Aqv default-command)`;
  return [
    '/bin/sh',
    '-c',
    `${findTmuxProgram(serverPid)}; ${printing}; [ -z "$start" ] || exec "$SHELL" -c "$start"; exec "$SHELL" -l`,
  ];
}

/**
 * The panes are cut from a window that is tall enough for all, and then put in their places at once.
 * @param newSize The size that tmux gives a new window. Resizing one is slow, so it is left alone if it can be.
 */
function tabCommands(
  tab: SavedTab,
  target: string,
  size: GridSize,
  newSize: { width: number; height: number },
  startOf: (leaf: LayoutSpec, position: number) => string[],
): Command[] {
  const leaves = leafSpecs(tab.layout);
  const on = (name: string, ...args: string[]): Command => [name, '-t', target, ...args];
  const resize = (cols: number, rows: number): Command => on('resize-window', '-x', String(cols), '-y', String(rows));
  const report = ['-P', '-F', '#{pane_id}'];
  const naming = tab.name && !tab.automatic_name ? ['-n', literalFormat(tab.name)] : [];
  const creating = on('new-window', '-d', ...report, ...naming, ...startOf(leaves[0]!, 0));
  if (leaves.length === 1) return [creating];
  const box = {
    x: 0,
    y: 0,
    width: Math.max(size.cols, leastSize(tab.layout, 'width')),
    height: Math.max(size.rows, leastSize(tab.layout, 'height')),
  };
  const rowsFrom = (position: number): number => (leaves.length - position) * ROWS_PER_PANE;
  const splitting = leaves
    .slice(1)
    .map((leaf, index) =>
      on('split-window', '-v', '-l', String(rowsFrom(index + 1)), ...report, ...startOf(leaf, index + 1)),
    );
  const arranging = on('select-layout', formatLayout(fitSpec(tab.layout, box, [...leaves.keys()])));
  const tallHeight = Math.max(box.height, rowsFrom(-1));
  if (newSize.width === box.width && newSize.height === box.height && tallHeight === box.height)
    return [creating, ...splitting, arranging];
  return [
    creating,
    resize(box.width, tallHeight),
    ...splitting,
    resize(box.width, box.height),
    arranging,
    on('set-option', '-wu', 'window-size'),
  ];
}

/** Typed any sooner, a command would show twice, or be thrown away by the shell's start. */
async function awaitPrompts(queue: CommandQueue, panes: number[]): Promise<void> {
  for (
    const deadline = performance.now() + PROMPT_PATIENCE_MS;
    panes.length > 0 && performance.now() < deadline;
    await delay(30)
  ) {
    const blank = await queue.run([['list-panes', '-s', '-F', '#{?cursor_x,,#{pane_id}}']]);
    if (!panes.some((pane) => blank.includes(`%${pane}`))) return;
  }
}

/** Fills a session that has just been made, and has only its first window, with the saved tabs. */
export async function rebuild(backend: TmuxBackend, saved: SavedSession, room: GridSize | undefined): Promise<Rebuilt> {
  const { queue } = backend;
  const {
    id,
    version,
    windows: [first],
    details,
    identity,
  } = await backend.listing();
  const differences =
    details.name === saved.name ? [] : [`The name “${saved.name}” is taken, so this is “${details.name}”.`];
  const wanted = saved.windows.flatMap(({ layout }) => leafSpecs(layout).flatMap(({ cwd }) => cwd ?? []));
  const [folders, [base]] = await Promise.all([
    findFolders(backend, [...new Set(wanted)], differences),
    queue.run([['display-message', '-p', '#{base-index}']]),
  ]);
  const indexes = indexesFor(saved.windows, Number(base));
  await queue.run([['move-window', '-s', `@${first!.id}`, '-t', `$${id}:${PLACEHOLDER_INDEX}`]]);

  const commands = new Map<number, string>();
  const building = saved.windows.map(async (tab, position) => {
    const { width = first!.width, height = first!.height } = tab.layout;
    const startOf = ({ cwd = '' }: LayoutSpec, leaf: number): string[] => [
      ...(folders.has(cwd) ? ['-c', literalFormat(folders.get(cwd)!)] : []),
      ...(tab.scrollback?.[leaf] ? withOldText(queue, tab.scrollback[leaf], String(parseInt(identity.server))) : []),
    ];
    const size = room ?? { cols: Math.ceil(Math.min(width, 1000)), rows: Math.ceil(Math.min(height, 1000)) };
    const panes = (await queue.run(tabCommands(tab, `$${id}:${indexes[position]}`, size, first!, startOf))).map(
      parseId,
    );
    // A control character would act as soon as it is typed.
    leafSpecs(tab.layout).forEach(
      ({ command }, leaf) =>
        command && commands.set(panes[leaf]!, command.replace(/\r?\n/g, '; ').replace(/\p{Cc}/gu, ' ')),
    );
    const active = ['-t', `%${panes[tab.active_pane ?? 0] ?? panes[0]}`];
    await queue.run([['select-pane', ...active], ...(tab.zoomed ? [['resize-pane', '-Z', ...active]] : [])]);
  });
  const results = await Promise.allSettled(building);
  results.forEach(
    (result, position) =>
      result.status === 'rejected' &&
      differences.push(`Tab ${indexes[position]} is not whole: ${errorMessage(result.reason)}.`),
  );
  const current =
    indexes[
      Math.max(
        0,
        saved.windows.findIndex(({ active }) => active),
      )
    ];
  // If no tab could be made, the first command fails, and the session keeps its one window.
  await queue.run([
    ['select-window', '-t', `$${id}:${current}`],
    ['kill-window', '-t', `@${first!.id}`],
  ]);
  await awaitPrompts(queue, [...commands.keys()]);
  await Promise.all([...commands].map(([pane, command]) => sendPastMode(queue, pane, command, version)));

  const { windows } = await backend.listing();
  if (saved.windows.some(({ index }) => index !== undefined && !windows.some((window) => window.index === index)))
    differences.push('The tabs have other numbers, because this server counts them differently.');
  const isSmaller = ({ layout }: SavedTab): boolean =>
    !!room && leafSpecs(layout).length > 1 && ((layout.width ?? 0) > room.cols || (layout.height ?? 0) > room.rows);
  if (saved.origin && saved.windows.some(isSmaller)) differences.push('The window is smaller, so the panes are too.');
  if (saved.origin && saved.origin.tmux_version !== version)
    differences.push(`It was saved from tmux ${saved.origin.tmux_version}, and this is ${version}.`);
  return { commands, differences };
}
