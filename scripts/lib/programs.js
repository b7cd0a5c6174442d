import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './paths.js';

/** @typedef {import('node:child_process').SpawnOptions} SpawnOptions */

/** @type {NodeJS.Signals[]} */
const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Debian leaves these off an ordinary user's PATH. */
export const ADMIN_FOLDERS = ['/usr/local/sbin', '/usr/sbin', '/sbin'];

export const isRoot = () => process.getuid?.() === 0;

/** @param {string} file */
export function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/**
 * @param {string} name
 * @param {string[]} [extraFolders] Searched after PATH.
 * @returns {string | undefined}
 */
export function findProgram(name, extraFolders = []) {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), ...extraFolders];
  return folders.map((folder) => path.resolve(folder, name)).find(isExecutable);
}

/**
 * Runs a program to its end and fails unless it succeeds. Unless told otherwise, all it prints goes to stderr.
 * @param {string} program
 * @param {string[]} args
 * @param {SpawnOptions} [options]
 * @returns {Promise<string>} Its stdout, where that is a pipe.
 */
export function run(program, args, options = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options });
    let output = '';
    let complaints = '';
    child.stdout?.setEncoding('utf8').on('data', (text) => (output += text));
    child.stderr?.setEncoding('utf8').on('data', (text) => (complaints += text));

    /** @param {NodeJS.Signals} signal */
    const forward = (signal) => child.kill(signal);
    for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);

    child.on('error', (cause) => reject(new Error(`cannot run ${program}`, { cause })));
    child.on('close', (code, signal) => {
      for (const forwarded of FORWARDED_SIGNALS) process.off(forwarded, forward);
      if (code === 0) return resolve(output);
      const command = [path.basename(program), ...args].join(' ');
      const ending = signal ? `was stopped by ${signal}` : `failed with exit code ${code}`;
      reject(new Error(`\`${command}\` ${ending}\n${complaints}`.trim()));
    });
  });
}

/**
 * Like `run`, but silent: resolves to stdout, and puts stderr in the error.
 * @param {string} program
 * @param {string[]} args
 * @param {SpawnOptions} [options]
 */
export const capture = (program, args, options = {}) =>
  run(program, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
