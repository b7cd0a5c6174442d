import { homedir } from 'node:os';
import * as z from 'zod';
import { targetSchema } from '../../../shared/target';
import type { Connection } from '../../connection/connection';
import type { Registry } from '../../connection/registry';
import type { Method } from '../dispatch';
import { parseParams } from '../errors';
import { asTmux } from '../lookup';
import { connectionParams, type Router } from './router';

const MAX_ARGUMENTS = 9000;

const argument = z.string().regex(/^[^\0]*$/, 'must not hold NUL');
const runParams = connectionParams.extend({ args: z.array(argument).min(1).max(MAX_ARGUMENTS) });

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

export function connectionMethods(router: Router, registry: Registry): Record<string, Method> {
  return {
    state: () => ({ connections: registry.shown.map(describe) }),

    connect: (params) => {
      const connection = registry.connect(parseParams(targetSchema, params), homedir());
      return { connection: connection.link.id };
    },

    'tmux.run': router.method(runParams, async (connection, { args }) => ({
      lines: await asTmux(connection).tmux(args),
    })),
  };
}
