import { signal, type Signal } from '@preact/signals';
import type { Target } from '../../shared/model/target';
import { count } from '../../shared/text/text';
import { main } from '../bridge';
import { pause } from '../pause';
import { confirm, pickAndRun, showDialog, type Entry } from '../state/overlay';
import { openSessions, type Session } from '../state/sessions';
import { closeConnection } from './closing';
import { currentSession, perform, selectTab, type Handlers } from './context';
import { pickSavedSession } from './restore';

const LIST_PATIENCE_MS = 300;

function connectTo(target: Target, label: string, detail: string, chooseSession = false): Entry {
  return { label, detail, run: () => main.ask('connect', { target, chooseSession }) };
}

async function pickDestination(): Promise<void> {
  const { sessions: local, recent, hosts, sshConfig } = await main.ask('destinations', null);
  const isListed = ({ ssh, socket_name, socket_path, session }: Target): boolean =>
    !ssh && !socket_name && !socket_path && local.some(({ name }) => name === session);
  const overSsh = (host: string, detail: string): Entry =>
    connectTo({ ssh: host, ssh_config: sshConfig }, host, detail, true);
  await pickAndRun(
    'Connect to a session or a host',
    [
      ...local.map(({ name, windows }) =>
        connectTo({ session: name }, name, `this computer · ${count(windows, 'window')}`),
      ),
      ...recent
        .filter((target) => !isListed(target))
        .map((target) => {
          const detail = ['recent', target.socket_name ?? target.socket_path].filter(Boolean).join(' · ');
          return connectTo(target, [target.ssh, target.session].filter(Boolean).join(': '), detail);
        }),
      ...hosts.map((host) => overSsh(host, 'ssh host')),
      connectTo({}, 'New session on this computer…', '', true),
      { label: 'Plain shell', run: () => main.ask('openShell', null) },
    ],
    (query) => (/^[^\s-]\S*$/.test(query) ? { ...overSsh(query, ''), label: `ssh ${query}` } : undefined),
  );
}

/** The sessions on a connection's server, as entries that switch to them. */
async function sessionEntries(session: Session): Promise<Entry[]> {
  return (await main.ask('listSessions', { connection: session.id })).map(({ id, windows, name }) => ({
    label: [session.info.value.host, name].filter(Boolean).join(': '),
    detail: `session · ${count(windows, 'window')}`,
    run: () => Promise.all([selectTab(session, undefined), perform({ kind: 'switchSession', session: id }, session)]),
  }));
}

async function createSession(name: string): Promise<void> {
  await main.ask('newSession', { connection: currentSession().id, name });
}

/** The sessions of every server. A slow or silent one does not hold the list up: its entries join it later. */
export async function listSessions(): Promise<{ entries: Signal<Entry[]>; answered: Set<Session> }> {
  const attached = openSessions.value.filter(({ info }) => info.value.state === 'attached');
  const [entries, answered] = [signal<Entry[]>([]), new Set<Session>()];
  const listings = attached.map(async (session) => {
    const found = await sessionEntries(session);
    answered.add(session);
    entries.value = [...entries.value, ...found];
  });
  await Promise.race([Promise.allSettled(listings), pause(LIST_PATIENCE_MS)]);
  return { entries, answered };
}

async function switchSession(): Promise<void> {
  const { entries, answered } = await listSessions();
  // Until the list is in, the name may be that of a session which exists.
  await pickAndRun('Switch to a session', entries, (name) =>
    answered.has(currentSession()) ? { label: `New session “${name}”`, run: () => createSession(name) } : undefined,
  );
}

export const SESSION_COMMANDS: Omit<
  Handlers<'session' | 'shell' | 'window' | 'settings' | 'app' | 'help'>,
  'session.ports'
> = {
  'session.connect': pickDestination,
  'session.switch': switchSession,
  'session.new': async () => {
    const name = await showDialog({ kind: 'prompt', title: 'Name of the new session' });
    if (name !== null) await createSession(name);
  },
  'session.rename': async () => {
    const name = await showDialog({
      kind: 'prompt',
      title: 'Rename the session',
      initial: currentSession().info.value.name,
    });
    if (name) await perform({ kind: 'renameSession', name });
  },
  'session.kill': async () => {
    const session = currentSession();
    const title = `Kill the session “${session.label}”? This ends every program in its ${count(session.panes.value.size, 'pane')}.`;
    if (await confirm(title, 'Kill')) await perform({ kind: 'killSession' }, session);
  },
  'session.restore': pickSavedSession,
  'session.export': () => main.ask('exportSession', { connection: currentSession().id }),
  'session.detach': () => main.ask('detach', { connection: currentSession().id }),
  'session.reconnect': () => main.ask('retry', { connection: currentSession().id }),
  'session.close': () => closeConnection(currentSession()),
  'session.command': () => main.ask('commandPrompt', { connection: currentSession().id }),
  'shell.new': () => main.ask('openShell', null),
  'window.new': () => main.ask('app', 'newWindow'),
  'window.mergeAll': () => main.ask('app', 'mergeWindows'),
  'settings.open': () => main.ask('app', 'settings'),
  'app.quit': () => main.tell('app', 'quit'),
  'help.log': () => main.ask('app', 'log'),
  'help.about': () => main.ask('app', 'about'),
};
