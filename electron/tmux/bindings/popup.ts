import { withoutStyles } from '../../../shared/tmux-styles';
import { versionAtLeast } from '../../../shared/tmux-text';
import { POPUP_PREFIX, type Listing } from '../listing';
import { parseId } from '../protocol';
import { newNonce, type CommandQueue } from '../queue';
import type { NativeCommand } from './context';

/** Without TMUX_PANE, the tmux commands in a popup act on the pane beneath it, as they do in tmux's own popups. */
const LAUNCHER = 'unset TMUX_PANE; [ $# -gt 1 ] && exec "$@"; exec "${SHELL:-/bin/sh}" ${1:+-c} ${1:+"$1"}';
/** tmux stops reading a pane as soon as its process ends. Its answer to a query shows that it has read it all. */
const AWAIT_READ = `stty -icanon -echo min 0 time 20; printf '\\033[5n'; dd bs=4 count=1 >/dev/null 2>&1`;

/** The trap leaves Ctrl-C to the command. */
const followedBy = (wait: string): string => `trap : INT QUIT; (${LAUNCHER}); status=$?; ${wait}; exit $status`;

/**
 * For a pane that remains after its command. tmux 3.2 announces the end, which scrolls the top row away, and it
 * crashes if the pane dies with output still queued for a control client.
 */
function lingeringLauncher(version: string): string {
  return versionAtLeast(version, 3, 3) ? followedBy(AWAIT_READ) : `echo; ${followedBy('sleep 1')}`;
}

function cells(size: string | undefined, whole: number): string {
  const wanted = size?.endsWith('%') ? (parseInt(size) * whole) / 100 : parseInt(size ?? '') || whole / 2;
  // tmux counts the border; the title bar needs a little more.
  return String(Math.max(1, Math.min(Math.round(wanted) - 2, whole - 4)));
}

/** tmux draws no popup for a control client. A window without a tab runs the command on the same host instead. */
export const displayPopup: NativeCommand = {
  aliases: ['popup'],
  valued: 'bcdehsStTwxy',
  async run(run, { flags, positional }, statement) {
    if (flags.has('C')) return;
    const [{ id, version, windows, details, identity }, title] = await Promise.all([
      run.listing(),
      run.expand(flags.get('T') ?? ''),
    ]);
    const { width = 80, height = 24 } = windows.find((window) => window.id === details.activeWindow) ?? {};
    const name = `${POPUP_PREFIX}${identity.clientPid}-${newNonce().slice(-6)}`;
    // With its session, because the command may switch to another.
    const target = ['-t', `$${id}:=${name}`];
    const flagWords = statement.slice(1, statement.length - positional.length).map((word) => word.text);
    const exitFlags = flagWords.filter((word) => /^-[BEkN]+$/.test(word)).join('');
    const remainOnExit = ['on', 'off'][exitFlags.split('E').length - 1] ?? 'failed';
    const environment = flagWords.flatMap((word, index) => (flagWords[index - 1] === '-e' ? ['-e', word] : []));
    const folder = flags.has('d') ? ['-c', flags.get('d')!] : [];
    const script = remainOnExit === 'off' ? LAUNCHER : lingeringLauncher(version);
    const command = ['/bin/sh', '-c', script, 'popup', ...positional.map((word) => word.text)];
    const creation = ['new-window', '-d', '-a', '-t', ':$', '-P', '-F', '#{pane_id}', '-n', name];

    try {
      const [pane] = await run.queue.run([
        [...creation, ...folder, ...environment, ...command],
        ['set-option', '-w', ...target, 'remain-on-exit', remainOnExit],
        ['set-option', '-wq', ...target, 'remain-on-exit-format', ''],
        ['set-option', '-w', ...target, 'allow-rename', 'off'],
        ['set-option', '-w', ...target, 'pane-border-status', 'off'],
        ['resize-window', ...target, '-x', cells(flags.get('w'), width), '-y', cells(flags.get('h'), height)],
      ]);
      await run.listing();
      await run.dialog({ kind: 'popup', title: withoutStyles(title), connection: run.connection, pane: parseId(pane) });
    } finally {
      run.queue.submit([['kill-window', ...target]]);
      run.published = run.listing().catch(() => undefined);
    }
  },
};

/** Closes the popups of clients that died while one was open. */
export async function closeOrphanedPopups(queue: CommandQueue, popups: Listing['popups']): Promise<void> {
  if (popups.length === 0) return;
  const clients = await queue.run([['list-clients', '-F', '#{client_pid}']]);
  for (const { id, name } of popups) {
    if (!clients.some((pid) => name.startsWith(`${POPUP_PREFIX}${pid}-`)))
      queue.submit([['kill-window', '-t', `@${id}`]]);
  }
}
