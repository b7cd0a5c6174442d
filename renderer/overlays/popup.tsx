import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { focusPane } from '../focus';
import { IconButton } from '../icons';
import { boxStyle } from '../panes/cells';
import { TerminalView } from '../panes/terminal-view';
import { sessionById } from '../state/sessions';
import { loadTerminal } from '../terminal/pool';
import { answerWith, keyNameOf, type DialogProps } from './answering';
import { Sheet } from './sheet';

export function Popup({ dialog, answer }: DialogProps<'popup'>): JSX.Element | null {
  const session = sessionById(dialog.connection);
  const pane = session?.isLive ? session.panes.value.get(dialog.pane) : undefined;
  useLayoutEffect(() => (pane ? undefined : answer(null)), [pane === undefined]);
  useLayoutEffect(() => () => queueMicrotask(focusPane), []);
  if (!pane) return null;
  const { width, height } = boxStyle(pane);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (pane.dead && /^(Escape|Enter|q|C-c)$/.test(keyNameOf(event) ?? '')) answerWith(event, answer, null);
  };
  return (
    <Sheet label={dialog.title || 'Popup'} kind="popup" onCancel={() => answer(null)} isSticky passesKeys>
      <header>
        <h2>{dialog.title || pane.title || 'Popup'}</h2>
        {pane.dead && <span class="muted">Finished · Esc closes</span>}
        <IconButton icon="close" label="Close the popup" onClick={() => answer(null)} />
      </header>
      <div class="pane" data-pane={pane.id} style={{ width, height }} onKeyDownCapture={onKeyDown}>
        <TerminalView terminal={loadTerminal(dialog)} isActive />
      </div>
    </Sheet>
  );
}
