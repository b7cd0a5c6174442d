import type { Pattern } from '../../shared/text/pattern';
import { compileQuery, MAX_SEARCH_HITS, searchLines, type SearchHit } from '../../shared/text/search';
import { count } from '../../shared/text/text';
import { main } from '../bridge';
import { enterCopyMode } from '../copy-mode/copy-tool';
import { enterQuickSelect } from '../quick-select/quick-select';
import { standInTerminal } from '../stand-in/screen';
import { pickAndRun, showDialog } from '../state/overlay';
import type { Session } from '../state/sessions';
import { inform } from '../state/toasts';
import { cellAt, logicalLines, type LogicalLine } from '../terminal/buffer-text';
import { copyEverywhere, paste, pasteImage } from '../terminal/clipboard';
import type { PaneTerminal } from '../terminal/pane-terminal';
import { loadTerminal } from '../terminal/pool';
import { scrollToRow } from '../terminal/quirks';
import { currentSession, currentTerminal, perform, revealPane, type Handlers } from './context';

const focusedField = (): HTMLInputElement | undefined =>
  document.activeElement instanceof HTMLInputElement ? document.activeElement : undefined;

function allLines({ xterm }: PaneTerminal): LogicalLine[] {
  return logicalLines(xterm.buffer.active, 0, xterm.buffer.active.length);
}

async function jumpTo(session: Session, hit: SearchHit, pattern: Pattern): Promise<void> {
  const address = { connection: session.id, pane: hit.pane };
  await revealPane(address);
  if (!session.hasTab(session.panes.value.get(hit.pane)?.window)) return;
  const terminal = loadTerminal(address);
  await terminal.loaded;
  const { xterm } = terminal;
  const line = allLines(terminal)
    .filter(({ text }) => pattern.test(text.trimEnd()))
    .at(-1 - hit.fromEnd);
  const match = line && pattern.firstIn(line.text.trimEnd());
  if (!line || !match) return inform('That line is hidden by a full-screen program, or has left the scrollback');
  const start = cellAt(xterm.buffer.active, line, match.index);
  const end = cellAt(xterm.buffer.active, line, match.index + match.text.length);
  scrollToRow(xterm, Math.max(0, start.y - Math.floor(xterm.rows / 2)));
  xterm.select(start.x, start.y, (end.y - start.y) * xterm.cols + end.x - start.x);
}

async function findInAllPanes(): Promise<void> {
  const session = currentSession();
  const query = await showDialog({ kind: 'prompt', title: 'Find in all panes: text, or /regex/', history: 'find' });
  if (!query) return;
  const pattern = compileQuery(query);
  const hits = session.isShell
    ? searchLines(
        currentTerminal().address.pane,
        allLines(currentTerminal()).map(({ text }) => text),
        pattern,
      )
    : await main.ask('search', { connection: session.id, query });
  if (hits.length === 0) return inform(`No pane holds “${query}”`);
  const entries = hits.map((hit) => {
    const pane = session.panes.value.get(hit.pane);
    const window = session.allWindows.value.find(({ id }) => id === pane?.window);
    const detail = window && `${window.index} ${window.name} · pane ${pane?.index}`;
    return { label: hit.text, detail, run: () => jumpTo(session, hit, pattern) };
  });
  await pickAndRun(
    `${hits.length === MAX_SEARCH_HITS ? 'The first ' : ''}${count(hits.length, 'line')} with “${query}”`,
    entries,
  );
}

export const EDIT_COMMANDS: Handlers<'edit'> = {
  'edit.copy': async () => {
    const isInPane = document.activeElement?.closest('.terminal-host');
    const selected = (): string =>
      standInTerminal(currentSession())?.xterm.getSelection() || currentTerminal().xterm.getSelection();
    const text = isInPane ? selected() : (getSelection()?.toString() ?? '');
    if (text !== '') await main.ask('writeClipboard', { which: 'clipboard', text });
  },
  'edit.copyLastOutput': async () => {
    const terminal = currentTerminal();
    await terminal.parsed();
    const text = terminal.prompts.lastOutput();
    if (text === undefined)
      throw new Error('No command is marked here. “mullion shell-integration” prints what a shell needs for that.');
    await copyEverywhere(terminal, text);
    inform(`Copied ${count(text === '' ? 0 : text.split('\n').length, 'line')}`);
  },
  'edit.paste': async () => {
    const text = await main.ask('readClipboard', 'clipboard');
    if (focusedField()) document.execCommand('insertText', false, text);
    else if (text === '') pasteImage(currentTerminal());
    else await paste(currentTerminal(), text);
  },
  'edit.selectAll': () => (focusedField() ? focusedField()?.select() : currentTerminal().xterm.selectAll()),
  'edit.copyMode': () => enterCopyMode(currentTerminal()),
  'edit.quickSelect': () => enterQuickSelect(currentTerminal()),
  'edit.find': () => {
    currentTerminal().isFinding.value = true;
    document.querySelector<HTMLInputElement>('.pane.active .find input')?.select();
  },
  'edit.findAll': findInAllPanes,
  'edit.clearHistory': async () => {
    const { session, feed, address } = currentTerminal();
    await perform({ kind: 'clearHistory', pane: address.pane }, session);
    feed.write('\x1b[3J');
  },
};
