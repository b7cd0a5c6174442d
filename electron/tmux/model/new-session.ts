/**
 * What goes before and after a `new-session` command, so that the session's history covers the scrollback.
 * A pane takes `history-limit` when it is made, so the global option is raised and at once put back. The inner
 * group keeps a failure from skipping that.
 */
export function creationCommands(scrollback: number): [before: string, after: string] {
  // At its limit tmux drops a tenth of the history.
  const limit = Math.ceil(scrollback / 0.9) + 1;
  const current = '#{history-limit}';
  const raised = `#{?#{e|>:${current},${limit}},${current},${limit}}`;
  return [
    `set -gF @mullion-limit "${current}" ; set -gF history-limit "${raised}" ; if -F 1 {`,
    `; set -F history-limit "${current}" } ; set -gF history-limit "#{@mullion-limit}" ; set -gu @mullion-limit`,
  ];
}
