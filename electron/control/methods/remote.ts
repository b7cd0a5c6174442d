import { isAbsolute } from 'node:path';
import * as z from 'zod';
import type { Transfers } from '../../sessions/transfers';
import type { Method } from '../dispatch';
import { connectionParams, idSchema, type Router } from './router';

const path = z.string().regex(/^[^\0]+$/, 'must be a path');
const localPath = path.refine(isAbsolute, 'must be an absolute path');
const putParams = connectionParams.extend({ pane: idSchema, path: localPath });
const getParams = connectionParams.extend({ pane: idSchema, path, to: localPath });
const portParams = connectionParams.extend({ port: z.int().min(1).max(65_535) });

export function remoteMethods(router: Router, transfers: Transfers): Record<string, Method> {
  return {
    'file.put': router.method(putParams, async (backend, params) => ({
      path: await transfers.put(backend, params.pane, params.path),
    })),
    'file.get': router.method(getParams, async (backend, params) => ({
      path: await transfers.get(backend, params.pane, params.path, params.to),
    })),
    'port.forward': router.method(portParams, async (backend, { port }) => ({
      local_port: (await backend.portForwards()?.open(port)) ?? port,
    })),
    'port.close': router.method(
      portParams,
      async (backend, { port }) => void (await backend.portForwards()?.close(port)),
    ),
    'port.list': router.method(connectionParams, async (backend) => ({
      ports: (await backend.portForwards()?.list()) ?? [],
    })),
  };
}
