import type { BrowserWindow } from 'electron';
import type { GridSize, PaneDemand } from '../../shared/model/session';
import { log } from '../storage/log';
import type { Bounds } from '../storage/saved-state';
import { createBrowserWindow, type WindowLooks } from './browser-window';
import { PageChannel } from './page-channel';

/** One desktop window and its page. It exists before Electron can open it, so that connections can start sooner. */
export class AppWindow {
  readonly channel = new PageChannel(() => this.restartPage());
  readonly page = this.channel.channel;
  /** By connection, as the page last said. */
  readonly demands = new Map<number, PaneDemand>();
  browser: BrowserWindow | undefined;
  size: GridSize | undefined;
  /** The tab in front. */
  showing: { connection: number; window?: number } | undefined;
  /** The connection whose pane modes it wants tmux to draw. */
  drawsModesOf: number | undefined;
  showsSidebar = false;
  hasTabsInTitleBar = false;

  constructor(
    readonly id: number,
    public bounds: Bounds | undefined,
  ) {}

  get hasFocus(): boolean {
    return this.browser?.isFocused() ?? false;
  }

  open(looks: WindowLooks, greet: () => void, onMoved: () => void): BrowserWindow {
    const browser = createBrowserWindow(this.bounds, looks, (port) => {
      this.demands.clear();
      this.drawsModesOf = undefined;
      this.channel.attach(port, greet);
    });
    const remember = (): void => {
      this.bounds = { ...browser.getNormalBounds(), maximized: browser.isMaximized() };
      onMoved();
    };
    browser.on('resize', remember).on('move', remember).on('close', remember);
    browser.once('closed', () => (this.browser = undefined));
    this.bounds = { ...browser.getNormalBounds(), maximized: this.bounds?.maximized ?? false };
    this.hasTabsInTitleBar = looks.titleBar !== undefined;
    return (this.browser = browser);
  }

  focus(): void {
    if (this.browser?.isMinimized()) this.browser.restore();
    this.browser?.focus();
  }

  /** A page that has crashed cannot ask, and must not keep its window open. */
  async confirm(title: string, action: string, detail?: string): Promise<boolean> {
    return (await this.page.ask('dialog', { kind: 'confirm', title, action, detail }).catch(() => 'yes')) !== null;
  }

  destroy(): void {
    this.channel.close();
    this.browser?.destroy();
  }

  private restartPage(): void {
    log('error', 'the page has stopped answering');
    this.browser?.webContents.forcefullyCrashRenderer();
  }
}
