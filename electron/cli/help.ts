import { EVENT_NAMES } from '../../shared/model/actions';

/** The control socket's methods and their params, for help and completions. */
export const METHODS: Record<string, string> = {
  state: 'connections, windows and panes',
  'sessions.list': 'every session of every connected server',
  'pane.read': "a pane's text and cursor {pane, history, styles}",
  'pane.send': 'type into a pane {pane, text}',
  'pane.paste': 'paste into a pane {pane, text}',
  'tmux.run': 'run a tmux command {args}',
  'command.list': "the palette's commands",
  'command.run': 'run one of them {name}',
  connect: 'attach {ssh, ssh_config, socket_name, socket_path, session}',
  'layout.export': "a window's layout tree {window}",
  'layout.apply': 'arrange a window to a tree {window, layout}',
  'file.put': "copy into a pane's folder {pane, path}",
  'file.get': "copy from a pane's folder {pane, path, to}",
  'port.forward': "reach a host's port from here {port}",
  'port.close': 'end that {port}',
  'port.list': 'the forwarded ports',
  'restore.list': 'saved sessions that no longer run',
  'restore.run': 'bring one back {id}',
  'settings.get': 'the settings in force, and problems in their file',
};

export const USAGE = `[-L NAME | -S PATH] [-t SESSION]
       mullion --ssh DEST [-F PATH] [-L NAME | -S PATH] [-t SESSION]
       mullion --shell [-- COMMAND...]
       mullion COMMAND [ARGUMENTS]`;

export const DESCRIPTION = `A desktop terminal where tmux windows are native tabs and tmux panes are native splits.

Without -t it attaches to the most recently used session, or to a new one named main. Without any arguments it reopens what was open last. A second launch opens its connection in the running app.`;

export const MAIN_FOOTER = `
Environment:
  MULLION_SOCKET   path of the control socket, in place of the default
  XDG_CONFIG_HOME  on Linux, the folder that holds mullion/config.json

Exit status:
  0 on success, 1 on failure, 2 for a mistake in the command line

Examples:
  mullion -t work
  mullion --ssh me@example.org -t work
  mullion ctl pane.send '{"pane":0,"text":"make\\r"}'
  mullion events --pane 0 --binary > pane.bin; mullion inspect pane.bin`;

export const CTL_FOOTER = `
Methods:
${Object.entries(METHODS)
  .map(([name, summary]) => `  ${name.padEnd(15)}${summary}`)
  .join('\n')}

Ids are tmux's numbers without the sigil. Add "connection" to the params to
address another connection than the focused one.`;

export const EVENTS_FOOTER = `
Each line is {"connection":N,"event":NAME,"id":N,"data":...}. The events are:
${EVENT_NAMES.map((name) => `  ${name}`).join('\n')}`;

export const COMPLETIONS_FOOTER = `
Add one of these to the shell's start-up file:
  bash  source <(mullion completions bash)
  zsh   source <(mullion completions zsh)      (after compinit)
  fish  mullion completions fish | source`;
