import type { SessionEvent } from '../sessions/events';
import type { Registry } from '../sessions/registry';
import type { ControlServer } from './server';

/** Hands what the backends say to the subscribers. */
export function publishEvent(server: ControlServer, registry: Registry, event: SessionEvent): void {
  if (event.type === 'action') server.publish(event.connection, event.action);
  if (event.type !== 'output') return;
  const { raw, paint, gapless } = event.output;
  if (paint && paint.kind !== 'snapshot') return;
  // A plain shell has no snapshots, so any of its output may be a subscriber's first.
  const isStart = paint !== undefined || registry.get(event.connection)?.info.kind === 'shell';
  server.publish(
    event.connection,
    { event: 'pane_output', id: event.pane, data: raw },
    gapless ? 'opening' : isStart ? 'snapshot' : 'stream',
  );
}
