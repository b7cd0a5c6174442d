import { setTimeout as delay } from 'node:timers/promises';
import type { GridSize } from '../../../../shared/model/session';
import { quoteForShell } from '../../../../shared/text/shell-quote';
import type { StandInScreen } from '../../../../shared/model/stand-in';
import { setting, unsetting, valueOf, VARIABLES, whileAdded } from '../../../tmux/keys/additions/gate';
import { Fields } from '../../../tmux/protocol/fields';
import { findTmuxProgram, type HostJobs } from '../../../tmux/protocol/host-jobs';
import type { Listing } from '../../../tmux/model/listing';
import { overlayProbes } from '../../../tmux/model/overlay-probe';
import { parseId } from '../../../tmux/protocol/protocol';
import { newNonce } from '../../../tmux/protocol/queue';
import { freeText } from '../../../tmux/protocol/quote';
import { statusRowCount } from '../../../tmux/model/status';
import type { Viewer } from '../../../tmux/viewer';
import { openHiddenWindow, openOwnPty, type HostTerminal } from './terminal';

export interface ClientHost {
  viewer: Viewer;
  jobs: HostJobs;
  /** The tmux that we started ourselves on this computer, if we did. */
  localProgram: string | undefined;
  size(): GridSize | undefined;
  opened(screen: StandInScreen): void;
  output(bytes: Uint8Array): void;
}

export interface Finding {
  /** Busy means that its commands have not all run yet. */
  state: 'overlay' | 'prompt' | 'busy' | 'idle';
  session: number;
  keyTable: string;
}

const FACTS = new Fields({
  session: '#{session_id}',
  lastSession: '#{S:#{?#{==:#{session_name},#{client_last_session}},#{session_id},}}',
  width: '#{window_width}',
  height: '#{window_height}',
  status: '#{status}',
  position: '#{status-position}',
  pid: '#{pid}',
  socket: freeText('socket_path'),
});
const CLIENT = new Fields({
  name: '#{client_name}',
  session: '#{session_id}',
  flags: '#{client_flags}',
  keyTable: freeText('client_key_table'),
});

const FEATURES = '256,RGB,overline,strikethrough,usstyle,cstyle';
const START_PATIENCE_MS = 5000;
/** The hook that reports the size does not run while another hook waits at the gate. */
const SIZE_PATIENCE_MS = 300;
const POLL_MS = 5;
/**
 * Keys that come within a millisecond are a paste to tmux, and a key that comes before the last one's menu has opened
 * misses it. The server times the gap, so that neither a busy server nor a slow link can shorten it.
 */
const KEY_GAP = ['run-shell', '-d', '0.006'];
const MOUSE_REPORT = '\x1b[<';
/** More than this in one period is a flood, which is then drawn once a period. */
const FLOOD = { bytes: 256 * 1024, periodMs: 250 };
/** Ends an escape sequence that lost its rest. */
const CANCEL = Uint8Array.of(0x18);

function attachScript(facts: ReturnType<typeof FACTS.parse>, owner: string, program: string | undefined): string {
  const words = (...command: string[]): string => command.map(quoteForShell).join(' ');
  const finding =
    program === undefined
      ? findTmuxProgram(String(Number(facts.pid)))
      : `program=${program.startsWith('~/') ? `~/${quoteForShell(program.slice(2))}` : quoteForShell(program)}`;
  const tmux = `"$program" -u -S ${quoteForShell(facts.socket)}`;
  // By way of our last session, so that `switch-client -l` leads to the same one.
  const { session, lastSession } = facts;
  const commands = [
    `set-environment -gh ${VARIABLES.standIn} "$(tty)"`,
    words(...unsetting('leaving')),
    words(...setting('typist', owner)),
    words('attach-session', '-E', '-f', 'ignore-size', '-t', lastSession || session),
    ...(lastSession ? [words('switch-client', '-E', '-t', session)] : []),
  ];
  // We hang up on it, so it ends well only if it was told to detach, and that was meant for us.
  const detach = `${tmux} ${words('detach-client', '-t', owner)}`;
  return `${finding}; unset TMUX TMUX_PANE; ${tmux} -T ${FEATURES} ${commands.join(' \\; ')} && ${detach}`;
}

