/**
 * tmux shows a popup, menu or prompt only to an ordinary client. While Mullion is attached, aliases put a gate before
 * those commands: it asks Mullion for a stand-in client, and lets the command go on once that is there.
 *
 * The gate and its state are hidden variables of the global environment. Unlike options, setting one redraws no client.
 */

import { HIDDEN_WINDOW_PREFIX } from '../../model/listing';

export const VARIABLES = {
  /** The names of the attached Mullions' clients, joined by `|`. */
  clients: 'MULLION_CLIENTS',
  /** The one that was typed in last, and when. tmux itself notes no activity for a control client. */
  typist: 'MULLION_TYPIST',
  typedAt: 'MULLION_TYPED_AT',
  /** The stand-in's name; the same once it has sent its size; and whether it is about to go. */
  standIn: 'MULLION_STAND_IN',
  sized: 'MULLION_SIZED',
  leaving: 'MULLION_LEAVING',
  /** `for CLIENT` while a command waits at the gate, `ready` to let it go, and `passed` once it has gone on. */
  call: 'MULLION_CALL',
  deadline: 'MULLION_DEADLINE',
  /** A client's name, a space, and a message or a buffer's name that is meant for it. */
  message: 'MULLION_MESSAGE',
  copied: 'MULLION_COPIED',
  /** A binding or a hook has changed. */
  stale: 'MULLION_STALE',
  /** What the last look at the stand-in found. */
  seen: 'MULLION_SEEN',
  /** The commands that remove all additions. */
  undo: 'MULLION_UNDO',
};

type Variable = keyof typeof VARIABLES;

export const valueOf = (variable: Variable): string => `#{${VARIABLES[variable]}}`;
export const setting = (variable: Variable, value: string): string[] => setVariable(VARIABLES[variable], value);
export const unsetting = (variable: Variable): string[] => ['set-environment', '-ghu', VARIABLES[variable]];
export const setVariable = (name: string, value: string): string[] => ['set-environment', '-gh', name, value];
export const stampingTime = (): string[] => ['set-environment', '-ghF', VARIABLES.typedAt, NOW];

/** What a control client prints when the server has news for it. */
export const RING_LINE = 'mullion-ring';
/** A command waits no longer than this for a Mullion that does not answer. */
const PATIENCE_SECONDS = 8;

export const HUSH = '#{E:MULLION_HUSH}';
const NOW = '#{T:MULLION_NOW}';
const ADDRESSEE = '#{E:MULLION_ADDRESSEE}';
const store = (variable: Variable, format: string): string => `setenv -ghF ${VARIABLES[variable]} '${format}'`;
const all = (...tests: string[]): string => tests.reduce((others, test) => `#{&&:${others},${test}}`);
const isAmong = (names: string, list: string): string => `#{m/r:(^|#,)(${names})(#,|$),${list}}`;
const isAttached = (names: string): string => all(names, isAmong(names, '#{S:#{session_attached_list}#,}'));

const IS_STAND_IN = all('#{client_name}', `#{==:#{client_name},${valueOf('standIn')}}`);
const IS_MULLION = all('#{client_control_mode}', isAmong(valueOf('clients'), '#{client_name}'));
const TYPIST_CAME_LAST = all(
  valueOf('typist'),
  isAmong(valueOf('typist'), '#{session_attached_list}'),
  `#{||:#{client_control_mode},#{e|>:${valueOf('typedAt')},#{client_activity}}}`,
);
// A command in the background runs on the client that tmux would choose. Any other Mullion finds the news by asking.
const RING = `if -F '#{==:#{client_name},${ADDRESSEE}}' { run -bC 'display -p ${RING_LINE}' }`;
/** For a command that may come after all has been removed, and must then leave nothing. */
export const whileAdded = (command: string): string => `if -F "${valueOf('clients')}" "${command}"`;
const PASS = whileAdded(`setenv -gh ${VARIABLES.call} passed`);

/** Formats and commands that stay the same. Each is empty once Mullion has gone, and what refers to it does nothing. */
export const CONSTANTS = {
  MULLION_NOW: '%s',
  /** The Mullion that a command for "the client" is meant for; empty if it is meant for someone else. */
  MULLION_ADDRESSEE: `#{?#{||:${IS_STAND_IN},${TYPIST_CAME_LAST}},${valueOf('typist')},#{?${IS_MULLION},#{client_name},}}`,
  MULLION_GATE: `#{?${HUSH},,#{?${ADDRESSEE},#{MULLION_ASK},}}`,
  MULLION_ASK:
    `if -F '#{?${valueOf('leaving')},,${IS_STAND_IN}}' { ${PASS} } { ` +
    `${store('call', `for ${ADDRESSEE}`)} ; ${store('deadline', `#{e|+:${NOW},${PATIENCE_SECONDS}}`)} ; ` +
    `${RING} ; run -C '#{MULLION_WAIT}' }`,
  MULLION_WAIT:
    `if -F '${all(`#{m:for *,${valueOf('call')}}`, `#{e|<:${NOW},${valueOf('deadline')}}`)}' ` +
    `{ run -d 0.01 -C '#{MULLION_WAIT}' } { ${PASS} }`,
  /** Whether a hook is about the stand-in, its window or a probe. tmux 3.2 does not say which client a hook is about. */
  MULLION_HUSH:
    '#{?#{m:client-*,#{hook}},' +
    `${all(valueOf('standIn'), `#{?hook_client,#{==:#{hook_client},${valueOf('standIn')}},1}`)},` +
    '#{?#{==:#{hook},command-error},#{m:*-[dwT] none*,#{hook_arguments}},' +
    `#{m:${HIDDEN_WINDOW_PREFIX}*,#{?hook_window_name,#{hook_window_name},#{window_name}}}}}`,
};

export const GATE = 'run-shell -C "#{E:MULLION_GATE}"';

/** Removes all additions, unless a Mullion is still attached. */
export const UNDO_IF_LAST = `if -F '${isAttached(valueOf('clients'))}' '' { run -C '${valueOf('undo')}' }`;

const note = (variable: Variable, client: string, text: string): string =>
  `{ ${store(variable, `${client} ${text}`)} ; ${RING} }`;
const flagOrAddressee = (flag: string): string => `#{?hook_flag_${flag},#{hook_flag_${flag}},${ADDRESSEE}}`;
const ON_STALE = `if -F '${valueOf('stale')}' '' { setenv -gh ${VARIABLES.stale} 1 ; ${RING} }`;
const ON_BUFFER = `if -F '${all('#{hook_flag_w}', ADDRESSEE)}' ${note('copied', flagOrAddressee('t'), '#{hook_flag_b}')}`;

export const OWN_HOOKS = {
  'client-detached': `if -F '${isAttached(valueOf('standIn'))}' '' { setenv -ghu ${VARIABLES.standIn} } ; ${UNDO_IF_LAST}`,
  'client-resized': `if -F '${HUSH}' { ${store('sized', valueOf('standIn'))} }`,
  'after-bind-key': ON_STALE,
  'after-set-hook': ON_STALE,
  'after-set-buffer': ON_BUFFER,
  'after-load-buffer': ON_BUFFER,
};

/** Before 3.4, tmux tells a control client nothing of a `display-message`. */
export const MESSAGE_HOOK = {
  'after-display-message':
    `if -F '#{?hook_flag_p,,${all('#{hook_argument_0}', ADDRESSEE)}}' ` +
    note('message', flagOrAddressee('c'), '#{T:hook_argument_0}'),
};
