import type { WindowState } from '../../../shared/model/actions';
import { leavesOf, type Box } from '../../../shared/model/layout';
import type { PaneInfo, SessionView } from '../../../shared/model/session';
import { unescapeName, versionAtLeast } from '../../../shared/text/tmux-text';
import { parseUnicodeVersion, UNICODE_FORMAT } from '../../../shared/text/unicode-versions';
import { Fields } from '../protocol/fields';
import { parseLayout } from '../protocol/layout-string';
import { parseId } from '../protocol/protocol';
import { freeText, type Command } from '../protocol/quote';

/** Windows named so hold a stand-in: they get no tab, and are not part of `windows_changed`. */
export const HIDDEN_WINDOW_PREFIX = 'mullion-popup-';

export interface ServerIdentity {
  /** Differs for a server that was started again on the same socket. */
  server: string;
  clientName: string;
  /** Empty once the client has lost its session. */
  clientPid: string;
}

export interface Listing extends SessionView {
  identity: ServerIdentity;
  hiddenWindows: { id: number; name: string }[];
  historyLimits: Map<number, number>;
  places: string;
}

const SESSION = new Fields({
  id: '#{session_id}',
  version: '#{version}',
  server: '#{pid}@#{start_time}',
  clientName: '#{client_name}',
  clientPid: '#{?#{==:#{client_session},},,#{client_pid}}',
  unicode: UNICODE_FORMAT,
  name: freeText('session_name'),
});

const WINDOW = new Fields({
  id: '#{window_id}',
  index: '#{window_index}',
  active: '#{window_active}',
  width: '#{window_width}',
  height: '#{window_height}',
  layout: '#{window_layout}',
  zoomed: '#{window_zoomed_flag}',
  broadcast: '#{synchronize-panes}',
  name: freeText('window_name'),
});

