import type { JSX } from 'preact';
import type { PaneInfo } from '../../shared/model/session';
import { closePane } from '../commands/closing';
import { perform, revealPane } from '../commands/context';
import { commandHandler, commandHint } from '../commands/run';
import { IconButton } from '../icons';
import { paneNumberKey } from '../overlays/key-catcher';
import { overlay } from '../state/overlay';
import type { Session } from '../state/sessions';
import { showError } from '../state/toasts';
import { StyledText } from '../status/styled-text';
import { colorsOfStyles } from '../terminal/looks';
import { loadTerminal } from '../terminal/pool';
import { borderColor, boxStyle } from './cells';
import { PaneHandle } from './pane-handle';
import { TerminalView } from './terminal-view';

interface PaneProps {
  session: Session;
  pane: PaneInfo;
  isActive: boolean;
  /** How far in front of the tiled panes it floats; 0 if it is one of them. */
  elevation: number;
}

function Notice({ session, pane }: Pick<PaneProps, 'session' | 'pane'>): JSX.Element | null {
  const run = (kind: 'leaveMode' | 'respawn') => (): void =>
    void perform({ kind, pane: pane.id }, session).catch(showError);
  const isUndrawn =
    pane.mode !== '' && pane.mode !== 'copy-mode' && !session.standIn.value && !session.isCurrentElsewhere.value;
  if (!pane.dead && !isUndrawn) return null;
  return (
    <div class="pane-notice floating-card" role="status">
      {isUndrawn ? (
        <>
          <span>
            This pane is in tmux’s {pane.mode}, which cannot be shown. <kbd>q</kbd> or <kbd>Esc</kbd> leaves it.
          </span>
          <button onClick={run('leaveMode')}>Leave</button>
        </>
      ) : (
        <>
          <span>The program has exited{pane.exitStatus && ` with status ${pane.exitStatus}`}.</span>
          <button onClick={run('respawn')}>Restart</button>
          <button onClick={() => void closePane(session, pane.id).catch(showError)}>Close</button>
        </>
      )}
    </div>
  );
}

export function PaneView({ session, pane, isActive, elevation }: PaneProps): JSX.Element {
  const address = { connection: session.id, pane: pane.id };
  const classes = ['pane', isActive && 'active', elevation > 0 && 'floating'].filter(Boolean).join(' ');
  const { background } = colorsOfStyles(pane.styles.text);
  const colors = { '--pane-background': background, '--border': borderColor(pane) };
  return (
    <section
      class={classes}
      aria-label={`Pane ${pane.index}`}
      aria-current={isActive}
      data-pane={pane.id}
      style={{ ...boxStyle(pane), ...colors, zIndex: elevation > 0 ? elevation + 2 : undefined }}
      onMouseDownCapture={() => isActive || void revealPane(address).catch(showError)}
    >
      <TerminalView terminal={loadTerminal(address)} isActive={isActive} />
      {pane.borderPosition !== 'off' && (
        <div class={`border-title ${pane.borderPosition}`}>
          <StyledText text={pane.borderTitle} />
        </div>
      )}
      {session.can('movePane') && session.panes.value.size > 1 && <PaneHandle session={session} pane={pane.id} />}
      <Notice session={session} pane={pane} />
      {overlay.value?.dialog.kind === 'paneNumbers' && (
        <div class="pane-number">{paneNumberKey(pane.index) ?? pane.index}</div>
      )}
    </section>
  );
}

/** The mouse's way to what acts on the active pane. */
export function PaneButtons(): JSX.Element {
  return (
    <>
      <IconButton
        icon="splitRight"
        label={commandHint('pane.splitRight')}
        onClick={commandHandler('pane.splitRight')}
      />
      <IconButton icon="splitDown" label={commandHint('pane.splitDown')} onClick={commandHandler('pane.splitDown')} />
      <IconButton icon="zoom" label={commandHint('pane.zoom')} onClick={commandHandler('pane.zoom')} />
    </>
  );
}
