import type { WindowState } from '../../../../shared/model/actions';
import type { GridSize } from '../../../../shared/model/session';
import { sendBytes } from '../../../tmux/keys/input';
import { HIDDEN_WINDOW_PREFIX, type Listing } from '../../../tmux/model/listing';
import { parseId } from '../../../tmux/protocol/protocol';
import { TmuxError, type CommandQueue } from '../../../tmux/protocol/queue';
import type { Command } from '../../../tmux/protocol/quote';
import type { Viewer } from '../../../tmux/viewer';
import { spawnPty } from '../../../transport/pty';

/** A terminal on the session's host, for the stand-in to run in. */
export interface HostTerminal {
  /** The device, after which tmux names a client. */
  name: string;
  write(bytes: Uint8Array): void;
  resize(size: GridSize): void;
  /** While it is muted, its output is lost. */
  setMuted(isMuted: boolean): void;
  /** What must run before our client switches to another session. */
  moveTo(session: number): Command[];
  close(): void;
}

/** On this computer, a pty of our own adds nothing to the session. */
export function openOwnPty(script: string, size: GridSize, output: (bytes: Buffer) => void): HostTerminal {
  let muted = false;
  const listener = { data: (bytes: Buffer) => muted || output(bytes), exit: () => undefined };
  const pty = spawnPty(['/bin/sh', '-c', script], '/', size, listener);
  return {
    name: pty.device,
    write: (bytes) => pty.write(Buffer.from(bytes)),
    resize: (next) => pty.resize(next),
    setMuted: (isMuted) => (muted = isMuted),
    moveTo: () => [],
    close: () => pty.kill(),
  };
}

const WINDOW_OPTIONS = {
  'remain-on-exit': 'off',
  'allow-rename': 'off',
  'pane-border-status': 'off',
  'pane-scrollbars': 'off',
  'monitor-activity': 'off',
  'monitor-bell': 'off',
  'monitor-silence': '0',
  'window-status-format': '',
};
/** Far enough up to leave the index of the user's next window as it would be. */
const FIRST_INDEX = 10_000;

const resizing = (target: string, { cols, rows }: GridSize): Command => [
  ...['resize-window', '-t', target],
  ...['-x', String(cols), '-y', String(rows)],
];

/** Elsewhere the control link is all there is, and it carries the output of our session's panes alone. */
export function openHiddenWindow(
  viewer: Viewer,
  { id, identity: { clientPid } }: Listing,
  script: string,
  size: GridSize,
  output: (bytes: Buffer) => void,
): Promise<HostTerminal> {
  const { queue } = viewer;
  const place = (session: number): string => `$${session}:${FIRST_INDEX + (Number(clientPid) % FIRST_INDEX)}`;
  // It must not outlive a Mullion that was killed. tmux sizes the pty only after the script has started.
  const watchdog = `(while kill -0 ${Number(clientPid)} 2>/dev/null; do sleep 1; done; kill -HUP 0) &`;
  const command = ['/bin/sh', '-c', `${watchdog} stty rows ${size.rows} cols ${size.cols}; ${script}`];
  const naming = ['-n', HIDDEN_WINDOW_PREFIX + clientPid, '-P', '-F', '#{pane_id} #{window_id} #{pane_tty}'];
  const commands = [
    ['new-window', '-dk', '-t', place(id), ...naming, ...command],
    ...Object.entries(WINDOW_OPTIONS).map((option) => ['set-option', '-wq', '-t', place(id), ...option]),
    resizing(place(id), size),
  ];
  return new Promise((resolve, reject) =>
    queue.submit(commands, ({ blocks, error }) => {
      if (error !== undefined) return reject(new TmuxError(error));
      const [paneId, window = '', name = ''] = blocks[0]?.[0]?.split(' ') ?? [];
      const pane = parseId(paneId);
      viewer.taps.set(pane, output);
      resolve({
        name,
        write: (bytes) => void sendBytes(queue, pane, bytes).catch(() => undefined),
        resize: (next) => queue.submit([resizing(window, next)]),
        setMuted: (isMuted) => queue.submit([['refresh-client', '-A', `%${pane}:${isMuted ? 'pause' : 'continue'}`]]),
        moveTo: (session) => [['move-window', '-d', '-s', window, '-t', place(session)]],
        close() {
          viewer.taps.delete(pane);
          queue.submit([['kill-window', '-t', window]]);
        },
      });
    }),
  );
}

/** `next-window` from the last window lands on the hidden one, as does `previous-window` from the first. */
export async function stepPastHiddenWindow({ listing, queue }: Viewer): Promise<void> {
  if (!listing?.hiddenWindows.some(({ id }) => id === listing.details.activeWindow)) return;
  const cameFromFirst = '#{W:#{?window_last_flag,#{window_start_flag},}}';
  // By way of the window that it came from, so that this stays the last one.
  const to = (window: WindowState | undefined): string => `last-window ; select-window -t @${window?.id}`;
  await queue.run([['if-shell', '-F', cameFromFirst, to(listing.windows.at(-1)), to(listing.windows[0])]], 'nested');
}

/** Closes the hidden windows of clients that are gone. */
export async function closeOrphanedWindows(queue: CommandQueue, windows: Listing['hiddenWindows']): Promise<void> {
  if (windows.length === 0) return;
  const clients = await queue.run([['list-clients', '-F', '#{client_pid}']]);
  for (const { id, name } of windows) {
    const owner = /^\d*/.exec(name.slice(HIDDEN_WINDOW_PREFIX.length))![0];
    if (!clients.includes(owner)) queue.submit([['kill-window', '-t', `@${id}`]]);
  }
}
