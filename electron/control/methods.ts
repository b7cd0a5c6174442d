import { homedir } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import * as z from 'zod';
import { buildKeymap, chordsFor, COMMAND_NAMES, COMMANDS, isCommandName } from '../../shared/commands';
import { targetSchema } from '../../shared/main-api';
import { planSchema } from '../../shared/plan';
import { encodeUtf8 } from '../../shared/text';
import { NotAttachedError, type Connection, type Surroundings } from '../connection/connection';
import type { Registry } from '../connection/registry';
import { TmuxConnection } from '../connection/tmux-connection';
import type { SettingsStore } from '../settings/store';
import { TmuxError } from '../tmux/queue';
import { applyPlan, LayoutRefused } from '../tmux/workspace';
import { ErrorCode, parseParams, RpcError } from './errors';
import type { ControlHost } from './host';
import { findConnection, findWindow, hasPane, unknownPane } from './lookup';
import type { SubscriptionFilter } from './subscription';

const id = z.int().nonnegative();
const idOrName = z.union([id, z.string()], 'expected an id or a name').optional();
const onConnection = z.strictObject({ connection: idOrName });
const onPane = onConnection.extend({ pane: id });
const textParams = onPane.extend({ text: z.string() });
const readParams = onPane.extend({ history: z.boolean().default(false) });
const runParams = onConnection.extend({
  args: z
    .array(z.string().regex(/^[^\0]*$/, 'must not hold NUL'))
    .min(1)
    .max(9000),
});
const commandParams = onConnection.extend({ name: z.string() });
const exportParams = onConnection.extend({ window: idOrName });
const applyParams = exportParams.extend({ layout: planSchema });

/** A script may call right after `connect` or a launch. */
const CONNECT_PATIENCE_MS = 15_000;
/** A command that opens a dialog lasts until the user answers; the script gets its reply sooner. */
const COMMAND_PATIENCE_MS = 1000;

function describe({ link, view }: Connection): object {
  const session = link.kind === 'tmux' ? view : undefined;
  return {
    id: link.id,
    state: link.state,
    host: link.host,
    session_id: session?.id ?? null,
    session_name: link.kind === 'tmux' ? link.name || null : null,
    tmux_version: session?.version ?? null,
    active_window: view?.details.activeWindow ?? null,
    windows: view?.windows ?? [],
    problem: link.problem ? [link.problem.title, link.problem.detail].filter(Boolean).join(': ') : null,
  };
}

function asTmux(connection: Connection): TmuxConnection {
  if (connection instanceof TmuxConnection) return connection;
  throw new RpcError(ErrorCode.NotAttached, `Connection ${connection.link.id} is a plain shell, not a tmux session`);
}

function classify(error: unknown): unknown {
  if (error instanceof TmuxError) return new RpcError(ErrorCode.TmuxFailed, error.message);
  if (error instanceof NotAttachedError) return new RpcError(ErrorCode.NotAttached, error.message);
  if (error instanceof LayoutRefused) return new RpcError(ErrorCode.Refused, error.message, { field: 'layout' });
  return error instanceof Error && error.constructor === Error ? new RpcError(ErrorCode.Refused, error.message) : error;
}

async function settled(connection: Connection): Promise<void> {
  const deadline = performance.now() + CONNECT_PATIENCE_MS;
  while (connection.link.state === 'connecting' && !connection.link.question && performance.now() < deadline)
    await delay(10);
}

