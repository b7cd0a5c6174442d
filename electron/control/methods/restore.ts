import * as z from 'zod';
import { targetSchema } from '../../../shared/model/target';
import type { Restorer } from '../../sessions/restore/restorer';
import { isEarlier } from '../../storage/saved-sessions';
import type { Method } from '../dispatch';
import { parseParams } from '../errors';
import { withCode } from './router';

const runParams = z.strictObject({ id: z.string(), target: targetSchema.optional() });

export function restoreMethods(restorer: Restorer): Record<string, Method> {
  return {
    async 'restore.list'() {
      const copies = (await restorer.list()).filter((copy) => copy.origin.state !== 'ended' && !isEarlier(copy));
      const sessions = copies.map(({ id, name, origin, windows }) => ({
        id,
        host: origin.target.ssh ?? null,
        name,
        saved_at: origin.saved_at,
        windows: windows.length,
      }));
      return { sessions };
    },
    async 'restore.run'(params) {
      const { id, target } = parseParams(runParams, params);
      try {
        return { connection: (await restorer.restore(id, target)).info.id };
      } catch (error) {
        throw withCode(error);
      }
    },
  };
}
