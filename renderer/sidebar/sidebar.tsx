import { useComputed, useSignal } from '@preact/signals';
import type { JSX, TargetedPointerEvent } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { goToPlace } from '../commands/context';
import { focusPane } from '../focus';
import { Icon } from '../icons';
import { holdKeysDuring } from '../keys/hold';
import { stepOf } from '../overlays/choice-list';
import { servers, setSidebar, sidebar } from '../state/overview';
import { showError } from '../state/toasts';
import { addToRow, canRename, closeRow } from './actions';
import { heightOf, rowElementId, RowView } from './row-view';
import { matchesItself, treeOf, visibleRows, type SidebarRow } from './rows';

const RESIZE_STEP_PIXELS = 20;
/** Rows this far outside the view are drawn too, so that scrolling shows no gap. */
const SPARE_PIXELS = 200;

function resize({ currentTarget: edge, pointerId }: TargetedPointerEvent<HTMLElement>): void {
  edge.setPointerCapture(pointerId);
  edge.onpointermove = ({ clientX }) => setSidebar({ width: Math.round(clientX) });
  edge.onlostpointercapture = () => (edge.onpointermove = null);
}

function Panel(): JSX.Element {
  const [field, scroller] = [useRef<HTMLInputElement>(null), useRef<HTMLDivElement>(null)];
  const [filter, scrollTop, folded] = [useSignal(''), useSignal(0), useSignal<ReadonlySet<string>>(new Set())];
  const [selectedKey, renamingKey] = [useSignal(''), useSignal('')];
  const tree = useComputed(() => treeOf(servers.value));
  const words = useComputed(() => filter.value.toLowerCase().split(/\s+/).filter(Boolean));
  const { rows, tops, height } = useComputed(() => {
    const shown = visibleRows(tree.value, words.value, folded.value);
    let bottom = 0;
    return { rows: shown, tops: shown.map((row) => (bottom += heightOf(row)) - heightOf(row)), height: bottom };
  }).value;
  const chosen = rows.findIndex(({ key }) => key === selectedKey.value);
  const position =
    chosen >= 0
      ? chosen
      : Math.max(
          0,
          rows.findIndex((row) => matchesItself(row, words.value)),
        );
  const selected = rows[position];

  useLayoutEffect(() => {
    const [view, top] = [scroller.current!, tops[position] ?? 0];
    view.scrollTop = Math.min(
      top,
      Math.max(view.scrollTop, top + (selected ? heightOf(selected) : 0) - view.clientHeight),
    );
  }, [selected?.key, filter.value]);
  useLayoutEffect(() => () => queueMicrotask(focusPane), []);

  function leave(): void {
    field.current!.value = filter.value = '';
    field.current!.blur();
    focusPane();
  }
  function fold({ key }: SidebarRow, isFolded = !folded.value.has(key)): void {
    folded.value = new Set([...folded.value, key].filter((other) => other !== key || isFolded));
  }
  function go(row: SidebarRow): void {
    selectedKey.value = row.key;
    if (!row.place) return fold(row);
    leave();
    holdKeysDuring(goToPlace(row.place)).catch(showError);
  }
  function rename(row: SidebarRow, isOn: boolean): void {
    renamingKey.value = isOn && canRename(row) ? row.key : '';
    if (!isOn) field.current?.focus();
  }
  function actionOf(event: KeyboardEvent): (() => unknown) | undefined {
    const { key, altKey, ctrlKey } = event;
    const side = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (key === 'Escape') return leave;
    if (side && altKey) return () => setSidebar({ width: sidebar.value.width + side * RESIZE_STEP_PIXELS });
    if (!selected) return undefined;
    if (key === 'Insert' || (ctrlKey && key === 'n')) return () => addToRow(selected);
    const step = stepOf(event);
    if (step) return () => (selectedKey.value = rows[Math.min(Math.max(position + step, 0), rows.length - 1)]!.key);
    if (key === 'Enter') return () => go(selected);
    if (key === 'F2') return () => rename(selected, true);
    if (key === 'Delete' && field.current!.selectionStart === filter.value.length) return () => closeRow(selected);
    return side && filter.value === '' ? () => fold(selected, side < 0) : undefined;
  }
  function onKeyDown(event: KeyboardEvent): void {
    const action = event.isComposing ? undefined : actionOf(event);
    if (!action) return;
    event.preventDefault();
    Promise.resolve(action()).catch(showError);
  }

  const isDrawn = (index: number): boolean =>
    index === position ||
    Math.abs(tops[index]! - scrollTop.value - screen.height / 2) < screen.height / 2 + SPARE_PIXELS;
  return (
    <aside class="sidebar" aria-label="Sidebar" data-keeps-focus style={{ width: sidebar.value.width }}>
      <div class="query">
        <Icon name="search" />
        <input
          ref={field}
          role="combobox"
          aria-label="Filter sessions"
          aria-haspopup="tree"
          aria-expanded="true"
          aria-controls="places"
          aria-activedescendant={selected && rowElementId(selected)}
          placeholder="Filter"
          onKeyDown={onKeyDown}
          onInput={({ currentTarget }) => {
            filter.value = currentTarget.value;
            selectedKey.value = '';
          }}
        />
      </div>
      <div
        id="places"
        role="tree"
        aria-label="All sessions"
        tabIndex={0}
        ref={scroller}
        onFocus={() => field.current?.focus()}
        onScroll={({ currentTarget }) => (scrollTop.value = currentTarget.scrollTop)}
        onMouseDown={(event) => event.target instanceof HTMLInputElement || event.preventDefault()}
      >
        <div role="none" style={{ height }}>
          {rows.flatMap((row, index) =>
            isDrawn(index) ? (
              <RowView
                key={row.key}
                row={row}
                top={tops[index]!}
                isSelected={index === position}
                isFolded={folded.value.has(row.key)}
                isRenaming={renamingKey.value === row.key}
                go={() => go(row)}
                fold={() => fold(row)}
                rename={(isOn) => rename(row, isOn)}
              />
            ) : (
              []
            ),
          )}
        </div>
      </div>
      {rows.length === 0 && filter.value !== '' && <p class="empty muted">Nothing matches</p>}
      <div class="sidebar-edge" onPointerDown={resize} onMouseDown={(event) => event.preventDefault()} />
    </aside>
  );
}

/** Every session of every host. Only the rows in view are drawn. */
export function Sidebar(): JSX.Element | null {
  return sidebar.value.isOpen ? <Panel /> : null;
}
