import { Notification } from 'electron';

const LIMIT = { count: 3, perMs: 10_000 };

/** Desktop notifications, few enough that a pane cannot bury the desktop in them. */
export class Notifier {
  private shownAt: number[] = [];
  /** A notification that is collected no longer reports its click. */
  private recent: Notification[] = [];

  show(title: string, body: string, onClick: () => void): void {
    const now = performance.now();
    this.shownAt = this.shownAt.filter((time) => now - time < LIMIT.perMs);
    if (this.shownAt.length >= LIMIT.count) return;
    this.shownAt.push(now);
    // Linux notification servers read the body as markup.
    const escaped = body.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    const notification = new Notification({ title, body: process.platform === 'linux' ? escaped : body });
    notification.on('click', onClick).show();
    this.recent = [...this.recent.slice(-20), notification];
  }
}
