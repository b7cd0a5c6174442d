import type { App, LaunchOptions } from '../support/app';
import { test } from '../support/fixtures';
import type { TmuxServer } from '../support/tmux-server';
import { typeLine, waitForText } from '../remote/steps';
import { configure, Typist } from './typist';

/** Adds to the config, makes the session `main`, and attaches to it. */
export type Arrive = (config?: string, options?: LaunchOptions) => Promise<Typist>;
type Scene = (place: { tmux: TmuxServer; arrive: Arrive }) => Promise<void>;

function play(scene: Scene, tmux: TmuxServer, start: (options?: LaunchOptions) => Promise<App>): Promise<void> {
  const arrive: Arrive = async (config = '', options) => {
    configure(tmux, config);
    await tmux.newSession('main');
    return Typist.sitDown(await start(options), tmux);
  };
  return scene({ tmux, arrive });
}

export function testLocally(title: string, scene: Scene): void {
  test(title, ({ tmux, launch }) => play(scene, tmux, (options) => launch([...tmux.args, '-t', 'main'], options)));
}

/** The same test on this computer, over ssh, and under a `tmux -CC` that was typed in a shell. */
export function testEverywhere(title: string, scene: Scene): void {
  testLocally(`${title}, locally`, scene);
  test(`${title}, over ssh`, ({ sshd, launch }) =>
    play(scene, sshd.tmux, (options) => launch([...sshd.args, '-t', 'main'], options)));
  test(`${title}, under a takeover`, ({ tmux, launch }) =>
    play(scene, tmux, async (options) => {
      const app = await launch(['--shell'], options);
      await waitForText(app, 0, /\$$/);
      await typeLine(app, 'tmux -L test -CC attach -t main');
      return app;
    }));
}