/** One run of an ordinary tmux client, attached to our session. */
export class StandInClient {
  private terminal!: HostTerminal;
  private screen!: StandInScreen;
  private typing: Promise<unknown> = Promise.resolve();
  private meter = { since: 0, bytes: 0 };
  private muteTimer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly host: ClientHost,
    private readonly listing: Listing,
  ) {}

  static async start(host: ClientHost, listing: Listing): Promise<StandInClient> {
    const client = new StandInClient(host, listing);
    const { viewer, localProgram } = host;
    const facts = await client.measure([unsetting('sized')]);
    const script = attachScript(facts, listing.identity.clientName, localProgram);
    const output = (bytes: Buffer): void => client.received(bytes);
    host.opened(client.screen);
    client.terminal = await (localProgram === undefined
      ? openHiddenWindow(viewer, { ...listing, id: parseId(facts.session) }, script, client.screen, output)
      : openOwnPty(script, client.screen, output));
    try {
      await client.awaitAttach();
      return client;
    } catch (error) {
      client.close();
      throw error;
    }
  }

  get name(): string {
    return this.terminal.name;
  }

  type(bytes: Uint8Array): void {
    const { viewer, localProgram } = this.host;
    this.typing = this.typing.then(() => {
      this.terminal.write(bytes);
      if (Buffer.from(bytes.subarray(0, MOUSE_REPORT.length)).toString() === MOUSE_REPORT) return undefined;
      const gap = viewer.queue.run([KEY_GAP], 'nested').catch(() => undefined);
      // A hidden window gets its keys through the same queue, so they stay behind the gap without our waiting.
      return localProgram === undefined ? undefined : gap;
    });
  }

  redraw(): void {
    this.host.opened(this.screen);
    this.host.viewer.queue.submit([['refresh-client', '-t', this.name]]);
  }

  async resize(): Promise<void> {
    const before = JSON.stringify(this.screen);
    await this.measure([]);
    if (JSON.stringify(this.screen) === before) return;
    this.host.opened(this.screen);
    this.terminal.resize(this.screen);
  }

  /** Brings whichever of the two clients is behind to the session of the other. */
  async join(session: number, follower: 'standIn' | 'owner'): Promise<void> {
    const which = follower === 'standIn' ? ['-E', '-c', this.name] : [];
    const switching = ['switch-client', ...which, '-t', `$${session}`];
    await this.host.viewer.queue.run([...this.terminal.moveTo(session), switching]);
    await this.resize();
    this.redraw();
  }

  /** What it is doing once all keys so far have reached it, or undefined if it has gone. */
  async examine(): Promise<Finding | undefined> {
    const { jobs, viewer } = this.host;
    const token = newNonce();
    const probes = overlayProbes(this.listing.version, quoteForShell(this.name));
    const report = (state: Finding['state']): string => whileAdded(setting('seen', `${token}-${state}`).join(' '));
    await this.typing;
    // A command in the background joins the end of the stand-in's own queue.
    const script =
      `if ${probes.overlay}; then tmux ${report('overlay')}; elif ${probes.prompt}; then tmux ${report('prompt')}; ` +
      `else ${this.passOnMessage()}; tmux run-shell -bC '${report('idle')}'; fi`;
    viewer.queue.submit(
      [['if-shell', '-F', `#{==:${valueOf('call')},passed}`, unsetting('call').join(' ')]],
      undefined,
      'nested',
    );
    await jobs.succeeds(script);
    const [[seen = ''], row] = await Promise.all([
      viewer.queue.run([['display-message', '-p', valueOf('seen')]]),
      this.row(),
    ]);
    if (!row || row.flags.includes('suspended')) return undefined;
    const state = seen.startsWith(token) ? (seen.slice(token.length + 1) as Finding['state']) : 'busy';
    return { state, session: parseId(row.session), keyTable: row.keyTable };
  }

  /** Whether its overlay is a menu. Only tmux's log of commands tells. */
  showsMenu(): Promise<boolean> {
    const opened = `$3 == "command:" && $4 ~ /^display-(menu|popup)$/ && !/-w none/`;
    return this.host.jobs.succeeds(`tmux show-messages | awk '${opened} { print $4; exit }' | grep -q menu`);
  }

  close(): void {
    clearTimeout(this.muteTimer);
    this.terminal.close();
  }

  /** Its status line is not on show, so the newest message there since the last time goes to us. */
  private passOnMessage(): string {
    const mark = whileAdded(setting('seen', 'reading').join(' '));
    const search =
      `/${VARIABLES.standIn} [^ ]*$/ || (/${VARIABLES.seen} reading$/ && ++marks == 2) { exit } ` +
      '$2 == name && $3 == "message:" { print substr($0, index($0, "message: ") + 9); exit }';
    const store = `set-environment -gh ${VARIABLES.message} ${quoteForShell(this.listing.identity.clientName)}" $said "`;
    const said = `tmux ${mark} \\; show-messages | awk -v name=${quoteForShell(this.name)} '${search}'`;
    return `said=$(${said}); [ -z "$said" ] || tmux ${store}`;
  }

  private async measure(first: string[][]): Promise<ReturnType<typeof FACTS.parse>> {
    const facts = FACTS.parse(
      (await this.host.viewer.queue.run([...first, ['display-message', '-p', FACTS.format]]))[0],
    );
    const { cols, rows } = this.host.size() ?? { cols: Number(facts.width), rows: Number(facts.height) };
    const statusRows = statusRowCount(facts.status);
    this.screen = { cols, rows: rows + statusRows, statusRows, statusOnTop: facts.position === 'top' };
    return facts;
  }

  private async row(): Promise<ReturnType<typeof CLIENT.parse> | undefined> {
    const lines = await this.host.viewer.queue.run([['list-clients', '-F', CLIENT.format]]);
    return lines.map((line) => CLIENT.parse(line)).find(({ name }) => name === this.name);
  }

  /** A client sends its size once more just after attaching, and that would close a menu. */
  private async awaitAttach(): Promise<void> {
    let deadline = performance.now() + START_PATIENCE_MS;
    let isAttached = false;
    while (performance.now() < deadline) {
      const sizing = this.host.viewer.queue.run([['display-message', '-p', valueOf('sized')]]);
      const [[sized], row] = await Promise.all([sizing, this.row()]);
      if (row && sized === this.name) return;
      if (row && !isAttached) deadline = performance.now() + SIZE_PATIENCE_MS;
      isAttached = row !== undefined;
      await delay(POLL_MS);
    }
    if (!isAttached) throw new Error('a second tmux client did not attach');
  }

  private received(bytes: Buffer): void {
    const now = performance.now();
    if (now - this.meter.since > FLOOD.periodMs) this.meter = { since: now, bytes: 0 };
    this.meter.bytes += bytes.length;
    this.host.output(bytes);
    if (this.meter.bytes <= FLOOD.bytes || this.muteTimer) return;
    this.terminal.setMuted(true);
    this.muteTimer = setTimeout(() => {
      this.muteTimer = undefined;
      this.terminal.setMuted(false);
      this.host.output(CANCEL);
      this.redraw();
    }, FLOOD.periodMs);
  }
}
