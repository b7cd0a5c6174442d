import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import type { App } from '../support/app';
import { expect } from '../support/fixtures';
import type { TmuxServer } from '../support/tmux-server';

const MODIFIERS: Record<string, string> = { C: 'Control', M: 'Alt', S: 'Shift' };
const KEYS: Record<string, string> = {
  ...{ Up: 'ArrowUp', Down: 'ArrowDown', Left: 'ArrowLeft', Right: 'ArrowRight' },
  ...{ PPage: 'PageUp', NPage: 'PageDown', DC: 'Delete', BSpace: 'Backspace', BTab: 'Shift+Tab' },
};

/** Polls often, because a spec waits for hundreds of small effects. */
export function eventually<Value>(probe: () => Value | Promise<Value>): ReturnType<typeof expect.poll<Value>> {
  return expect.poll(probe, { intervals: [20, 20, 50] });
}

export function readText(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
}

/** Adds to the config of a server that has not started yet. */
export function configure(tmux: TmuxServer, lines: string): void {
  appendFileSync(tmux.home.resolve('.tmux.conf'), `${lines}\n`);
}

/** Someone at the keyboard of an attached window, who checks what happens against tmux. */
export class Typist {
  readonly page: Page;
  readonly dialog: Locator;
  readonly messages: Locator;

  private constructor(
    readonly app: App,
    private readonly tmux: TmuxServer,
    private readonly prefixKey: string,
  ) {
    this.page = app.page;
    this.dialog = app.page.getByRole('dialog');
    this.messages = app.page.getByRole('log', { name: 'Messages' });
  }

  static async sitDown(app: App, tmux: TmuxServer, prefixKey = 'C-b'): Promise<Typist> {
    const typist = new Typist(app, tmux, prefixKey);
    await app.waitForState();
    // The bindings arrive just before the status line.
    await expect(app.page.locator('.status-left').first()).not.toBeEmpty();
    await typist.expectFocusInPane();
    return typist;
  }

  /** Keys by their names in tmux, such as `C-b` or `M-Left`. */
  async press(...names: string[]): Promise<void> {
    for (const name of names) {
      const [, modifiers = '', key = ''] = /^((?:[CMS]-)*)(.+)$/.exec(name)!;
      const held = [...modifiers.replaceAll('-', '')].map((letter) => MODIFIERS[letter]);
      await this.page.keyboard.press([...held, KEYS[key] ?? key].join('+'));
    }
  }

  prefix(...names: string[]): Promise<void> {
    return this.press(this.prefixKey, ...names);
  }

  type(text: string): Promise<void> {
    return this.page.keyboard.type(text);
  }

  /** Replaces what a prompt holds, and submits it. Like all typing here, it does not wait for the prompt. */
  async answer(text: string): Promise<void> {
    await this.press('C-u');
    await this.type(`${text}\n`);
  }

  async command(line: string): Promise<void> {
    await this.prefix(':');
    await this.type(`${line}\n`);
  }

  /** Picks the best match in the palette. */
  async palette(query: string): Promise<void> {
    await this.press('C-S-P');
    await this.type(`${query}\n`);
  }

  /** Expands a format in the session that the app is attached to. */
  async format(format: string): Promise<string> {
    const sessions = await this.tmux.run('list-clients', '-F', '#{?client_control_mode,#{session_id},}');
    return this.tmux.format(format, `${sessions.trim()}:`);
  }

  expectFormat(format: string, value: string | number): Promise<void> {
    return eventually(() => this.format(format)).toBe(String(value));
  }

  async expectLine(line: string | RegExp): Promise<void> {
    await this.tmux.waitForLine(await this.format('#{pane_id}'), line);
  }

  async expectFocusInPane(): Promise<void> {
    await expect(this.dialog).toHaveCount(0);
    await expect(this.page.locator('.pane.active textarea')).toBeFocused();
  }

  /** Waits until tmux draws nothing for the app any more, and its second client has gone. */
  async expectAlone(): Promise<void> {
    await this.expectFocusInPane();
    await expect(this.page.locator('.stand-in')).toHaveCount(0);
    await eventually(() => this.tmux.run('list-clients', '-F', '#{client_control_mode}')).not.toContain('0');
  }

  /** Waits for a dialog with this text, and closes it. */
  async read(text: string | RegExp, closingKey = 'Escape'): Promise<void> {
    await expect(this.dialog).toContainText(text);
    await this.press(closingKey);
    await this.expectFocusInPane();
  }

  /** The middle of the first cell of this text, in a terminal that is on show. */
  async pointAt(text: string, terminal = this.dialog): Promise<{ x: number; y: number }> {
    const row = terminal.locator('.xterm-rows > div', { hasText: text }).last();
    const [box, content] = [await row.boundingBox(), await row.textContent()];
    const cellWidth = await this.page.evaluate<string>(
      `document.documentElement.style.getPropertyValue('--cell-width')`,
    );
    return { x: box!.x + (content!.indexOf(text) + 0.5) * parseFloat(cellWidth), y: box!.y + box!.height / 2 };
  }

  async expectAnswering(): Promise<void> {
    expect(await this.app.call('tmux.run', { args: ['display-message', '-p', 'here'] })).toEqual({ lines: ['here'] });
  }

  clipboard(): Promise<string> {
    return this.app.electron.evaluate(({ clipboard }) => clipboard.readText());
  }
}
