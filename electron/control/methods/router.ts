import * as z from 'zod';
import { NotAttachedError, type Backend } from '../../sessions/backend';
import type { Registry } from '../../sessions/registry';
import { LayoutRefused } from '../../tmux/model/arrange';
import { TmuxError } from '../../tmux/protocol/queue';
import type { Method } from '../dispatch';
import { ErrorCode, parseParams, RpcError } from '../errors';
import { findConnection, hasPane, unknownPane } from '../lookup';
import { catchUp } from './catch-up';

export const idSchema = z.int().nonnegative();
export const idOrName = z.union([idSchema, z.string()], 'expected an id or a name').optional();
export const connectionParams = z.strictObject({ connection: idOrName });

type Addressed = z.output<typeof connectionParams> & { pane?: number };

export function withCode(error: unknown): unknown {
  if (error instanceof TmuxError) return new RpcError(ErrorCode.TmuxFailed, error.message);
  if (error instanceof NotAttachedError) return new RpcError(ErrorCode.NotAttached, error.message);
  if (error instanceof LayoutRefused) return new RpcError(ErrorCode.Refused, error.message, { field: 'layout' });
  // A plain Error is the app saying no. A TypeError or the like is a bug, and stays an internal error.
  const isRefusal = error instanceof Error && error.constructor === Error;
  return isRefusal ? new RpcError(ErrorCode.Refused, error.message) : error;
}

function checkPane(connection: Backend, pane: number): void {
  if (hasPane(connection, pane)) return;
  if (connection.view) throw unknownPane(pane);
  const { problem, state } = connection.info;
  throw new NotAttachedError(`The connection is not attached (${problem?.title ?? state})`);
}

/** Takes calls to the connection that they name. They start in the order they came, even if some have to wait. */
export class Router {
  private readonly lastTurns = new WeakMap<Backend, Promise<void>>();

  constructor(private readonly registry: Registry) {}

  /** `run` gets checked params, a connection that has had time to attach, and a `pane` that exists. */
  method<Params extends Addressed>(
    schema: z.ZodType<Params>,
    run: (connection: Backend, params: Params) => Promise<unknown>,
  ): Method {
    return async (unchecked) => {
      const params = parseParams(schema, unchecked);
      const connection = findConnection(this.registry, params.connection);
      const panes = params.pane === undefined ? [] : [params.pane];
      await this.takeTurn(connection, panes);
      try {
        for (const pane of panes) checkPane(connection, pane);
        return await run(connection, params);
      } catch (error) {
        throw withCode(error);
      }
    };
  }

  private takeTurn(connection: Backend, panes: number[]): Promise<void> {
    const previous = this.lastTurns.get(connection) ?? Promise.resolve();
    const turn = previous.then(() => catchUp(connection, panes));
    this.lastTurns.set(connection, turn);
    return turn;
  }
}
