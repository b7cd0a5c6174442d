import type { Locator } from '@playwright/test';
import type { Target } from '../../shared/model/target';
import type { App, ConnectionState } from '../support/app';
import { expect } from '../support/fixtures';
import type { Sshd } from '../support/sshd';
import type { TmuxServer } from '../support/tmux-server';
import { waitFor } from '../support/wait';

export type ConnectionId = ConnectionState['id'];

export const notice = (app: App): Locator => app.page.locator('.link-notice');
export const toasts = (app: App): Locator => app.page.getByRole('log', { name: 'Messages' });
export const button = (app: App, name: string): Locator => app.page.getByRole('button', { name, exact: true });
export const command = (app: App, name: string): Promise<unknown> => app.call('command.run', { name });

export function onHost(sshd: Sshd, session?: string, host = sshd.host): Target {
  return { ssh: host, ssh_config: sshd.configFile, socket_path: sshd.tmux.socketPath, session };
}

export async function connect(app: App, target: Target): Promise<ConnectionId> {
  return (await app.call<{ connection: ConnectionId }>('connect', target)).connection;
}

export async function reaches(app: App, id: ConnectionId, state: ConnectionState['state']): Promise<ConnectionState> {
  const current = async (): Promise<ConnectionState | undefined> =>
    (await app.connections()).find((connection) => connection.id === id);
  await expect.poll(current, { intervals: [20] }).toMatchObject({ state });
  return (await current())!;
}

export async function attach(app: App, target: Target): Promise<ConnectionState> {
  return reaches(app, await connect(app, target), 'attached');
}

/** Closes the focused connection. */
export async function closeConnection(app: App): Promise<void> {
  const before = (await app.connections()).length;
  await command(app, 'session.close');
  await waitFor('the connection to go', async () => (await app.connections()).length < before);
}

/** Types on the keyboard, once a pane has the focus. */
export async function typeLine(app: App, line: string): Promise<void> {
  await expect(app.page.locator('.xterm-helper-textarea:focus')).toHaveCount(1);
  await app.page.keyboard.insertText(line);
  await app.page.keyboard.press('Enter');
}

/** Fills the open dialog's field and accepts it. */
export async function answer(app: App, text: string): Promise<void> {
  const field = app.page.getByRole('dialog').locator('input');
  await expect(field).toBeFocused();
  await field.fill(text);
  await app.page.keyboard.press('Enter');
}

/** The rows of a pane in the focused connection, history first, without the empty ones at the end. */
export async function textOf(app: App, pane: number): Promise<string> {
  const { history, lines } = await app.readPane(pane, { history: true });
  return [...history, ...lines].join('\n').trimEnd();
}

export async function waitForText(app: App, pane: number, pattern: RegExp): Promise<void> {
  // The pane may belong to a connection that is yet to get the focus.
  await expect.poll(() => textOf(app, pane).catch(String), { intervals: [20] }).toMatch(pattern);
}

export const clientsOf = async (tmux: TmuxServer): Promise<string[]> =>
  (await tmux.run('list-clients', '-F', '#{client_pid}')).split('\n').filter(Boolean);

export const sessionsOf = async (tmux: TmuxServer): Promise<string[]> =>
  (await tmux.run('list-sessions', '-F', '#{session_name}')).split('\n');
