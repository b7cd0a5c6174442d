import { existsSync, readFileSync } from 'node:fs';
import { test as base, expect, type TestInfo } from '@playwright/test';
import { App, type LaunchOptions } from './app';
import { Cli } from './cli';
import { Display } from './display';
import { Home } from './home';
import type { Relay } from './relay';
import { type RemoteOptions, Sshd } from './sshd';
import { TmuxServer } from './tmux-server';
import { hasExited } from './wait';

export { expect };

const SCREENSHOT_TIMEOUT_MS = 5000;

interface TestFixtures {
  /** This test's temp folder, which is HOME for the app and for `tmux`. */
  home: Home;
  tmux: TmuxServer;
  /** Starts the app. A later call in the same test finds the files that the earlier one left. */
  launch: (args?: string[], options?: LaunchOptions) => Promise<App>;
  cli: Cli;
  /** For `test.use`. Within a test, call `sshd.configure`. */
  remoteOptions: RemoteOptions;
  sshd: Sshd;
  /** The network between the app and `sshd`. */
  relay: Relay;
}

const hasFailed = (info: TestInfo): boolean => info.status !== info.expectedStatus;

async function attachEvidence(info: TestInfo, app: App): Promise<void> {
  if (app.output) await info.attach('app output', { body: app.output });
  if (hasExited(app.process)) return;
  const path = info.outputPath(`window-${app.process.pid}.png`);
  // A window that hangs or has closed gives no picture, and that must not hide the real failure.
  await app.page.screenshot({ path, timeout: SCREENSHOT_TIMEOUT_MS }).catch(() => undefined);
  if (existsSync(path)) await info.attach('window', { path });
}

export const test = base.extend<TestFixtures, { display: Display }>({
  display: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const display = await Display.start();
      await use(display);
      await display.stop();
    },
    { scope: 'worker' },
  ],

  home: async ({ display }, use) => {
    const home = new Home(display.name);
    await use(home);
    await home.remove();
  },

  tmux: async ({ home }, use) => {
    await use(new TmuxServer(home));
  },

  launch: async ({ home }, use, info) => {
    const apps: App[] = [];
    await use(async (args, options) => {
      const app = await App.launch(home, args, options);
      apps.push(app);
      return app;
    });

    if (hasFailed(info)) {
      for (const app of apps) await attachEvidence(info, app);
      if (existsSync(home.logFile)) await info.attach('app log', { body: readFileSync(home.logFile, 'utf8') });
    }
    for (const app of apps) await app.quit().finally(() => app.kill());
    const errors = apps.flatMap((app) => app.errors);
    expect(errors, 'uncaught errors in the app').toEqual([]);
  },

  cli: async ({ home }, use) => {
    const cli = new Cli(home);
    await use(cli);
    await cli.stop();
  },

  remoteOptions: [{}, { option: true }],

  sshd: async ({ home, remoteOptions }, use, info) => {
    const sshd = await Sshd.start(home, remoteOptions);
    await use(sshd);
    if (hasFailed(info)) await info.attach('sshd log', { body: sshd.log });
    await sshd.stop();
  },

  relay: async ({ sshd }, use) => {
    await use(sshd.relay);
  },
});
