import { normalizeChord } from './chords';

export const MENUS = ['Session', 'Edit', 'View', 'Tab', 'Pane', 'Help'] as const;

export interface CommandSpec {
  title: string;
  menu: (typeof MENUS)[number];
  /** Default chords on Linux. Shells and vim cannot tell Ctrl+Shift+X from Ctrl+X, so those are free to take. */
  linux: string[];
  mac: string[];
}

function command(menu: CommandSpec['menu'], title: string, linux = '', mac = ''): CommandSpec {
  const chords = (text: string): string[] => text.split(' ').filter(Boolean);
  return { menu, title, linux: chords(linux), mac: chords(mac) };
}

const tabByNumber = (number: number): CommandSpec =>
  command('Tab', `Go to Tab ${number}`, `Ctrl+Alt+${number}`, number === 0 ? 'Alt+Cmd+0' : `Cmd+${number}`);

/** The one list behind the keys, the menus, the palette, the control socket and docs/keys.md. Names are public. */
export const COMMANDS = {
  'session.connect': command('Session', 'Connect…', 'Ctrl+Shift+O', 'Cmd+O'),
  'session.switch': command('Session', 'Switch Session…', 'Ctrl+Shift+S', 'Shift+Cmd+S'),
  'session.new': command('Session', 'New Session…', 'Ctrl+Alt+Shift+N', 'Alt+Cmd+N'),
  'session.rename': command('Session', 'Rename Session…'),
  'session.kill': command('Session', 'Kill Session…'),
  'session.detach': command('Session', 'Detach', 'Ctrl+Alt+Shift+D', 'Ctrl+Shift+Cmd+D'),
  'session.reconnect': command('Session', 'Reconnect Now'),
  'session.close': command('Session', 'Close Connection'),
  'session.command': command('Session', 'Run a tmux Command…', 'Ctrl+Shift+;', 'Cmd+;'),
  'session.restore': command('Session', 'Restore a Session…'),
  'session.export': command('Session', 'Export Session…'),
  'session.ports': command('Session', 'Forwarded Ports…'),
  'shell.new': command('Session', 'New Plain Shell', 'Ctrl+Shift+N', 'Cmd+N'),
  'window.new': command('Session', 'New Window', 'Ctrl+Alt+Shift+T', 'Shift+Cmd+N'),
  'window.mergeAll': command('Session', 'Merge All Windows', 'Ctrl+Alt+Shift+M', 'Ctrl+Cmd+M'),
  'settings.open': command('Session', 'Open Settings', 'Ctrl+,', 'Cmd+,'),
  'app.quit': command('Session', 'Quit', 'Ctrl+Shift+Q', 'Cmd+Q'),

  'edit.copy': command('Edit', 'Copy', 'Ctrl+Shift+C', 'Cmd+C'),
  'edit.copyLastOutput': command('Edit', 'Copy Last Output', 'Ctrl+Alt+Shift+C', 'Alt+Cmd+C'),
  'edit.paste': command('Edit', 'Paste', 'Ctrl+Shift+V Shift+Insert', 'Cmd+V'),
  'edit.selectAll': command('Edit', 'Select All', 'Ctrl+Shift+A', 'Cmd+A'),
  'edit.copyMode': command('Edit', 'Copy Mode', 'Ctrl+Shift+X', 'Shift+Cmd+C'),
  'edit.quickSelect': command('Edit', 'Quick Select', 'Ctrl+Shift+Space', 'Shift+Cmd+Space'),
  'edit.find': command('Edit', 'Find in Pane…', 'Ctrl+Shift+F', 'Cmd+F'),
  'edit.findAll': command('Edit', 'Find in All Panes…', 'Ctrl+Shift+G', 'Shift+Cmd+F'),
  'edit.clearHistory': command('Edit', 'Clear Scrollback', 'Ctrl+Shift+K', 'Cmd+K'),

  'view.palette': command('View', 'Command Palette…', 'Ctrl+Shift+P', 'Shift+Cmd+P'),
  'view.goTo': command('View', 'Go to Pane, Tab or Session…', 'Ctrl+Shift+J', 'Cmd+P'),
  'view.sidebar': command('View', 'Show or Hide the Sidebar', 'Ctrl+Shift+H', 'Cmd+B'),
  'view.focusSidebar': command('View', 'Go to the Sidebar', 'Ctrl+Alt+Shift+H', 'Alt+Cmd+B'),
  'view.nextAttention': command('View', 'Go to the Pane That Needs You', 'Ctrl+Alt+Shift+A', 'Shift+Cmd+U'),
  'view.theme': command('View', 'Choose Theme…'),
  'view.importTheme': command('View', 'Import Theme…'),
  'view.fontLarger': command('View', 'Larger Font', 'Ctrl+= Ctrl+Shift+=', 'Cmd+= Shift+Cmd+='),
  'view.fontSmaller': command('View', 'Smaller Font', 'Ctrl+-', 'Cmd+-'),
  'view.fontReset': command('View', 'Reset Font Size', 'Ctrl+0', 'Cmd+0'),
  'view.pageUp': command('View', 'Scroll Up a Page', 'Shift+PageUp', 'Cmd+PageUp'),
  'view.pageDown': command('View', 'Scroll Down a Page', 'Shift+PageDown', 'Cmd+PageDown'),
  'view.previousPrompt': command('View', 'Previous Prompt', 'Ctrl+Shift+Home', 'Cmd+Up'),
  'view.nextPrompt': command('View', 'Next Prompt', 'Ctrl+Shift+End', 'Cmd+Down'),
  'view.fullScreen': command('View', 'Full Screen', 'Ctrl+Shift+F11', 'Ctrl+Cmd+F'),

  'tab.new': command('Tab', 'New Tab', 'Ctrl+Shift+T', 'Cmd+T'),
  'tab.close': command('Tab', 'Close Tab', 'Ctrl+Alt+Shift+W', 'Shift+Cmd+W'),
  'tab.rename': command('Tab', 'Rename Tab', 'Ctrl+Shift+R', 'Cmd+R'),
  'tab.next': command('Tab', 'Next Tab', 'Ctrl+Tab Ctrl+Shift+]', 'Shift+Cmd+] Ctrl+Tab'),
  'tab.previous': command('Tab', 'Previous Tab', 'Ctrl+Shift+Tab Ctrl+Shift+[', 'Shift+Cmd+[ Ctrl+Shift+Tab'),
  'tab.last': command('Tab', 'Last Used Tab', 'Ctrl+Shift+L', 'Cmd+L'),
  'tab.moveLeft': command('Tab', 'Move Tab Left', 'Ctrl+Shift+PageUp', 'Shift+Cmd+PageUp'),
  'tab.moveRight': command('Tab', 'Move Tab Right', 'Ctrl+Shift+PageDown', 'Shift+Cmd+PageDown'),
  'tab.moveToNewWindow': command('Tab', 'Move Tab to a New Window', 'Ctrl+Alt+Shift+B', 'Ctrl+Cmd+B'),
  'layout.save': command('Tab', 'Save Layout to a File…'),
  'layout.open': command('Tab', 'Apply Layout from a File…'),
  'tab.0': tabByNumber(0),
  'tab.1': tabByNumber(1),
  'tab.2': tabByNumber(2),
  'tab.3': tabByNumber(3),
  'tab.4': tabByNumber(4),
  'tab.5': tabByNumber(5),
  'tab.6': tabByNumber(6),
  'tab.7': tabByNumber(7),
  'tab.8': tabByNumber(8),
  'tab.9': tabByNumber(9),

  'pane.splitRight': command('Pane', 'Split Right', 'Ctrl+Shift+D', 'Cmd+D'),
  'pane.splitDown': command('Pane', 'Split Down', 'Ctrl+Shift+E', 'Shift+Cmd+D'),
  'pane.zoom': command('Pane', 'Zoom Pane', 'Ctrl+Shift+Z', 'Shift+Cmd+Enter'),
  'pane.close': command('Pane', 'Close Pane', 'Ctrl+Shift+W', 'Cmd+W'),
  'pane.focusLeft': command('Pane', 'Focus Pane Left', 'Ctrl+Shift+Left', 'Alt+Cmd+Left'),
  'pane.focusRight': command('Pane', 'Focus Pane Right', 'Ctrl+Shift+Right', 'Alt+Cmd+Right'),
  'pane.focusUp': command('Pane', 'Focus Pane Above', 'Ctrl+Shift+Up', 'Alt+Cmd+Up'),
  'pane.focusDown': command('Pane', 'Focus Pane Below', 'Ctrl+Shift+Down', 'Alt+Cmd+Down'),
  'pane.resizeLeft': command('Pane', 'Move Divider Left', 'Alt+Shift+Left', 'Ctrl+Cmd+Left'),
  'pane.resizeRight': command('Pane', 'Move Divider Right', 'Alt+Shift+Right', 'Ctrl+Cmd+Right'),
  'pane.resizeUp': command('Pane', 'Move Divider Up', 'Alt+Shift+Up', 'Ctrl+Cmd+Up'),
  'pane.resizeDown': command('Pane', 'Move Divider Down', 'Alt+Shift+Down', 'Ctrl+Cmd+Down'),
  'pane.swapPrevious': command('Pane', 'Swap with Previous Pane', 'Ctrl+Shift+,', 'Alt+Cmd+['),
  'pane.swapNext': command('Pane', 'Swap with Next Pane', 'Ctrl+Shift+.', 'Alt+Cmd+]'),
  'pane.evenOut': command('Pane', 'Even Out Panes', 'Ctrl+Shift+\\', 'Ctrl+Cmd+='),
  'pane.breakOut': command('Pane', 'Break Out to a New Tab', 'Ctrl+Shift+B', 'Shift+Cmd+B'),
  'pane.moveToTab': command('Pane', 'Move Pane to Tab…', 'Ctrl+Shift+M', 'Shift+Cmd+M'),
  'pane.broadcast': command('Pane', 'Broadcast to All Panes', 'Ctrl+Shift+I', 'Shift+Cmd+I'),
  'pane.respawn': command('Pane', 'Restart Dead Pane'),

  'file.send': command('Pane', 'Send File…'),
  'file.download': command('Pane', 'Download File…'),
  'help.log': command('Help', 'Show the Log File'),
  'help.about': command('Help', 'About Mullion'),
} satisfies Record<string, CommandSpec>;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];

function isCommandName(name: string): name is CommandName {
  return Object.hasOwn(COMMANDS, name);
}

export type Keymap = Map<string, CommandName>;

/** The platform's default chords with the user's `keybindings` on top; null unbinds. */
export function buildKeymap(isMac: boolean, overrides: Record<string, string | null>): Keymap {
  const keymap: Keymap = new Map();
  for (const name of COMMAND_NAMES) {
    for (const chord of COMMANDS[name][isMac ? 'mac' : 'linux']) keymap.set(chord, name);
  }
  for (const [text, name] of Object.entries(overrides)) {
    const chord = normalizeChord(text);
    if (chord === undefined) continue;
    if (name === null) keymap.delete(chord);
    else if (isCommandName(name)) keymap.set(chord, name);
  }
  return keymap;
}

export function chordsFor(keymap: Keymap, name: CommandName): string[] {
  return [...keymap].filter(([, bound]) => bound === name).map(([chord]) => chord);
}
