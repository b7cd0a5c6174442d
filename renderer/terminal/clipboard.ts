import { cleanPaste } from '../../shared/text/paste';
import { quoteForShell } from '../../shared/text/shell-quote';
import { main } from '../bridge';
import { standInTerminal } from '../stand-in/screen';
import { settings } from '../state/appearance';
import { confirm } from '../state/overlay';
import { showError } from '../state/toasts';
import type { PaneTerminal } from './pane-terminal';

const PREVIEW_LINES = 6;

/** To the system's clipboard and, in a tmux pane, to a new tmux buffer. */
export async function copyEverywhere({ session }: PaneTerminal, text: string): Promise<void> {
  await main.ask('writeClipboard', { which: 'clipboard', text });
  if (session.info.value.state === 'attached')
    await main.ask('perform', { connection: session.id, operation: { kind: 'setBuffer', text } });
}

export function pasteIntoShell({ xterm }: PaneTerminal, text: string): void {
  xterm.paste(cleanPaste(text));
}

export async function paste(terminal: PaneTerminal, text: string): Promise<void> {
  if (text === '' || !terminal.isReachable()) return;
  const standIn = terminal.session.standIn.value?.shows ?? 'panes';
  if (standIn !== 'panes') return standInTerminal(terminal.session)?.xterm.paste(cleanPaste(text));
  const lines = cleanPaste(text).replace(/\n$/, '').split('\n');
  const runsAtOnce = terminal.knowsPasteMode && !terminal.xterm.modes.bracketedPasteMode;
  if (lines.length > 1 && runsAtOnce && settings.value.confirmMultilinePaste) {
    const preview = lines.slice(0, PREVIEW_LINES).map((line) => line.slice(0, 200));
    if (lines.length > PREVIEW_LINES) preview.push('…');
    if (!(await confirm(`Paste ${lines.length} lines? The program may run each at once.`, 'Paste', preview.join('\n'))))
      return;
  }
  terminal.xterm.scrollToBottom();
  terminal.echo.reset();
  if (terminal.session.isShell) pasteIntoShell(terminal, text);
  else await main.ask('paste', { ...terminal.address, text });
}

/** Types the quoted paths once their files are on the pane's host. Keys do not wait for that. */
export function pastePaths(terminal: PaneTerminal, paths: Promise<string[]>): void {
  paths.then((found) => paste(terminal, found.map((path) => `${quoteForShell(path)} `).join(''))).catch(showError);
}

export function pasteImage(terminal: PaneTerminal): void {
  pastePaths(terminal, main.ask('pasteImage', { connection: terminal.session.id }));
}
