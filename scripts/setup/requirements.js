import { spawnSync } from 'node:child_process';
import { ADMIN_FOLDERS, findProgram } from '../lib/programs.js';

/**
 * @typedef {object} Requirement
 * @property {string} name What to call it in a message.
 * @property {() => boolean} isPresent
 * @property {string} apt In Debian's dependency syntax, where `a | b` means either.
 * @property {string} [brew] The Homebrew formula, where macOS needs one.
 */

const isLinux = process.platform === 'linux';

/**
 * @param {string} name
 * @param {{apt?: string, brew?: string}} [packages] Where they are not named after the program.
 * @returns {Requirement}
 */
function program(name, { apt = name, brew = name } = {}) {
  return { name, apt, brew, isPresent: () => findProgram(name, ADMIN_FOLDERS) !== undefined };
}

/**
 * A program that macOS has built in or does without.
 * @param {string} name
 * @param {string} [apt]
 * @returns {Requirement}
 */
export function linuxProgram(name, apt = name) {
  return { name, apt, isPresent: () => !isLinux || findProgram(name, ADMIN_FOLDERS) !== undefined };
}

/** @type {string | undefined} */
let linkerCache;

/**
 * @param {string} name
 * @param {string} apt
 * @returns {Requirement}
 */
function library(name, apt) {
  const isPresent = () => {
    const ldconfig = findProgram('ldconfig', ADMIN_FOLDERS);
    if (!isLinux || !ldconfig) return true;
    if (linkerCache?.includes(`\t${name} `)) return true;
    linkerCache = spawnSync(ldconfig, ['-p'], { encoding: 'utf8' }).stdout;
    // Some systems keep no cache. There the loader will name what it misses.
    return !linkerCache || linkerCache.includes(`\t${name} `);
  };
  return { name, apt, isPresent };
}

/**
 * @param {string} name
 * @param {string} pattern A fontconfig pattern.
 * @param {string} apt
 * @returns {Requirement}
 */
function font(name, pattern, apt) {
  return { name, apt, isPresent: () => !isLinux || spawnSync('fc-list', ['--quiet', pattern]).status === 0 };
}

export const TMUX = program('tmux');
export const UNZIP = program('unzip');
const XVFB = linuxProgram('Xvfb', 'xvfb');

/** For systems that node-pty ships no binary for. */
export const COMPILER = [linuxProgram('python3'), linuxProgram('make'), linuxProgram('g++')];

/** These bring in the rest of what Electron links to. Newer Debian and Ubuntu have the `t64` names. */
export const ELECTRON_LIBRARIES = [
  library('libgtk-3.so.0', 'libgtk-3-0t64 | libgtk-3-0'),
  library('libnss3.so', 'libnss3'),
  library('libasound.so.2', 'libasound2t64 | libasound2'),
  library('libgbm.so.1', 'libgbm1'),
  // Chromium loads this one by name, and aborts without a word if it is missing.
  library('libX11-xcb.so.1', 'libx11-xcb1'),
];

export const TEST_PROGRAMS = [
  TMUX,
  XVFB,
  linuxProgram('sshd', 'openssh-server'),
  linuxProgram('ssh', 'openssh-client'),
  linuxProgram('ps', 'procps'),
  ...['xterm', 'xdotool'].map((name) => linuxProgram(name)),
  linuxProgram('xprop', 'x11-utils'),
  linuxProgram('setxkbmap', 'x11-xkb-utils'),
  ...['vim', 'less', 'htop', 'zsh', 'fish', 'tcsh', 'python3', 'jq', 'fzf'].map((name) => program(name)),
  linuxProgram('fc-list', 'fontconfig'),
  font('a CJK font', ':charset=4e2d 3042 d55c', 'fonts-wqy-microhei'),
  font('an emoji font', ':charset=1f600:color=true', 'fonts-noto-color-emoji'),
];

export const PACKAGE_TEST_PROGRAMS = [program('git'), linuxProgram('desktop-file-validate', 'desktop-file-utils')];

/** The terminals that the flood benchmark races, and what they need on a display without a graphics card. */
export const FLOOD_PEERS = [
  ...['xterm', 'kitty', 'alacritty', 'xdotool'].map((name) => linuxProgram(name)),
  linuxProgram('xprop', 'x11-utils'),
  library('libGLX_mesa.so.0', 'libglx-mesa0'),
  library('libxkbcommon-x11.so.0', 'libxkbcommon-x11-0'),
];
