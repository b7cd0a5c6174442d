import { THEMES } from '../../shared/settings/themes';
import { main } from '../bridge';
import { CopyTool } from '../copy-mode/copy-tool';
import { pause } from '../pause';
import { configuration, fontSize, fontZoom, previewedTheme, settings } from '../state/appearance';
import { showDialog } from '../state/overlay';
import { pressingNeeds, setSidebar, sidebar } from '../state/overview';
import { inform } from '../state/toasts';
import { currentTerminal, goToPlace, type Handlers } from './context';

async function chooseTheme(): Promise<void> {
  const themes = Object.entries({ ...THEMES, ...configuration.value!.themes }).map(([name, { title, dark }]) => ({
    name,
    label: title,
    detail: dark ? 'dark' : 'light',
  }));
  const choices = [...themes, { name: 'system', label: 'Follow the System', detail: '' }];
  const selected = choices.findIndex(({ name }) => name === settings.value.theme);
  const onHighlight = (index: number): void => void (previewedTheme.value = choices[index]?.name);
  try {
    const answer = await showDialog({ kind: 'pick', title: 'Theme', choices, selected }, { onHighlight });
    if (answer !== null) await main.ask('saveTheme', choices[Number(answer)]!.name);
  } finally {
    previewedTheme.value = undefined;
  }
}

async function focusSidebar(): Promise<void> {
  setSidebar({ isOpen: true });
  await pause(0);
  document.querySelector<HTMLInputElement>('.sidebar input')?.focus();
}

function zoomFont(step: number): void {
  fontZoom.value = fontSize.value + step - settings.value.fontSize;
}

function scrollPage(direction: -1 | 1): void {
  const { tool, xterm } = currentTerminal();
  if (tool.value instanceof CopyTool) tool.value.press(direction < 0 ? 'PPage' : 'NPage');
  else xterm.scrollPages(direction);
}

function jumpToPrompt(direction: -1 | 1): void {
  if (!currentTerminal().prompts.jump(direction)) inform('No prompts are marked here. The shell must send OSC 133.');
}

/** The palette's own two commands are in run.ts, because they run all the others. */
export const VIEW_COMMANDS: Omit<Handlers<'view'>, 'view.palette' | 'view.goTo'> = {
  'view.sidebar': () => (sidebar.value.isOpen ? setSidebar({ isOpen: false }) : focusSidebar()),
  'view.focusSidebar': focusSidebar,
  'view.nextAttention': () =>
    pressingNeeds.value[0] ? goToPlace(pressingNeeds.value[0]) : inform('No pane needs you'),
  'view.theme': chooseTheme,
  'view.importTheme': () => main.ask('importTheme', null),
  'view.fontLarger': () => zoomFont(1),
  'view.fontSmaller': () => zoomFont(-1),
  'view.fontReset': () => (fontZoom.value = 0),
  'view.pageUp': () => scrollPage(-1),
  'view.pageDown': () => scrollPage(1),
  'view.previousPrompt': () => jumpToPrompt(-1),
  'view.nextPrompt': () => jumpToPrompt(1),
  'view.fullScreen': () => main.ask('app', 'fullScreen'),
};
