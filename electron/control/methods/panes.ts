import * as z from 'zod';
import { encodeUtf8 } from '../../../shared/text/text';
import type { Method } from '../dispatch';
import type { Screens } from '../host';
import { connectionParams, idSchema, type Router } from './router';

/** Local echo predicts no more than a line, so a long text need not cross to the window whole. */
const MAX_ECHOED_LENGTH = 4096;

const readParams = connectionParams.extend({
  pane: idSchema,
  history: z.boolean().default(false),
  styles: z.boolean().default(false),
});
const textParams = connectionParams.extend({ pane: idSchema, text: z.string() });

export function paneMethods(router: Router, screens: Screens): Record<string, Method> {
  return {
    'pane.read': router.method(readParams, ({ info }, { pane, history, styles }) =>
      screens.readPane({ connection: info.id, pane, history, styles }),
    ),

    'pane.send': router.method(textParams, async (connection, { pane, text }) => {
      const sending = connection.send(pane, encodeUtf8(text));
      screens.typed({ connection: connection.info.id, pane, text: text.slice(0, MAX_ECHOED_LENGTH) });
      await sending;
    }),

    'pane.paste': router.method(textParams, async (connection, { pane, text }) => {
      await connection.paste(pane, text);
    }),
  };
}
