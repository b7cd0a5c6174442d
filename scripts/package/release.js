import { mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { fromRoot, readJson } from '../lib/paths.js';
import { findProgram } from '../lib/programs.js';
import { step } from '../lib/report.js';
import { isFallback } from '../runtime/fallback.js';
import { linuxProgram } from '../setup/requirements.js';
import { prepareApp } from '../setup/app.js';
import { buildDeb } from './deb.js';
import { writeThirdPartyLicenses } from './licenses.js';
import { stageApp } from './stage.js';
import { buildTarball } from './tarball.js';

/** @type {Partial<Record<NodeJS.Platform, string[]>>} */
const FORMATS = { linux: ['deb', 'tar.gz', 'AppImage'], darwin: ['dmg'] };
/** electron-builder makes these itself, with tools that it downloads from GitHub. */
const BUILDER_FORMATS = ['AppImage', 'dmg'];

export function defaultFormats() {
  if (process.platform === 'darwin') return ['dmg'];
  return findProgram('dpkg-deb') ? ['deb', 'tar.gz'] : ['tar.gz'];
}

/** @param {string[]} formats */
function checkFormats(formats) {
  const possible = FORMATS[process.platform];
  if (!possible) throw new Error('packages can be built on Linux and macOS only');
  const impossible = formats.find((format) => !possible.includes(format));
  if (impossible) throw new Error(`cannot build ${impossible} here; this system builds ${possible.join(', ')}`);
}

/**
 * @param {string[]} formats
 * @param {string} destination A folder, which gets only finished packages.
 * @returns {Promise<string[]>} The packages.
 */
export async function buildPackages(formats, destination) {
  checkFormats(formats);
  const executable = await prepareApp(formats.includes('deb') ? [linuxProgram('dpkg-deb', 'dpkg')] : []);
  const { runBuilder } = await import('./builder.js');
  writeThirdPartyLicenses();

  const { version } = readJson(fromRoot('package.json'));
  const onFallback = isFallback(executable);
  const fileName = `mullion-${version}-${process.platform}-${process.arch}${onFallback ? '-fallback-runtime' : ''}`;

  mkdirSync(destination, { recursive: true });
  const scratch = mkdtempSync(path.join(destination, '.building-'));
  try {
    const staged = path.join(scratch, 'app');
    const output = path.join(scratch, 'output');
    const targets = formats.filter((format) => BUILDER_FORMATS.includes(format));
    stageApp(staged);
    const unpacked = await step('packing the app', () => runBuilder({ staged, executable, output, fileName, targets }));

    /** @param {string} format */
    const draftOf = (format) => path.join(output, `${fileName}.${format}`);
    // With the tilde, any release of the same version counts as an upgrade.
    const debVersion = onFallback ? `${version}~fallback` : version;
    await step('compressing', () =>
      Promise.all([
        formats.includes('deb') && buildDeb({ unpacked, scratch, version: debVersion, file: draftOf('deb') }),
        formats.includes('tar.gz') && buildTarball({ unpacked, file: draftOf('tar.gz') }),
      ]),
    );

    return formats.map((format) => {
      const file = path.join(destination, path.basename(draftOf(format)));
      renameSync(draftOf(format), file);
      return file;
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
