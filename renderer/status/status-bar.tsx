import type { JSX } from 'preact';
import { ALIGNMENTS, columnOf, parseStatusRow, type StatusSpan } from '../../shared/text/status-row';
import type { StatusLine } from '../../shared/model/session';
import { applyStyle, PLAIN_STYLE } from '../../shared/text/tmux-styles';
import { selectTab } from '../commands/context';
import { isSlowLink } from '../echo/link-speed';
import { holdIsOverdue, keysMustWait } from '../keys/hold';
import { armed } from '../keys/tmux-keys';
import { room } from '../panes/cells';
import { routePress, routeWheel, type Place } from '../stand-in/mouse';
import { focused, sessions, type Session } from '../state/sessions';
import { showError } from '../state/toasts';
import { chromeColor, cssOf, resolveColor } from './styled-text';

const PLACES = new Map<string | undefined, Place['name']>([
  ['left', 'StatusLeft'],
  ['right', 'StatusRight'],
  [undefined, 'StatusDefault'],
]);

function Indicators({ session }: { session: Session }): JSX.Element {
  const window = session.activeWindow.value;
  const { roundTripMs = 0, state, isSilent } = session.info.value;
  return (
    <div class="indicators" role="status">
      {armed.value?.session === session && <span class="pill armed">{armed.value.table}</span>}
      {window && session.details.value?.broadcasting.includes(window.id) && (
        <span class="pill warning">typing in all panes</span>
      )}
      {window?.zoomed && <span class="pill">zoomed</span>}
      {holdIsOverdue.value && keysMustWait.value && !isSilent && (
        <span class="pill warning">keys wait for a command · Ctrl+C stops waiting</span>
      )}
      {isSilent && <span class="pill warning">not answering</span>}
      {state === 'attached' && !isSilent && isSlowLink(false, roundTripMs) && (
        <span class="pill" title="Round trip to the server">
          {roundTripMs} ms
        </span>
      )}
    </div>
  );
}

function Row({ session, line, index }: { session: Session; line: StatusLine; index: number }): JSX.Element {
  const base = applyStyle(line.style, PLAIN_STYLE, PLAIN_STYLE);
  const row = parseStatusRow(line.rows[index] ?? '', base);
  const paper = { ...base, bg: row.fill ?? base.bg };
  const surface = resolveColor(paper.bg) ?? chromeColor();

  /** The user's mouse bindings see the spot that the same text has in an ordinary client. */
  const placeOf = (span: StatusSpan | undefined): Place => {
    const { cols, rows } = room.value;
    const x = span ? columnOf(row, span, cols) : Math.floor(cols / 2);
    return { name: PLACES.get(span?.range) ?? 'Status', spotOf: () => ({ x, y: index + (line.isOnTop ? 0 : rows) }) };
  };
  const mouseOn = (span?: StatusSpan): Pick<JSX.IntrinsicElements['span'], 'onMouseDown' | 'onWheel'> => ({
    onWheel: (event) => routeWheel(session, event, placeOf(span)),
    onMouseDown(event) {
      event.stopPropagation();
      routePress(session, event, placeOf(span));
      const window = session.windows.value.find((one) => span?.range === `window|${one.index}`);
      if (window && event.button === 0 && !event.defaultPrevented) selectTab(session, window.id).catch(showError);
      event.preventDefault();
    },
  });

  const hidesList = index === 0 && !line.showsWindows;
  return (
    <div class="status-row" style={cssOf(paper, '', chromeColor())} {...mouseOn()}>
      {ALIGNMENTS.map((alignment) => (
        <>
          {alignment === 'right' && index === 0 && <Indicators session={session} />}
          <div class={`status-${alignment}`}>
            {row.parts[alignment]
              .filter(({ isInList }) => !(isInList && hidesList))
              .map((span) => (
                <span style={cssOf(span, span.text, surface)} {...mouseOn(span)}>
                  {span.text}
                </span>
              ))}
          </div>
        </>
      ))}
    </div>
  );
}

export function StatusBar(): JSX.Element | null {
  const session = focused.value;
  if (!session) return null;
  // While any session has a status line the bar stays, so that changing tabs resizes nothing.
  if (sessions.value.every((one) => one.isShell || one.status.value === 'off')) {
    return (
      <footer class="status-float">
        <Indicators session={session} />
      </footer>
    );
  }
  const lines = [session, ...sessions.value].flatMap(({ status }) =>
    typeof status.value === 'object' ? status.value : [],
  );
  const blank = { rows: [], style: '', isOnTop: lines[0]?.isOnTop ?? false, showsWindows: false };
  const line = typeof session.status.value === 'object' ? session.status.value : blank;
  const rowCount = Math.max(1, ...lines.map(({ rows }) => rows.length));
  return (
    <footer
      class={line.isOnTop ? 'status-bar on-top' : 'status-bar'}
      aria-label="Status line"
      style={{ background: resolveColor(applyStyle(line.style, PLAIN_STYLE, PLAIN_STYLE).bg) }}
    >
      {Array.from({ length: rowCount }, (_, index) => (
        <Row session={session} line={line} index={index} />
      ))}
    </footer>
  );
}
