import type { App } from './app';
import type { Home } from './home';
import { locate, runProgram } from './programs';

/** Real key events from the X server, which pass through its layout, dead keys and Compose as a person's do. */
export class XKeyboard {
  constructor(private readonly home: Home) {}

  /** The arguments of `setxkbmap`, such as `us -variant intl`. */
  async setLayout(layout: string): Promise<void> {
    await this.run(
      'setxkbmap',
      '-option',
      '',
      ...(layout.includes('-variant') ? [] : ['-variant', '']),
      ...layout.split(' '),
    );
  }

  /** There is no window manager to give a window the focus. */
  async focus(window: App | string): Promise<void> {
    const id =
      typeof window === 'string'
        ? window
        : await window.electron.evaluate(({ BrowserWindow }) =>
            BrowserWindow.getAllWindows()[0]!.getNativeWindowHandle().readUInt32LE(),
          );
    await this.run('xdotool', 'windowfocus', '--sync', String(id));
  }

  /** Chords as xdotool names them: `ctrl+b`, or by key code, `64+11`. */
  async press(...chords: string[]): Promise<void> {
    await this.run('xdotool', 'key', ...chords);
  }

  async type(text: string): Promise<void> {
    await this.run('xdotool', 'type', '--', text);
  }

  run(program: string, ...args: string[]): Promise<string> {
    return runProgram(locate(program), args, { env: this.home.env });
  }
}
