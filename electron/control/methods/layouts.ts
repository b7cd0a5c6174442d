import { layoutSpecSchema } from '../../../shared/model/layout-spec';
import { applyLayout } from '../../tmux/model/arrange';
import type { Method } from '../dispatch';
import { asTmux, findWindow } from '../lookup';
import { connectionParams, idOrName, type Router } from './router';

const exportParams = connectionParams.extend({ window: idOrName });
const applyParams = exportParams.extend({ layout: layoutSpecSchema });

export function layoutMethods(router: Router): Record<string, Method> {
  return {
    'layout.export': router.method(exportParams, async (connection, { window }) => {
      const listing = await asTmux(connection).listing();
      return findWindow(listing, window).layout;
    }),

    'layout.apply': router.method(applyParams, async (connection, { window, layout }) => {
      const session = asTmux(connection);
      const listing = await session.listing();
      const { id } = findWindow(listing, window);
      const created = await applyLayout(session.queue, listing, id, layout);
      return { layout: findWindow(await session.listing(), id).layout, created };
    }),
  };
}
