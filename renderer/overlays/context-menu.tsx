import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { chordsFor, COMMAND_NAMES, COMMANDS, MENUS, type CommandName } from '../../shared/settings/commands';
import { runCommand } from '../commands/run';
import { useFocus } from '../focus';
import { pause } from '../pause';
import { configuration, keymap } from '../state/appearance';
import { openMenu, showMenu, type MenuName } from '../state/menu';
import type { Entry } from '../state/overlay';
import { showError } from '../state/toasts';
import { stepOf } from './choice-list';

interface Item extends Entry {
  id?: string;
  /** It leads to another page of the menu. */
  staysOpen?: boolean;
}

const CONTEXT_MENUS: Record<'pane' | 'tab' | 'path', CommandName[][]> = {
  path: [],
  pane: [
    ['edit.copy', 'edit.paste', 'edit.selectAll', 'edit.find'],
    ['pane.splitRight', 'pane.splitDown', 'pane.zoom', 'pane.breakOut'],
    ['file.send', 'file.download'],
    ['pane.close'],
  ],
  tab: [
    ['tab.new', 'tab.rename', 'tab.moveToNewWindow', 'pane.broadcast'],
    ['layout.save', 'layout.open'],
    ['tab.close'],
  ],
};
const MARGIN_PIXELS = 6;

function itemsOf(groups: CommandName[][]): Item[] {
  return groups.flatMap((names) =>
    names.map((id, position) => ({
      id,
      label: COMMANDS[id].title,
      keys: chordsFor(keymap.value, id)[0],
      startsGroup: position === 0,
      run: () => runCommand(id),
    })),
  );
}

function MenuCard({ name, x, y, extras }: NonNullable<typeof openMenu.value>): JSX.Element {
  const card = useFocus<HTMLDivElement>();
  const [page, highlighted] = [useSignal<string | undefined>(undefined), useSignal(-1)];
  const turnTo = (label: string | undefined): void => {
    page.value = label;
    highlighted.value = 0;
  };
  const pages = MENUS.map((label) => ({ label, keys: '›', staysOpen: true, run: () => turnTo(label) }));
  const back = { label: `‹ ${page.value}`, staysOpen: true, run: () => turnTo(undefined) };
  const itemsIn = (menu: string): Item[] => itemsOf([COMMAND_NAMES.filter((id) => COMMANDS[id].menu === menu)]);
  const ofApp = page.value ? [back, ...itemsIn(page.value)] : pages;
  const items: Item[] =
    name === 'pane' || name === 'tab' || name === 'path'
      ? [...extras, ...itemsOf(CONTEXT_MENUS[name])]
      : name === 'app'
        ? ofApp
        : itemsIn(name);

  useLayoutEffect(() => {
    const { style, offsetWidth, offsetHeight } = card.current!;
    style.left = `${Math.max(0, Math.min(name === 'app' ? x - offsetWidth : x, innerWidth - offsetWidth - MARGIN_PIXELS))}px`;
    style.top = `${Math.max(0, Math.min(y, innerHeight - offsetHeight - MARGIN_PIXELS))}px`;
  }, [page.value]);
  useLayoutEffect(() => card.current!.querySelector('.highlighted')?.scrollIntoView({ block: 'nearest' }));

  const close = (): void => void (openMenu.value = undefined);
  function pick(item: Item | undefined): void {
    if (item?.staysOpen) return void item.run();
    close();
    // Commands such as Copy act on what has the focus, so the pane must have it back first.
    pause(0).then(item?.run).catch(showError);
  }
  function onKeyDown(event: KeyboardEvent): void {
    event.preventDefault();
    const [step, item] = [stepOf(event), items[highlighted.value]];
    if (step !== undefined)
      highlighted.value = (Math.max(highlighted.value + Math.sign(step), -1) + items.length) % items.length;
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else if (event.key === 'ArrowLeft') turnTo(undefined);
    else if (event.key === 'Enter' || (event.key === 'ArrowRight' && item?.staysOpen)) pick(item);
  }
  return (
    <div class="menu-scrim" onMouseDown={(event) => event.target === event.currentTarget && close()}>
      <div
        class="context-menu floating-card"
        role="menu"
        aria-label="Menu"
        aria-activedescendant={highlighted.value < 0 ? undefined : `menu-item-${highlighted.value}`}
        tabIndex={0}
        ref={card}
        data-keeps-focus
        onKeyDown={onKeyDown}
      >
        {items.map((item, index) => (
          <div
            id={`menu-item-${index}`}
            role="menuitem"
            data-command={item.id}
            class={`${index === highlighted.value ? 'highlighted' : ''} ${item.startsGroup && index > 0 ? 'starts-group' : ''}`}
            onPointerMove={() => (highlighted.value = index)}
            onClick={() => pick(item)}
          >
            <span>{item.label}</span>
            <span class="muted" aria-hidden="true">
              {item.keys}
            </span>
          </div>
        ))}
      </div>
    </div>
  );
}

/** Drawn by the page, because the system's menus do not follow the theme. */
export function ContextMenu(): JSX.Element | null {
  return openMenu.value ? <MenuCard {...openMenu.value} /> : null;
}

export function MenuBar(): JSX.Element | null {
  if (!configuration.value?.drawsMenuBar) return null;
  const open = (name: MenuName, { left, bottom }: DOMRect): void => showMenu(name, left, bottom);
  return (
    <nav class="menu-bar" aria-label="Menu bar">
      {MENUS.map((name) => (
        <button onClick={({ currentTarget }) => open(name, currentTarget.getBoundingClientRect())}>{name}</button>
      ))}
    </nav>
  );
}
