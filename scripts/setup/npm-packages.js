import { chmodSync, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fromRoot, readJson } from '../lib/paths.js';
import { capture, isExecutable, run } from '../lib/programs.js';
import { step } from '../lib/report.js';

const require = createRequire(import.meta.url);

/** npm writes this last, so an interrupted install has none. */
const INSTALL_RECORD = fromRoot('node_modules/.package-lock.json');

function installMatchesLockfile() {
  /** @type {Record<string, {version: string, optional?: boolean}>} */
  const wanted = readJson(fromRoot('package-lock.json')).packages;
  const installed = readJson(INSTALL_RECORD).packages;
  return Object.entries(wanted).every(
    ([place, { version, optional }]) => place === '' || optional || installed[place]?.version === version,
  );
}

export async function ensureNpmPackages() {
  const hasInstall = existsSync(INSTALL_RECORD);
  if (hasInstall && installMatchesLockfile()) return;
  // `npm ci` begins by deleting node_modules, which a running app may be using.
  const command = hasInstall ? ['install', '--no-save'] : ['ci'];
  // The flags override what an outer `npm install --global` or `npm pack --dry-run` hands down in the environment.
  const flags = ['--include=dev', '--global=false', '--dry-run=false', '--prefix', fromRoot(), '--loglevel=error'];
  // Only node-pty needs its script, and `ensureNodePty` runs that. So commands that open no window need no compiler.
  await step('installing npm packages', () => run('npm', [...command, ...flags, '--ignore-scripts']));
}

export const nodePtyFolder = () => path.dirname(require.resolve('node-pty/package.json'));

export function nodePtyLoads() {
  try {
    require('node-pty');
    return true;
  } catch {
    return false;
  }
}

/** Compiles node-pty, given a compiler, and sets the run bit that its macOS helper is published without. */
export async function ensureNodePty() {
  const folder = nodePtyFolder();
  const helper = path.join(folder, 'prebuilds', `${process.platform}-${process.arch}`, 'spawn-helper');
  if (existsSync(helper) && !isExecutable(helper)) chmodSync(helper, 0o755);
  if (nodePtyLoads()) return;
  await step('compiling node-pty', () => capture('npm', ['run', 'install'], { cwd: folder }));
}
