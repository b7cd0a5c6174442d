// electron-builder's own deb target downloads its tools from GitHub. dpkg-deb needs no network.
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { writeAtomically } from '../lib/files.js';
import { fromRoot, readJson } from '../lib/paths.js';
import { capture } from '../lib/programs.js';
import { ELECTRON_LIBRARIES } from '../setup/requirements.js';
import { MAINTAINER } from './stage.js';

const APP_FOLDER = 'opt/mullion';
const PTY_FOLDER = 'resources/app.asar.unpacked/node_modules/node-pty';
const PTY_BINARIES = ['build/Release/pty.node', `prebuilds/linux-${process.arch}/pty.node`];
/** The oldest that Electron is built for. */
const OLDEST_GLIBC_MINOR = 31;

const COMPLETION_FILES = {
  bash: 'usr/share/bash-completion/completions/mullion',
  zsh: 'usr/share/zsh/vendor-completions/_mullion',
  fish: 'usr/share/fish/vendor_completions.d/mullion.fish',
};

/**
 * node-pty may need a newer C library than Electron does.
 * @param {string} app
 */
function neededGlibc(app) {
  const binary = PTY_BINARIES.map((file) => path.join(app, PTY_FOLDER, file)).find(existsSync);
  if (!binary) throw new Error('the app has no node-pty');
  const symbolVersions = readFileSync(binary, 'latin1').matchAll(/GLIBC_2\.(\d+)/g);
  return `2.${Math.max(OLDEST_GLIBC_MINOR, ...[...symbolVersions].map((match) => Number(match[1])))}`;
}

/**
 * @param {string} tree
 * @param {string} version
 */
async function controlFile(tree, version) {
  const glibc = `libc6 (>= ${neededGlibc(path.join(tree, APP_FOLDER))})`;
  const depends = [glibc, 'libstdc++6', ...ELECTRON_LIBRARIES.map(({ apt }) => apt), 'tmux (>= 3.2)'];
  return `Package: mullion
Version: ${version}
Architecture: ${(await capture('dpkg', ['--print-architecture'])).trim()}
Maintainer: ${MAINTAINER}
Installed-Size: ${parseInt(await capture('du', ['-sk', tree]))}
Depends: ${depends.join(', ')}
Recommends: openssh-client, xdg-utils, libnotify4, libgl1, fonts-noto-color-emoji
Section: x11
Priority: optional
Description: terminal with tmux windows as tabs and tmux panes as splits
 ${readJson(fromRoot('package.json')).description},
 on this computer or over ssh.
`;
}

/** @param {string} tree */
async function addDesktopFiles(tree) {
  /** @type {(from: string, to: string) => void} */
  const install = (from, to) => cpSync(fromRoot(from), path.join(tree, 'usr/share', to));
  install('assets/package/mullion.desktop', 'applications/mullion.desktop');
  install('assets/icon.svg', 'icons/hicolor/scalable/apps/mullion.svg');
  install('LICENSE', 'doc/mullion/copyright');
  // The hicolor theme's sizes end at 512.
  for (const icon of readdirSync(fromRoot('assets/icons')).filter((name) => parseInt(name) <= 512)) {
    install(`assets/icons/${icon}`, `icons/hicolor/${path.basename(icon, '.png')}/apps/mullion.png`);
  }
  for (const [shell, file] of Object.entries(COMPLETION_FILES)) {
    const script = await capture(process.execPath, [fromRoot('dist/cli.cjs'), 'completions', shell]);
    writeAtomically(path.join(tree, file), script);
  }
}

/**
 * @param {object} job
 * @param {string} job.unpacked The finished app.
 * @param {string} job.scratch
 * @param {string} job.version
 * @param {string} job.file The package to write.
 */
export async function buildDeb({ unpacked, scratch, version, file }) {
  const tree = path.join(scratch, 'deb');
  cpSync(unpacked, path.join(tree, APP_FOLDER), { recursive: true });
  mkdirSync(path.join(tree, 'usr/bin'), { recursive: true });
  symlinkSync(`../../${APP_FOLDER}/mullion`, path.join(tree, 'usr/bin/mullion'));
  await addDesktopFiles(tree);
  writeAtomically(path.join(tree, 'DEBIAN/control'), await controlFile(tree, version));

  await capture('chmod', ['-R', 'u=rwX,go=rX', tree]);
  // Chromium's sandbox falls back on this helper where ordinary users may not make namespaces.
  chmodSync(path.join(tree, APP_FOLDER, 'chrome-sandbox'), 0o4755);
  await capture('dpkg-deb', ['--root-owner-group', '-Zgzip', '-z6', '--build', tree, file]);
}
