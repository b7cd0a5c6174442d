import type { Page } from '@playwright/test';
import { eventually } from '../keys/typist';
import type { App } from '../support/app';
import { waitFor } from '../support/wait';

interface AppWindow {
  id: number;
  focused: boolean;
  tabs: { connection: number; window: number }[];
}

export async function appWindows(app: App): Promise<AppWindow[]> {
  return (await app.call<{ app_windows: AppWindow[] }>('state')).app_windows;
}

/** The tmux windows in each desktop window, with a star on the focused one: `['0 1', '*2']`. */
export function expectWindows(app: App, expected: string[]): Promise<void> {
  const describe = ({ focused, tabs }: AppWindow): string =>
    (focused ? '*' : '') + tabs.map(({ window }) => window).join(' ');
  return eventually(async () => (await appWindows(app)).map(describe)).toEqual(expected);
}

export function pageWithTab(app: App, window: number, connection = 1): Promise<Page> {
  return waitFor(`a window with the tab @${window}`, async () => {
    for (const page of app.electron.windows()) {
      if (await page.locator(`.tab[data-connection="${connection}"][data-window="${window}"]`).count()) return page;
    }
    return undefined;
  });
}

export async function setBounds(
  app: App,
  page: Page,
  bounds: { x: number; y: number; width: number; height: number },
): Promise<void> {
  await (await app.electron.browserWindow(page)).evaluate((window, wanted) => window.setContentBounds(wanted), bounds);
  await page.waitForFunction(({ x, width }) => innerWidth === width && Math.abs(screenX - x) < 10, bounds);
}

export async function closeWindow(app: App, page: Page): Promise<void> {
  await (await app.electron.browserWindow(page)).evaluate((window) => window.close());
}

export async function drag(page: Page, selector: string, to: { x: number; y: number }): Promise<void> {
  await page.locator(selector).hover();
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  await page.mouse.up();
}
