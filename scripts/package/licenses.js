import { readdirSync, readFileSync } from 'node:fs';
import { BUNDLES } from '../build/bundles.js';
import { readStamp } from '../build/stamps.js';
import { writeAtomically } from '../lib/files.js';
import { fromRoot, readJson } from '../lib/paths.js';

export const THIRD_PARTY_LICENSES = fromRoot('dist/THIRD-PARTY-LICENSES.txt');

const INTRODUCTION = `Mullion contains the following software of others.
The licences of Electron and Chromium come with the runtime, as LICENSE.electron.txt and LICENSES.chromium.html.`;

/**
 * The folders of the npm packages that these files belong to.
 * @param {string[]} files
 */
function packagesOf(files) {
  const folders = files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  return [...new Set(folders)].sort();
}

/**
 * @param {string} title
 * @param {string} file
 */
const section = (title, file) => `${'='.repeat(80)}\n${title}\n\n${readFileSync(file, 'utf8').trim()}`;

/** @param {string} folder */
function packageSection(folder) {
  const { name, version } = readJson(fromRoot(folder, 'package.json'));
  const file = readdirSync(fromRoot(folder)).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
  if (!file) throw new Error(`${name} is bundled into the app, but has no licence file to ship with it`);
  return section(`${name} ${version}`, fromRoot(folder, file));
}

/** The list comes from what the last build really bundled, so it cannot fall behind. */
export function writeThirdPartyLicenses() {
  const bundled = BUNDLES.flatMap(({ name }) => Object.keys(readStamp(name) ?? {}));
  const sections = [
    INTRODUCTION,
    // The font's npm package has only the licence of its own wrapping.
    section('The JetBrains Mono typeface', fromRoot('assets/licenses/JetBrainsMono-OFL.txt')),
    section('The Nerd Font symbols', fromRoot('assets/licenses/NerdFontSymbols.txt')),
    ...packagesOf([...bundled, 'node_modules/node-pty', 'node_modules/node-addon-api'])
      .filter((folder) => !folder.endsWith('pure-nerd-font'))
      .map(packageSection),
  ];
  writeAtomically(THIRD_PARTY_LICENSES, `${sections.join('\n\n')}\n`);
}
