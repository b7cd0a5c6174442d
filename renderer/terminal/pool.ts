import { untracked } from '@preact/signals';
import type { PaneAddress } from '../../shared/ipc/window-api';
import { main } from '../bridge';
import { settings } from '../state/appearance';
import { focused, sessionById, type Session } from '../state/sessions';
import { PaneTerminal } from './pane-terminal';

/** Beyond this many, the terminals out of sight that were used longest ago are dropped. */
const MAX_HIDDEN = 32;
const SWEEP_MS = 5000;

/** The terminals that exist. A pane gets one when it is first looked at, and keeps it through changes of layout. */
const terminals = new Map<string, PaneTerminal>();
const changedSessions = new Set<number>();
const keyOf = ({ connection, pane }: PaneAddress): string => `${connection}:${pane}`;

function terminalsOf(connection: number): PaneTerminal[] {
  return [...terminals.values()].filter(({ address }) => address.connection === connection);
}

function reportDemand(): void {
  for (const connection of changedSessions) {
    const all = terminalsOf(connection);
    const ids = (list: PaneTerminal[]): number[] => list.map(({ address }) => address.pane);
    main.tell('demand', { connection, loaded: ids(all), visible: ids(all.filter(({ isShown }) => isShown.peek())) });
  }
  changedSessions.clear();
}

function demandChanged(connection: number): void {
  if (changedSessions.size === 0) queueMicrotask(reportDemand);
  changedSessions.add(connection);
}

function unload(terminal: PaneTerminal): void {
  terminals.delete(keyOf(terminal.address));
  terminal.dispose();
  // At once: if the pane were loaded again before this is reported, it would get no snapshot.
  changedSessions.add(terminal.address.connection);
  reportDemand();
}

export function existingTerminal(address: PaneAddress): PaneTerminal | undefined {
  return terminals.get(keyOf(address));
}

export function loadTerminal(address: PaneAddress): PaneTerminal {
  const existing = existingTerminal(address);
  if (existing) {
    existing.lastUsedAt = performance.now();
    return existing;
  }
  const terminal = untracked(() => {
    const session = sessionById(address.connection);
    const pane = session?.panes.value.get(address.pane);
    if (!session || !pane) throw new Error(`Unknown pane: ${address.pane}`);
    return new PaneTerminal(session, pane.id, { cols: pane.width, rows: pane.height });
  });
  terminals.set(keyOf(address), terminal);
  demandChanged(address.connection);
  return terminal;
}

/** Shows a terminal inside `host` until the result is called. */
export function mountTerminal(terminal: PaneTerminal, host: HTMLElement): () => void {
  terminal.show(host);
  demandChanged(terminal.address.connection);
  return () => {
    if (terminal.element.parentElement !== host) return;
    terminal.element.remove();
    terminal.isShown.value = false;
    terminal.lastUsedAt = performance.now();
    demandChanged(terminal.address.connection);
  };
}

/** Gives terminals the sizes that tmux says, and drops those whose pane or connection is gone. */
export function syncTerminals(connection: number, session: Session | undefined): void {
  for (const terminal of terminalsOf(connection)) {
    const pane = session?.panes.peek().get(terminal.address.pane);
    if (pane) terminal.resize({ cols: pane.width, rows: pane.height });
    else unload(terminal);
  }
}

/** Drops the terminals whose tabs are in another desktop window, once both the panes and the places have been told. */
export function syncTerminalsSoon(): void {
  queueMicrotask(() => {
    for (const terminal of terminals.values()) {
      const { session, address } = terminal;
      if (!session.hasTab(session.panes.peek().get(address.pane)?.window)) unload(terminal);
    }
  });
}

export function activeTerminal(): PaneTerminal | undefined {
  const session = focused.value;
  const pane = session?.activePane.value;
  return session && pane && loadTerminal({ connection: session.id, pane: pane.id });
}

export function unloadIdleTerminals(): void {
  setInterval(() => {
    const limitMs = settings.value.unloadAfter * 1000 || Infinity;
    // Only what tmux can give back right now may be dropped.
    const hidden = [...terminals.values()]
      .filter(({ isShown, session }) => !isShown.value && session.info.value.state === 'attached')
      .sort((a, b) => b.lastUsedAt - a.lastUsedAt);
    hidden.forEach((terminal, rank) => {
      const idleMs = performance.now() - terminal.lastUsedAt;
      if (idleMs > limitMs || (rank >= MAX_HIDDEN && limitMs < Infinity && idleMs > SWEEP_MS)) unload(terminal);
    });
  }, SWEEP_MS);
}
