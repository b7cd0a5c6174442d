import { chmodSync, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fromRoot, readJson } from '../lib/paths.js';
import { isExecutable, run } from '../lib/programs.js';
import { step } from '../lib/report.js';
import { COMPILER } from './requirements.js';
import { ensureSystemPackages } from './system-packages.js';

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
  await ensureSystemPackages(COMPILER);
  // `npm ci` begins by deleting node_modules, which a running app may be using.
  const command = hasInstall ? ['install', '--no-save'] : ['ci'];
  // The flags override what an outer `npm install --global` or `npm pack --dry-run` hands down in the environment.
  const flags = ['--include=dev', '--global=false', '--dry-run=false', '--prefix', fromRoot(), '--loglevel=error'];
  await step('installing npm packages', () => run('npm', [...command, ...flags]));
}

export const nodePtyFolder = () => path.dirname(require.resolve('node-pty/package.json'));

function nodePtyLoads() {
  try {
    require('node-pty');
    return true;
  } catch {
    return false;
  }
}

/** Makes up for an install that skipped node-pty's scripts, and for the run bit its macOS helper is published without. */
export async function ensureNodePty() {
  const folder = nodePtyFolder();
  const helper = path.join(folder, 'prebuilds', `${process.platform}-${process.arch}`, 'spawn-helper');
  if (existsSync(helper) && !isExecutable(helper)) chmodSync(helper, 0o755);
  if (nodePtyLoads()) return;
  await ensureSystemPackages(COMPILER);
  await step('compiling node-pty', () => run('npm', ['run', 'install'], { cwd: folder }));
}
