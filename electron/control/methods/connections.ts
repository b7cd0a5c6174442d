import { homedir } from 'node:os';
import * as z from 'zod';
import { targetSchema } from '../../../shared/model/target';
import type { Backend } from '../../sessions/backend';
import type { Registry } from '../../sessions/registry';
import type { Method } from '../dispatch';
import { parseParams } from '../errors';
import type { Screens } from '../host';
import { asTmux } from '../lookup';
import { connectionParams, type Router } from './router';

const MAX_ARGUMENTS = 9000;

const argument = z.string().regex(/^[^\0]*$/, 'must not hold NUL');
const runParams = connectionParams.extend({ args: z.array(argument).min(1).max(MAX_ARGUMENTS) });

function describe({ info, view }: Backend): object {
  const session = info.kind === 'tmux' ? view : undefined;
  return {
    id: info.id,
    state: info.state,
    host: info.host,
    session_id: session?.id ?? null,
    session_name: info.kind === 'tmux' ? info.name || null : null,
    tmux_version: session?.version ?? null,
    active_window: view?.details.activeWindow ?? null,
    windows: view?.windows ?? [],
    problem: info.problem ? [info.problem.title, info.problem.detail].filter(Boolean).join(': ') : null,
  };
}

export function connectionMethods(router: Router, registry: Registry, screens: Screens): Record<string, Method> {
  return {
    state: () => ({ connections: registry.shown.map(describe), app_windows: screens.describe() }),

    connect: (params) => {
      const connection = registry.connect(parseParams(targetSchema, params), homedir());
      return { connection: connection.info.id };
    },

    'tmux.run': router.method(runParams, async (connection, { args }) => ({
      lines: await asTmux(connection).tmux(args),
    })),
  };
}
