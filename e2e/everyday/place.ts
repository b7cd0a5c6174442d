import type { Locator, Page } from '@playwright/test';
import type { App, LaunchOptions } from '../support/app';
import { expect, test as base } from '../support/fixtures';
import type { Home } from '../support/home';
import { Desktop } from './desktop';

export { expect };

export const KINDS = ['tmux pane', 'plain shell'] as const;
export type Kind = (typeof KINDS)[number];

/** In tmux's passthrough wrapper. */
export const wrapped = (sequence: string): string => `\x1bPtmux;${sequence.replaceAll('\x1b', '\x1b\x1b')}\x1b\\`;

/** The app with one pane at a prompt, which is pane 0 of connection 1 whatever its kind. */
export class Place {
  readonly page: Page;
  readonly dialog: Locator;
  readonly toasts: Locator;
  readonly tabs: Locator;
  /** As they are drawn. */
  readonly rows: Locator;
  private runs = 0;

  constructor(
    readonly app: App,
    readonly desktop: Desktop,
    private readonly home: Home,
    private readonly kind: Kind,
  ) {
    this.page = app.page;
    this.dialog = app.page.getByRole('dialog');
    this.toasts = app.page.getByRole('log');
    this.tabs = app.page.getByRole('tab');
    this.rows = app.page.locator('.pane.active .xterm-rows > div');
  }

  async send(text: string): Promise<void> {
    await this.app.call('pane.send', { connection: 1, pane: 0, text });
  }

  async lines(): Promise<string[]> {
    return (await this.app.readPane(0, { connection: 1 })).lines;
  }

  async shows(line: string | RegExp): Promise<void> {
    const wanted: unknown = typeof line === 'string' ? line : expect.stringMatching(line);
    await expect.poll(() => this.lines(), { intervals: [25] }).toContainEqual(wanted);
  }

  /** Has a program write this on a cleared screen, and waits until the terminal has it. */
  async print(output: string): Promise<void> {
    const end = `end ${++this.runs}`;
    this.home.write('output', `\x1b[H\x1b[2J${output}\n${end}\n`);
    await this.send('cat ~/output\r');
    await this.shows(end);
  }

  /** Causes one more comparison of the pane with tmux's copy, and checks that it finds no reason to repaint. */
  async outlastAudit(): Promise<void> {
    if (this.kind === 'plain shell') return;
    const spy = await this.page.evaluateHandle(() => {
      const original = Object.getOwnPropertyDescriptor(MessagePort.prototype, 'postMessage')!;
      const verdict = new Promise((resolve) => {
        MessagePort.prototype.postMessage = function (packet: { method?: string; params?: unknown }) {
          Reflect.apply(original.value as () => void, this, [packet]);
          if (packet.method !== 'audited') return;
          Object.defineProperty(MessagePort.prototype, 'postMessage', original);
          resolve(packet.params);
        };
      });
      return { verdict };
    });
    await this.send(' \x7f');
    expect(await spy.evaluate(({ verdict }) => verdict)).toMatchObject({ matched: true });
  }

  press(chord: string): Promise<void> {
    return this.page.keyboard.press(chord);
  }

  /** As from the menu bar. */
  async command(name: string): Promise<void> {
    await this.app.electron.evaluate(({ Menu }, id) => {
      (Menu.getApplicationMenu()!.getMenuItemById(id)!.click as () => void)();
    }, name);
  }

  /** Saves the settings, and waits until they are in force. */
  async configure(settings: Record<string, unknown>): Promise<void> {
    this.home.writeSettings(settings);
    await expect.poll(() => this.app.call('settings.get'), { intervals: [25] }).toMatchObject({ settings });
  }

  /** The middle of a cell of the active pane, on the page. */
  async pointAt(column: number, row: number): Promise<[x: number, y: number]> {
    const { cols, rows } = await this.app.readPane(0, { connection: 1 });
    const { x, y, width, height } = (await this.page.locator('.pane.active .xterm-screen').boundingBox())!;
    return [x + ((column + 0.5) * width) / cols, y + ((row + 0.5) * height) / rows];
  }
}

export const test = base.extend<{ open: (kind: Kind, options?: LaunchOptions) => Promise<Place> }>({
  open: async ({ launch, tmux, home }, use) => {
    await use(async (kind, options) => {
      if (kind === 'tmux pane') await tmux.newSession();
      const app = await launch(kind === 'tmux pane' ? tmux.args : ['--shell'], options);
      const place = new Place(app, await Desktop.replace(app), home, kind);
      await app.page.locator('.pane.active').waitFor();
      await expect.poll(async () => (await app.readPane(0)).cols, { intervals: [25] }).not.toBe(80);
      await place.shows('$');
      return place;
    });
  },
});