/** The control socket's methods, as docs/api.md lists them. */
export function controlHost(registry: Registry, window: Surroundings['window'], settings: SettingsStore): ControlHost {
  /** Calls on one connection start in the order they came, even those that have to wait for it. */
  const turns = new WeakMap<Connection, Promise<void>>();

  function method<Params extends z.output<typeof onConnection> & { pane?: number }>(
    schema: z.ZodType<Params>,
    run: (connection: Connection, params: Params) => Promise<unknown>,
  ): (params: unknown) => Promise<unknown> {
    return async (unchecked) => {
      const params = parseParams(schema, unchecked);
      const connection = findConnection(registry, params.connection);
      const { pane } = params;
      const turn = (turns.get(connection) ?? Promise.resolve()).then(async () => {
        await settled(connection);
        // The pane may be so new that tmux has not announced it yet.
        if (pane === undefined || hasPane(connection, pane) || connection.link.state !== 'attached') return;
        await asTmux(connection)
          .listing()
          .catch(() => undefined);
      });
      turns.set(connection, turn);
      await turn;
      try {
        if (pane !== undefined && !hasPane(connection, pane)) throw unknownPane(pane);
        return await run(connection, params);
      } catch (error) {
        throw classify(error);
      }
    };
  }

  const methods = {
    state: () => ({ connections: registry.shown.map(describe) }),
    'pane.read': method(readParams, ({ link }, { pane, history }) =>
      window.ask('readPane', { connection: link.id, pane, history }),
    ),
    'pane.send': method(textParams, async (connection, { pane, text }) => {
      const sending = connection.send(pane, encodeUtf8(text));
      window.tell('typed', { connection: connection.link.id, pane, text: text.slice(0, 4096) });
      await sending;
      return {};
    }),
    'pane.paste': method(textParams, (connection, { pane, text }) => connection.paste(pane, text).then(() => ({}))),
    'tmux.run': method(runParams, async (connection, { args }) => ({ lines: await asTmux(connection).tmux(args) })),
    'command.list': () => {
      const keymap = buildKeymap(process.platform === 'darwin', settings.settings.keybindings);
      return {
        commands: COMMAND_NAMES.map((name) => ({ name, title: COMMANDS[name].title, keys: chordsFor(keymap, name) })),
      };
    },
    'command.run': method(commandParams, async ({ link }, { name, connection }) => {
      if (!isCommandName(name))
        throw new RpcError(ErrorCode.InvalidParams, `Invalid params: name: no command is called "${name}"`, {
          field: 'name',
        });
      if (connection !== undefined) window.tell('links', { links: registry.links, focus: link.id });
      await Promise.race([window.ask('command', name), delay(COMMAND_PATIENCE_MS)]);
      return {};
    }),
    connect: (params: unknown) => ({
      connection: registry.connect(parseParams(targetSchema, params), homedir()).link.id,
    }),
    'layout.export': method(
      exportParams,
      async (connection, params) => findWindow(await asTmux(connection).listing(), params.window).layout,
    ),
    'layout.apply': method(applyParams, async (connection, params) => {
      const session = asTmux(connection);
      const listing = await session.listing();
      const target = findWindow(listing, params.window);
      const created = await applyPlan(session.queue, listing, target.id, params.layout);
      return { layout: findWindow(await session.listing(), target.id).layout, created };
    }),
    'settings.get': () => ({ settings: settings.settings, problems: settings.problems }),
  };

  async function prepareSubscription({ connection, panes, output }: SubscriptionFilter): Promise<void> {
    const connections = connection === undefined ? registry.shown : [findConnection(registry, connection)];
    if (panes) await Promise.all(connections.map(settled));
    const attached = connections.filter(({ link }) => link.state === 'attached');
    await Promise.allSettled(
      attached.map(async (one) => panes?.every((pane) => hasPane(one, pane)) === false && asTmux(one).listing()),
    );
    const missing = panes?.find((pane) => !connections.some((one) => hasPane(one, pane)));
    if (missing !== undefined) throw unknownPane(missing, 'panes');
    if (!output) return;
    await Promise.all(
      connections.map((one) => one.snapshotFor(panes ?? one.view?.details.panes.map((pane) => pane.id) ?? [])),
    );
  }

  return {
    methods,
    prepareSubscription,
    subscriptionsChanged: () => registry.all.forEach((one) => one.surroundingsChanged()),
  };
}
