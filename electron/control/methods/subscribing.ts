import type { Backend } from '../../sessions/backend';
import type { Registry } from '../../sessions/registry';
import { findConnection, hasPane, unknownPane } from '../lookup';
import type { SubscriptionFilter } from '../subscription';
import { catchUp } from './catch-up';

const panesOf = ({ view }: Backend): number[] => view?.details.panes.map(({ id }) => id) ?? [];

/** Checks what a filter names, and starts each pane's output with a snapshot. */
export async function prepareSubscription(registry: Registry, filter: SubscriptionFilter): Promise<void> {
  const { panes } = filter;
  const connections = filter.connection === undefined ? registry.shown : [findConnection(registry, filter.connection)];
  if (panes) {
    await Promise.all(connections.map((connection) => catchUp(connection, panes)));
    const missing = panes.find((pane) => !connections.some((connection) => hasPane(connection, pane)));
    if (missing !== undefined) throw unknownPane(missing, 'panes');
  }
  if (!filter.output) return;
  await Promise.all(connections.map((connection) => connection.snapshotFor(panes ?? panesOf(connection))));
}
