import { versionAtLeast } from '../../../shared/text/tmux-text';

/** Closes our client's popup or menu. */
export const CLOSE_OVERLAY = ['display-popu', '-C'];

/**
 * No format says whether a client has a popup, menu or prompt open. But tmux ignores a command that would open a second
 * one, before it looks at the arguments. These are shell conditions, with arguments that are wrong on purpose.
 * The names are cut short, to pass by our own aliases.
 */
export function overlayProbes(version: string, client: string): { overlay: string; prompt: string } {
  const overlay = versionAtLeast(version, 3, 8)
    ? `tmux display-popu -c ${client} -w none -b wrong 2>&1 | grep -q border`
    : `tmux display-pane -t ${client} -d none 2>/dev/null`;
  // On 3.2 no argument of a prompt can be wrong.
  const prompt = versionAtLeast(version, 3, 3) ? `tmux command-promp -t ${client} -T none 2>/dev/null` : 'false';
  return { overlay, prompt };
}
