import type { TmuxKeys } from '../../shared/model/session';
import { CURSOR_WORD } from './actions';
import type { ModeKeys } from './grid';

/** The steps that a key runs, each an action and perhaps its argument. */
export type Binding = string[][];

/** What stands for the answer in a binding that goes through `command-prompt`. */
export const PLACEHOLDER = /^%(%%?|1)$/;

/** Each action with its keys, separated by spaces. */
type KeyTable = Record<string, string>;

const COMMON_KEYS: KeyTable = {
  cancel: 'q C-c',
  'cursor-left': 'Left',
  'cursor-right': 'Right',
  'cursor-up': 'Up',
  'cursor-down': 'Down',
  'start-of-line': 'Home',
  'end-of-line': 'End',
  'page-up': 'PPage',
  'page-down': 'NPage',
  'scroll-up': 'C-Up',
  'scroll-down': 'C-Down',
  'jump-forward': 'f',
  'jump-backward': 'F',
  'jump-to-forward': 't',
  'jump-to-backward': 'T',
  'jump-again': ';',
  'jump-reverse': ',',
  'search-again': 'n',
  'search-reverse': 'N',
  'set-mark': 'X',
  'jump-to-mark': 'M-x',
  'toggle-position': 'P',
  'refresh-from-pane': 'r',
};

const VI_KEYS: KeyTable = {
  'cursor-left': 'h C-h BSpace',
  'cursor-right': 'l',
  'cursor-up': 'k',
  'cursor-down': 'j',
  'start-of-line': '0',
  'back-to-indentation': '^',
  'end-of-line': '$',
  'next-word': 'w',
  'next-word-end': 'e',
  'previous-word': 'b',
  'next-space': 'W',
  'next-space-end': 'E',
  'previous-space': 'B',
  'previous-paragraph': '{',
  'next-paragraph': '}',
  'next-matching-bracket': '%',
  'top-line': 'H',
  'middle-line': 'M',
  'bottom-line': 'L',
  'history-top': 'g',
  'history-bottom': 'G',
  'goto-line': ':',
  'page-up': 'C-b',
  'page-down': 'C-f',
  'halfpage-up': 'C-u',
  'halfpage-down': 'C-d',
  'scroll-up': 'K C-y',
  'scroll-down': 'J C-e',
  'scroll-middle': 'z',
  'search-forward': '/',
  'search-backward': '?',
  [`search-forward ${CURSOR_WORD}`]: '*',
  [`search-backward ${CURSOR_WORD}`]: '#',
  'begin-selection': 'Space',
  'select-line': 'V',
  'rectangle-toggle': 'v C-v',
  'other-end': 'o',
  'clear-selection': 'Escape',
  'copy-pipe-and-cancel': 'Enter C-j y',
  'copy-pipe-end-of-line-and-cancel': 'D',
  'append-selection-and-cancel': 'A',
};

const EMACS_KEYS: KeyTable = {
  cancel: 'Escape',
  'cursor-left': 'C-b',
  'cursor-right': 'C-f',
  'cursor-up': 'C-p',
  'cursor-down': 'C-n',
  'start-of-line': 'C-a',
  'back-to-indentation': 'M-m',
  'end-of-line': 'C-e',
  'next-word-end': 'M-f',
  'previous-word': 'M-b',
  'previous-paragraph': 'M-{',
  'next-paragraph': 'M-}',
  'next-matching-bracket': 'C-M-f',
  'previous-matching-bracket': 'C-M-b',
  'top-line': 'M-R',
  'middle-line': 'M-r',
  'history-top': 'M-<',
  'history-bottom': 'M->',
  'goto-line': 'g',
  'page-up': 'M-v',
  'page-down': 'C-v Space',
  'halfpage-up': 'M-Up',
  'halfpage-down': 'M-Down',
  'search-forward-incremental': 'C-s',
  'search-backward-incremental': 'C-r',
  'begin-selection': 'C-Space',
  'rectangle-toggle': 'R',
  'clear-selection': 'C-g',
  'copy-pipe-and-cancel': 'C-w M-w',
  'copy-pipe-end-of-line-and-cancel': 'C-k',
};

/** tmux's versions disagree on the order of these two modifiers. */
export function normalizeKey(key: string): string {
  return key.replace(/^M-C-/, 'C-M-');
}

export function copyTableName({ modeKeys }: TmuxKeys): string {
  return modeKeys === 'vi' ? 'copy-mode-vi' : 'copy-mode';
}

/** The server's table, or without one the keys that tmux starts with. */
export function buildCopyKeymap(modeKeys: ModeKeys, serverKeys?: Record<string, Binding>): Map<string, Binding> {
  const keymap = new Map<string, Binding>();
  for (const table of serverKeys ? [] : [COMMON_KEYS, modeKeys === 'vi' ? VI_KEYS : EMACS_KEYS]) {
    for (const [step, keys] of Object.entries(table)) {
      for (const key of keys.split(' ')) keymap.set(key, [step.split(' ')]);
    }
  }
  for (const [key, binding] of Object.entries(serverKeys ?? {})) {
    if (binding.length > 0) keymap.set(normalizeKey(key), binding);
  }
  return keymap;
}
