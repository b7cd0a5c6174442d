/** Where a tmux session lives. The keys are those of the `connect` method. */
export interface Target {
  ssh?: string;
  ssh_config?: string;
  socket_name?: string;
  socket_path?: string;
  /** Without it: the most recently used session, or a new one named `main`. */
  session?: string;
}

/** What a launch of the app asks for. */
export type Launch = { kind: 'restore' } | { kind: 'tmux'; target: Target } | { kind: 'shell'; command: string[] };
