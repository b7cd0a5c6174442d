import type { JSX } from 'preact';
import { mostPressing, type PaneFacts, type ServerFacts } from '../../shared/model/overview';
import { main } from '../bridge';
import { useFocus } from '../focus';
import { Icon, type IconName } from '../icons';
import { hostColor } from '../state/overview';
import { focused } from '../state/sessions';
import { showError } from '../state/toasts';
import { addToRow, canRename, closeRow, renameRow } from './actions';
import { shortFolder, type SidebarRow } from './rows';

export const rowElementId = (row: SidebarRow): string => `place-${encodeURIComponent(row.key)}`;

/** The pane whose details the row shows, if it stands for one. */
const paneOf = ({ children, panes }: SidebarRow): PaneFacts | undefined =>
  children.length === 0 ? panes[0] : undefined;

export function heightOf(row: SidebarRow): number {
  const pane = paneOf(row);
  return pane ? (pane.notice ? 58 : 42) : row.kind === 'host' ? 32 : 28;
}

function isShown({ place, children }: SidebarRow): boolean {
  const session = focused.value;
  if (!place || place.connection !== session?.id || children.length > 0) return false;
  return (
    place.window === session.activeWindow.value?.id &&
    (place.pane ?? session.activePane.value?.id) === session.activePane.value?.id
  );
}

function Details({ pane, server }: { pane: PaneFacts; server: ServerFacts }): JSX.Element {
  const openPort = (event: MouseEvent, port: number): void => {
    event.stopPropagation();
    main.ask('openLink', { connection: server.via, url: `http://localhost:${port}/` }).catch(showError);
  };
  return (
    <>
      <div class="details muted">
        <span class="folder">
          <bdi>{shortFolder(pane.cwd ?? '', server.home)}</bdi>
        </span>
        {pane.branch && (
          <span class="branch">
            <Icon name="branch" />
            <span>{pane.branch}</span>
          </span>
        )}
        {pane.ports.slice(0, 3).map((port) => (
          <span class="port" title="Open in the browser" onClick={(event) => openPort(event, port)}>
            :{port}
          </span>
        ))}
      </div>
      {pane.notice && (
        <div class="notice" title={pane.notice}>
          {pane.notice}
        </div>
      )}
      {pane.progress !== null && <div class="progress" style={{ '--done': `${pane.progress}%` }} />}
    </>
  );
}

function NameField({ row, done }: { row: SidebarRow; done: () => void }): JSX.Element {
  const field = useFocus<HTMLInputElement>();
  function onKeyDown(event: KeyboardEvent): void {
    event.stopPropagation();
    if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
    const name = field.current!.value;
    if (event.key === 'Enter' && name !== '') renameRow(row, name).catch(showError);
    done();
  }
  return (
    <input
      ref={field}
      aria-label="New name"
      defaultValue={row.label}
      onKeyDown={onKeyDown}
      onBlur={done}
      onClick={(event) => event.stopPropagation()}
    />
  );
}

interface RowProps {
  row: SidebarRow;
  top: number;
  isSelected: boolean;
  isFolded: boolean;
  isRenaming: boolean;
  go: () => void;
  fold: () => void;
  rename: (isOn: boolean) => void;
}

export function RowView({ row, top, isSelected, isFolded, isRenaming, go, fold, rename }: RowProps): JSX.Element {
  const { kind, level, label, index, server, place, children } = row;
  const pane = paneOf(row);
  const attention = mostPressing(row.panes.map((one) => one.attention));
  const tool = (icon: IconName, title: string, run: () => unknown): JSX.Element => (
    <span
      class={icon === 'down' ? 'tool down' : 'tool'}
      title={title}
      onClick={(event) => {
        event.stopPropagation();
        Promise.resolve(run()).catch(showError);
      }}
    >
      <Icon name={icon} />
    </span>
  );
  return (
    <div
      id={rowElementId(row)}
      class={`place is-${kind}${place?.connection === null || !server.isLive ? ' unopened' : ''}`}
      role="treeitem"
      aria-level={level}
      aria-selected={isSelected}
      aria-current={isShown(row)}
      aria-expanded={children.length > 0 ? !isFolded : undefined}
      aria-description={attention}
      data-state={attention}
      style={{ top, height: heightOf(row), '--level': level, '--host': hostColor(server.host) }}
      onClick={go}
    >
      <div class="headline">
        {children.length > 0 && tool('down', isFolded ? 'Unfold' : 'Fold', fold)}
        {index !== undefined && <span class="index muted">{index}</span>}
        {isRenaming ? <NameField row={row} done={() => rename(false)} /> : <span class="name">{label}</span>}
        {pane && pane.command !== label && <span class="program muted">{pane.command}</span>}
        {kind === 'host' && !server.isLive && <span class="program muted">offline</span>}
        <span class="row-tools">
          {canRename(row) && tool('rename', 'Rename (F2)', () => rename(true))}
          {tool('plus', 'New (Ctrl+N)', () => addToRow(row))}
          {place && tool('close', 'Close (Delete)', () => closeRow(row))}
        </span>
        {attention && (pane || isFolded || kind === 'session') && (
          <span class={`state ${attention}`}>{pane && (pane.progress === null ? attention : `${pane.progress}%`)}</span>
        )}
      </div>
      {pane && <Details pane={pane} server={server} />}
    </div>
  );
}