const STYLE_OPTIONS = '#{window-style} #{window-active-style} #{pane-border-style} #{pane-active-border-style}';
/** What tmux starts with, from 3.2 to 3.8. Nobody chose it, so the border keeps the theme's colours. */
const STOCK_BORDER =
  /^(default|fg=themelightgrey|#\{\?pane_in_mode,fg=yellow,.*fg=green\}\}|fg=#\{\?pane_modal_flag,theme.*)$/;

/** What can change about a pane or its window without a notification. */
export const PLACE_FORMAT =
  '#{pane_id} #{window_index} #{pane_left} #{pane_top} #{pane_width} #{pane_height} #{pane_dead} #{pane_z} ' +
  `#{synchronize-panes} #{pane-border-status} ${freeText(`#{pane_title} ${STYLE_OPTIONS}`)}`;

const PANE = new Fields({
  id: '#{pane_id}',
  window: '#{window_id}',
  index: '#{pane_index}',
  active: '#{pane_active}',
  x: '#{pane_left}',
  y: '#{pane_top}',
  width: '#{pane_width}',
  height: '#{pane_height}',
  z: '#{?pane_floating_flag,#{pane_z},}',
  dead: '#{pane_dead}',
  exitStatus: '#{pane_dead_status}',
  mode: '#{pane_mode}#{?#{e|>:#{pane_in_mode},1}, over another,}',
  historyLimit: '#{history_limit}',
  command: freeText('pane_current_command'),
  namesWindow: '#{automatic-rename}',
  border: '#{pane-border-status}',
  borderTitle: `#{?#{==:#{pane-border-status},off},,${freeText('pane-border-format', 'T;')}}`,
  textStyles: freeText('#{E:window-style}|#{?pane_active,#{E:window-active-style},}'),
  borderStyles: freeText(
    '#{?pane_active,#{E:pane-active-border-style}|#{pane-active-border-style},#{E:pane-border-style}|#{pane-border-style}}',
  ),
  place: PLACE_FORMAT,
  // tmux titles a pane with the host's name until a program says something better.
  title: `#{?#{==:#{pane_title},#{host}},,${freeText('pane_title')}}`,
});

type PaneRow = ReturnType<typeof PANE.parse>;

/** Sent as one line, so that the three replies describe one moment. */
export const LISTING_COMMANDS: Command[] = [
  ['display-message', '-p', SESSION.format],
  ['list-windows', '-F', WINDOW.format],
  ['list-panes', '-s', '-F', PANE.format],
];

function paneInfo(row: PaneRow, version: string): PaneInfo {
  const [border = '', borderOption = ''] = row.borderStyles.split('|');
  return {
    id: parseId(row.id),
    window: parseId(row.window),
    index: Number(row.index),
    // Some versions print a floating pane's negative offset as unsigned.
    x: Number(row.x) | 0,
    y: Number(row.y) | 0,
    width: Number(row.width),
    height: Number(row.height),
    title: versionAtLeast(version, 3, 7) ? unescapeName(row.title) : row.title,
    command: row.command,
    namesWindow: row.namesWindow === '1',
    borderTitle: row.borderTitle,
    borderPosition: row.border === 'top' || row.border === 'bottom' ? row.border : 'off',
    dead: row.dead === '1',
    exitStatus: row.exitStatus,
    mode: row.mode,
    styles: {
      text: row.textStyles.split('|').filter((style) => style !== '' && style !== 'default'),
      border: STOCK_BORDER.test(borderOption) ? '' : border,
    },
  };
}

function windowState(row: ReturnType<typeof WINDOW.parse>, panes: PaneRow[]): WindowState {
  const floatingIds = panes
    .filter((pane) => pane.z !== '')
    .sort((front, back) => Number(front.z) - Number(back.z))
    .map((pane) => parseId(pane.id));
  const { tree, floating } = parseLayout(row.layout, floatingIds);
  return {
    id: parseId(row.id),
    width: Number(row.width),
    height: Number(row.height),
    layout: tree,
    index: Number(row.index),
    name: unescapeName(row.name),
    active_pane: parseId(panes.find((pane) => pane.active === '1')?.id),
    zoomed: row.zoomed === '1',
    floating,
  };
}

/** The panes of a window that is linked into the session twice are listed twice. */
function uniqueById<Row extends { id: string }>(rows: Row[]): Row[] {
  return [...new Map(rows.map((row) => [row.id, row])).values()];
}

export function parseListing([sessionLines = [], windowLines = [], paneLines = []]: string[][]): Listing {
  const { id, version, unicode, name, ...identity } = SESSION.parse(sessionLines[0]);
  const windowRows = windowLines.map((line) => WINDOW.parse(line));
  const active = windowRows.find((row) => row.active === '1');
  const allPaneRows = paneLines.map((line) => PANE.parse(line));
  const isHidden = ({ name: windowName }: { name: string }): boolean => windowName.startsWith(HIDDEN_WINDOW_PREFIX);
  const hiddenWindows = windowRows.filter(isHidden);
  const paneRows = uniqueById(allPaneRows).filter((pane) => !hiddenWindows.some((row) => row.id === pane.window));
  const panesByWindow = new Map(windowRows.map((row): [string, PaneRow[]] => [row.id, []]));
  for (const pane of paneRows) panesByWindow.get(pane.window)?.push(pane);

  return {
    id: parseId(id),
    version,
    windows: windowRows.filter((row) => !isHidden(row)).map((row) => windowState(row, panesByWindow.get(row.id) ?? [])),
    details: {
      name: unescapeName(name),
      activeWindow: parseId(active?.id),
      activeIndex: Number(active?.index),
      broadcasting: windowRows.filter((row) => row.broadcast === '1').map((row) => parseId(row.id)),
      unicode: parseUnicodeVersion(unicode),
      panes: paneRows.map((row) => paneInfo(row, version)),
    },
    identity,
    places: allPaneRows.map(({ place }) => place).join(),
    hiddenWindows: hiddenWindows.map((row) => ({ id: parseId(row.id), name: row.name })),
    historyLimits: new Map(paneRows.map((row) => [parseId(row.id), Number(row.historyLimit)])),
  };
}

function paneBox({ width, height, x, y }: Box, border: PaneInfo['borderPosition'], windowHeight: number): Box {
  const titleAbove = border === 'top' && y === 0;
  const titleBelow = border === 'bottom' && y + height === windowHeight;
  return { width, height: Math.max(1, height - Number(titleAbove || titleBelow)), x, y: y + Number(titleAbove) };
}

/**
 * Applies a `%layout-change` that only moves and resizes panes, so that terminals have their new size before the
 * redraw that follows it. Anything more waits for the next listing.
 */
export function withLayout(listing: Listing, windowId: number, layout: string, visible: string): Listing {
  const old = listing.windows.find((window) => window.id === windowId);
  if (!old || old.floating.length > 0) return listing;
  const { tree, floating } = parseLayout(layout);
  if (floating.length > 0) return listing;
  const cells = new Map([tree, parseLayout(visible).tree].flatMap(leavesOf).map((leaf) => [leaf.pane, leaf]));
  const panes = listing.details.panes.map((pane) => {
    const cell = cells.get(pane.id);
    return cell ? { ...pane, ...paneBox(cell, pane.borderPosition, tree.height) } : pane;
  });

  const oldLeaves = leavesOf(old.layout);
  const samePanes = oldLeaves.length === cells.size && oldLeaves.every((leaf) => cells.has(leaf.pane));
  const moved = { width: tree.width, height: tree.height, layout: tree, zoomed: visible !== layout };
  const windows = samePanes
    ? listing.windows.map((window) => (window.id === windowId ? { ...window, ...moved } : window))
    : listing.windows;
  return { ...listing, windows, details: { ...listing.details, panes } };
}
