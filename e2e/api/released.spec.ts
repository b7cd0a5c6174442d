import { readFileSync } from 'node:fs';
import { fromRoot } from '../../scripts/lib/paths.js';
import { expect, test } from '../support/fixtures';

const METHOD_NOT_FOUND = -32601;

test('the running app answers every method, command and event that 0.1.0 had', async ({ tmux, launch }) => {
  const released: Record<string, string[]> = JSON.parse(
    readFileSync(fromRoot('electron/released/testing/0.1.0/names.json'), 'utf8'),
  );
  await tmux.newSession();
  const app = await launch(tmux.args);
  await app.waitForState();
  const client = await app.connect();
  // With an unknown parameter, a method that exists does nothing.
  const isMissing = (method: string): Promise<boolean> =>
    client.call(method, { unknown: true }).then(
      () => false,
      ({ code }) => code === METHOD_NOT_FOUND,
    );
  expect(await isMissing('no.such.method')).toBe(true);
  for (const method of released.methods) expect(await isMissing(method), method).toBe(false);
  const { commands } = await client.call<{ commands: { name: string }[] }>('command.list');
  expect(commands.map(({ name }) => name)).toEqual(expect.arrayContaining(released.commands));
  expect(await client.call('subscribe', { events: released.events })).toEqual({});
});
