import type { Dice } from '../mirror/random-output';

/** A key by its name in tmux, or text that an ordinary client must have drawn before the keys after it are typed. */
export type Stroke = string | { shows: string };

export interface Size {
  windows: number;
  panes: number;
}

/** Each pane has text to copy, notes all that it is sent, and says when it is ready to. */
export const CONFIG = String.raw`
set -g default-command 'stty raw -echo opost; seq -f "row %g (alpha.beta) gamma_delta" 60; exec 3>>"$HOME/got-$(tmux display -p "#{b:socket_path}")-$TMUX_PANE"; printf "\033]2;ready\007"; exec cat >&3'
set -g automatic-rename off
set -g status-keys emacs
set -g assume-paste-time 0
set -s escape-time 0
set -g repeat-time 30000
set -g display-panes-time 60000
set -s command-alias[100] 'tools=display-menu -T Tools Split s split-window Mark m "set -ag @marks m" Next n next-window'
bind -n F12 set -g @reached 1
bind -n F1 run 'tmux popup -E -T Reads "read line; tmux set-buffer \"$line.\""; tmux set -ag @marks p'
bind -n F2 run 'tmux tools'
bind -n F3 run 'tmux command-prompt -p Named "rename-window x%%"'
bind -n F4 run 'tmux confirm-before -p Swap rotate-window'
bind -n F5 run 'tmux switch-client -T extra'
bind -n F6 run 'tmux copy-mode; tmux send -X cursor-up; tmux send -X begin-selection; tmux send -X previous-word'
bind -n F7 run 'echo printed by #{window_index}'
bind -n F8 if 'test #{window_panes} = 1' 'send-keys one' 'select-pane -t :.+'
bind -n F9 display-popup -E -T Direct 'read line; tmux rename-window "y$line"'
bind -n F10 display-menu More t tools
bind -n F11 run 'tmux switch-client -n'
bind -T extra a set -ag @marks a
bind -T extra b { set -ag @marks b; switch-client -T extra }
bind -T copy-mode-vi y run 'tmux send -X copy-selection-and-cancel'
bind -T copy-mode y run 'tmux send -X copy-selection-and-cancel'
bind V if -F '#{==:#{mode-keys},vi}' 'set -g mode-keys emacs' 'set -g mode-keys vi'`;

const words = (text: string): string[] => text.split(' ');
const ARROWS = words('Up Down Left Right');
const AT_ONCE = words(
  'Space # - 0 1 2 3 ; E L ( ) M V [ ] i l m n o p z { } C-o M-o M-1 M-2 M-3 M-4 M-5 M-n M-p PPage C-b r ? y',
);
const REPEATING = ARROWS.flatMap((arrow) => [arrow, `C-${arrow}`, `M-${arrow}`]);
const TYPED = words('a b c x y z Z 4 Space Tab Enter BSpace C-a C-e M-x Home End DC').concat(ARROWS);
const COPYING = words('h j k l w b e W B E 0 $ ^ H M L o v V Space Space Enter y q n N ; % { } Escape A D').concat(
  words('C-a C-e C-n C-p C-f M-f M-b C-Space M-w C-w R C-v M-v C-u C-d PPage NPage C-Up'),
  ARROWS,
);

/** One thing that a user does, which leaves no prompt, menu or popup open. */
export function randomStep(dice: Dice, { windows, panes }: Size, modeKeys: string): Stroke[] {
  const pick = <Item>(items: Item[]): Item => dice.pick(items);
  const some = (items: string[], most: number): string[] =>
    Array.from({ length: 1 + dice.below(most) }, () => pick(items));
  const name = (): string[] => some(words('a e k r w 7'), 4);
  const answer = (): string[] => [...name(), pick(['Enter', 'Enter', 'C-c'])];
  // The last window must stay, and the session must not grow without end.
  const mayKill = (count: number): string => (count > 1 ? pick(['y', 'y', 'n']) : 'n');
  const searching =
    modeKeys === 'vi'
      ? [[pick(['/', '?']), ...pick(['row', 'beta', '3']), 'Enter'], ['f', 'a'], ['3', 'k'], ['g'], ['G'], ['*']]
      : [[pick(['C-s', 'C-r']), ...pick(['row', 'beta', '3']), 'Enter'], ['f', 'a'], ['M-<'], ['M->']];

  return pick<() => Stroke[]>([
    () => some(TYPED, 6),
    () => some(TYPED, 6),
    ...Array.from({ length: 4 }, () => () => ['C-b', pick(AT_ONCE)]),
    () => ['C-b', ...some(REPEATING, 4), 'a'],
    () => (panes < 4 ? ['C-b', pick(['%', '"'])] : ['C-b', 'x', 'y']),
    () => (windows < 4 ? ['C-b', pick(['c', '!'])] : ['C-b', '&', 'y']),
    () =>
      pick([
        ['C-b', 'x', mayKill(panes)],
        ['C-b', '&', mayKill(windows)],
        ['C-b', 'x', pick(['Enter', 'k'])],
      ]),
    () => ['C-b', ',', ...answer()],
    () => ['C-b', pick(["'", '.']), pick(words('0 1 2 3 4')), 'Enter'],
    () => ['C-b', ':', ...[...`set -g @typed `].map((key) => (key === ' ' ? 'Space' : key)), ...answer()],
    () => ['C-b', 'q', pick(words('0 1 2 a Tab Up'))],
    () => ['C-b', '<', pick(words('l r m')), 'q'],
    () => ['C-b', '>', pick(words('u d m z')), 'q'],
    () =>
      pick([
        ['C-b', pick(['s', 'w']), pick(['Enter', 'Escape'])],
        ['C-b', 't', 'a'],
        ['C-b', 'C', 'q'],
        ['C-b', '/', 'c'],
      ]),
    () => ['C-b', '[', ...some(COPYING, 8)],
    () => ['C-b', '[', ...pick(searching), ...some(COPYING, 4), 'Enter'],
    () => some(COPYING, 6),
    () => ['q'],
    () => ['F1', { shows: 'Reads' }, ...name(), 'Enter'],
    () => ['F2', { shows: 'Tools' }, ...pick([['m'], ['n'], ['Down', 'Enter'], ['q'], panes < 4 ? ['s'] : ['Escape']])],
    () => ['F3', { shows: 'Named' }, ...answer()],
    () => ['F4', { shows: 'Swap' }, pick(['y', 'n'])],
    () => ['F5', ...some(words('a b b c'), 3), 'z'],
    () => ['F6', ...some(COPYING, 3), 'y'],
    () => ['F7', ...some(words('a j q q'), 2)],
    () => [pick(['F8', 'F11']), ...some(TYPED, 2)],
    () => ['F9', { shows: 'Direct' }, ...name(), 'Enter'],
    () => ['F10', { shows: 'More' }, 't', { shows: 'Tools' }, pick(['m', 'n', 'q'])],
  ])();
}
