import { hostname } from 'node:os';
import type { Target } from '../../../shared/model/target';
import type { Settings } from '../../../shared/settings/settings';
import { literalFormat } from '../../../shared/text/tmux-text';
import { creationCommands } from '../../tmux/model/new-session';
import { quote } from '../../tmux/protocol/quote';
import { REPORT_MARK } from '../../transport/transcript';
import { PRIVATE_FOLDER } from '../../transport/upload';

/**
 * - `open`: attach to a session, or create it;
 * - `choose`: list the sessions and ask first;
 * - `find`: attach to a session by name, and never create;
 * - `make`: create a session, under another name if that one is taken;
 * - `resume`: go back to a session by id, and never create.
 */
export type Intent = { kind: 'open' | 'choose' | 'find' | 'make' } | { kind: 'resume'; sessionId: number };

/**
 * Runs in plain sh on the session's host, so that one login does everything and nothing is installed there.
 * Every name reaches it as an argument, never as part of its text.
 *
 * - When the link dies with output queued, tmux's client waits for ever to deliver it; hence the trap.
 * - A client of tmux 3.6 or newer cannot hand its terminal to an older server, nor the other way round, and hangs.
 * - Commands that ssh runs get a shorter PATH than a login, so the login shell is asked if tmux is missing.
 * - A forwarded agent's socket changes with each login. Panes get a link that always leads to a live one.
 * - `%exit` does not say why, but which sessions are left does.
 */
const SCRIPT = `
tmux=$1 flag=$2 socket=$3 intent=$4 name=$5 word=$6 before=$7 after=$8 agent=$9;
say() { printf "\\n${REPORT_MARK}%s\\n" "$*"; };
case $tmux in "~/"*) tmux=$HOME/\${tmux#"~/"};; esac;
if [ "$tmux" = tmux ] && [ -n "$SSH_TTY" ] && ! command -v tmux >/dev/null 2>&1; then
  login=$(echo "echo; /usr/bin/env" | "\${SHELL:-/bin/sh}" -l 2>/dev/null | while IFS= read -r line; do case $line in (PATH=*) echo "\${line#PATH=}";; esac; done);
  PATH=\${login:-$PATH}:$HOME/.local/bin:/opt/homebrew/bin:/usr/local/bin:/home/linuxbrew/.linuxbrew/bin;
fi;
command -v "$tmux" >/dev/null 2>&1 || { say no-tmux; exit; };
version=$("$tmux" -V) || exit;
case $version in "tmux "[012].*|"tmux 3."[01]|"tmux 3."[01][a-z]*) say too-old "$version"; exit;; esac;
set -- "$tmux" -u \${flag:+"$flag"} \${flag:+"$socket"};
server=$("$@" display-message -p "#{version}" 2>&1);
case "$version/$server" in
  "tmux "*3.[6-9]*/3.[0-5]|"tmux "*3.[6-9]*/3.[0-5][a-z]|*/[12].[0-9]*|"tmux 3."[2-5]*/"server exited"*|*/"protocol version"*)
  say mismatch "$version/$server"; exit;;
esac;
if [ "$intent" = choose ]; then
  echo; "$@" list-sessions -F "${REPORT_MARK}session #{session_windows} #{session_name}" 2>/dev/null;
  say choose; IFS= read -r name; IFS= read -r word;
fi;
if [ "$intent" = find ]; then "$@" has-session -t "=$name:" 2>/dev/null || { say gone; exit; }; fi;
if [ "$intent" = make ]; then
  n=1 suffix=; while "$@" has-session -t "=$name$suffix:" 2>/dev/null; do n=$((n + 1)); suffix=-$n; done;
  name=$name$suffix word=$word$suffix;
fi;
open="new-session -A -s $word";
if [ "$intent" = resume ]; then
  "$@" has-session -t "$name" 2>/dev/null || { say gone; exit; };
  open="attach-session -t $word";
elif [ -z "$name" ] && id=$("$@" display-message -p "#{session_id}" 2>/dev/null) && [ -n "$id" ]; then
  open="attach-session -t \\\\$id";
elif [ -n "$name" ] && "$@" has-session -t "=$name:" 2>/dev/null; then :;
else
  case $flag$socket in -S*/*) [ -S "$socket" ] || [ -w "\${socket%/*}/" ] || { say no-folder; exit; };; esac;
  say new; [ "$intent" != make ] || open="new-session -s $word"; open="$before $open $after";
fi;
forwarded=$SSH_AUTH_SOCK keeper=;
if [ -n "$agent" ] && [ -S "$forwarded" ] && { ${PRIVATE_FOLDER}; }; then
  export SSH_AUTH_SOCK="$private/$agent"; ln -sf "$forwarded" "$SSH_AUTH_SOCK";
  while sleep 3 && [ -S "$forwarded" ]; do [ -S "$SSH_AUTH_SOCK" ] || ln -sf "$forwarded" "$SSH_AUTH_SOCK"; done </dev/null >/dev/null 2>&1 & keeper=$!;
  trap 'kill $keeper 2>/dev/null; [ -S "$SSH_AUTH_SOCK" ] && [ "$(readlink "$SSH_AUTH_SOCK")" != "$forwarded" ] || rm -f "$SSH_AUTH_SOCK"' EXIT;
fi;
exec 3<&0;
"$@" -CC start-server ";" if-shell -F 1 "$open" <&3 3<&- &
client=$!;
trap "kill -9 $client; exit" HUP TERM;
wait $client;
trap - HUP TERM;
say sessions $("$@" list-sessions -F "#{session_id}" 2>/dev/null)
`.replace(/\n */g, ' ');

/** A session's name as the script takes it: as it is, and as a word of a tmux command. */
export function sessionArguments(session: string | undefined): [string, string] {
  return [session ?? '', quote(literalFormat(session ?? 'main'))];
}

/** The command to run on the session's host. */
export function attachCommand(target: Target, intent: Intent, settings: Settings, forwardsAgent = false): string[] {
  const { ssh, socket_name, socket_path } = target;
  const tmux =
    ssh === undefined ? settings.tmuxPath : (new Map(Object.entries(settings.remoteTmuxPaths)).get(ssh) ?? 'tmux');
  const socket = socket_path ? ['-S', socket_path] : socket_name ? ['-L', socket_name] : ['', ''];
  const session =
    intent.kind === 'resume'
      ? [`$${intent.sessionId}`, quote(`$${intent.sessionId}`)]
      : sessionArguments(target.session);
  return [
    '/bin/sh',
    '-c',
    SCRIPT,
    'mullion',
    tmux,
    ...socket,
    intent.kind,
    ...session,
    ...creationCommands(settings.scrollback),
    forwardsAgent ? `agent-${hostname().replace(/\W/g, '-').slice(0, 30)}` : '',
  ];
}
