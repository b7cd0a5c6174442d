import * as z from 'zod';

/** Where a tmux session lives. The keys are those of the `connect` method. */
export interface Target {
  ssh?: string;
  ssh_config?: string;
  socket_name?: string;
  socket_path?: string;
  /** Without it: the most recently used session, or a new one named `main`. */
  session?: string;
}

const word = z
  .string()
  .min(1)
  .max(1024)
  .regex(/^[^\x00-\x1f\x7f]*$/, 'must not hold control characters');

export const targetSchema = z
  .strictObject({
    ssh: word.regex(/^[^-]/, 'must not begin with "-"').optional(),
    ssh_config: word.optional(),
    socket_name: word.optional(),
    socket_path: word.optional(),
    session: word.optional(),
  })
  .refine((target) => target.socket_name === undefined || target.socket_path === undefined, {
    path: ['socket_path'],
    message: 'cannot be combined with socket_name',
  });

/** What a launch of the app asks for. */
export type Launch = { newWindow?: true } & (
  | { kind: 'restore' }
  | { kind: 'project'; file: string; target: Target }
  | { kind: 'tmux'; target: Target }
  | { kind: 'shell'; command: string[] }
);
