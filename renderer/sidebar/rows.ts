import type { PaneFacts, ServerFacts, SessionFacts, Whereabouts } from '../../shared/model/overview';

export interface SidebarRow {
  key: string;
  kind: 'host' | 'session' | 'tab' | 'pane';
  level: number;
  label: string;
  /** A tab's number. */
  index?: number;
  server: ServerFacts;
  /** A host has none. */
  place?: Whereabouts;
  /** All the panes in it. */
  panes: PaneFacts[];
  children: SidebarRow[];
}

export const shortFolder = (cwd: string, home: string): string =>
  home !== '' && `${cwd}/`.startsWith(`${home}/`) ? `~${cwd.slice(home.length)}` : cwd;

function tabRows(server: ServerFacts, { session_id, connection, windows }: SessionFacts, level: number): SidebarRow[] {
  return windows.map(({ id, index, name, panes }) => {
    const key = `${server.via} ${session_id} ${index}`;
    const place = { via: server.via, session: session_id, connection, window: id };
    const paneRow = (pane: PaneFacts): SidebarRow => {
      return {
        key: `${key} ${pane.id}`,
        kind: 'pane',
        level: level + 1,
        label: pane.command ?? '',
        server,
        place: { ...place, pane: pane.id },
        panes: [pane],
        children: [],
      };
    };
    return {
      key,
      kind: 'tab',
      level,
      label: name,
      index: server.isShell ? undefined : index,
      server,
      place,
      panes,
      children: panes.length > 1 ? panes.map(paneRow) : [],
    };
  });
}

function sessionRows(server: ServerFacts): SidebarRow[] {
  return server.sessions.flatMap((session): SidebarRow[] => {
    if (server.isShell) return tabRows(server, session, 2);
    const children = tabRows(server, session, 3);
    const place = { via: server.via, session: session.session_id, connection: session.connection };
    return [
      {
        key: `${server.via} ${session.session_id}`,
        kind: 'session',
        level: 2,
        label: session.name,
        server,
        place,
        panes: children.flatMap(({ panes }) => panes),
        children,
      },
    ];
  });
}

/** Hosts, with their sessions and plain shells, and in those the tabs. A tab with one pane is one row. */
export function treeOf(servers: ServerFacts[]): SidebarRow[] {
  return [...new Set(servers.map(({ host }) => host))].map((host) => {
    const own = servers.filter((server) => server.host === host);
    const children = own.flatMap(sessionRows);
    const server = own.find(({ isShell }) => !isShell) ?? own[0]!;
    return {
      key: `host ${host}`,
      kind: 'host',
      level: 1,
      label: host ?? 'This computer',
      server,
      panes: children.flatMap(({ panes }) => panes),
      children,
    };
  });
}

function textOf({ label, children, panes: [pane], server }: SidebarRow): string {
  if (children.length > 0 || !pane) return label;
  return [
    label,
    pane.command,
    shortFolder(pane.cwd ?? '', server.home),
    pane.branch,
    pane.ports,
    pane.attention,
    pane.notice,
  ].join(' ');
}

/** The rows to show. Each word of the filter must be in a row or above it, and a filter opens what is folded. */
export function visibleRows(rows: SidebarRow[], words: string[], folded: ReadonlySet<string>): SidebarRow[] {
  return rows.flatMap((row) => {
    if (words.length === 0) return [row, ...(folded.has(row.key) ? [] : visibleRows(row.children, [], folded))];
    const text = textOf(row).toLowerCase();
    const missing = words.filter((word) => !text.includes(word));
    const below = visibleRows(row.children, missing, new Set());
    return missing.length === 0 || below.length > 0 ? [row, ...below] : [];
  });
}

export const matchesItself = (row: SidebarRow, words: string[]): boolean =>
  words.some((word) => textOf(row).toLowerCase().includes(word));
