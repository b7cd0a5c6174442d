import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { flipFuses, FuseV1Options, FuseVersion } from '@electron/fuses';
import { fromRoot } from '../lib/paths.js';
import { THIRD_PARTY_LICENSES } from './licenses.js';

/** On Linux the name `mullion` goes to the command, and Electron gets this one. */
const LINUX_EXECUTABLE = 'mullion-app';

/** @param {string} executable */
async function harden(executable) {
  await flipFuses(executable, {
    version: FuseVersion.V1,
    resetAdHocDarwinSignature: process.platform === 'darwin',
    // The command line needs this one.
    [FuseV1Options.RunAsNode]: true,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
    [FuseV1Options.EnableNodeCliInspectArguments]: false,
    [FuseV1Options.OnlyLoadAppFromAsar]: true,
    [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: process.platform === 'darwin',
  });
}

/**
 * @param {string} file
 * @param {{executable: string, resources: string}} places
 */
function writeCommand(file, { executable, resources }) {
  const folder = path.dirname(file);
  const script = readFileSync(fromRoot('assets/package/mullion.sh'), 'utf8')
    .replace('@EXECUTABLE@', path.relative(folder, executable))
    .replace('@RESOURCES@', path.relative(folder, resources));
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, script, { mode: 0o755 });
}

/** @param {string} folder */
function addLicenses(folder) {
  copyFileSync(fromRoot('LICENSE'), path.join(folder, 'LICENSE.txt'));
  copyFileSync(THIRD_PARTY_LICENSES, path.join(folder, path.basename(THIRD_PARTY_LICENSES)));
}

/** @param {string} folder What electron-builder has laid out. */
export async function finishLinuxApp(folder) {
  const command = path.join(folder, 'mullion');
  const executable = path.join(folder, LINUX_EXECUTABLE);
  const resources = path.join(folder, 'resources');
  // A stock runtime's way to load any app, and the fallback's.
  for (const loader of ['default_app.asar', 'app'])
    rmSync(path.join(resources, loader), { recursive: true, force: true });
  renameSync(command, executable);
  writeCommand(command, { executable, resources });
  addLicenses(folder);
  await harden(executable);
}

/**
 * @param {string} folder What electron-builder has laid out.
 * @param {string} runtime The folder of Electron.app. Its licences lie outside the bundle.
 */
export async function finishMacApp(folder, runtime) {
  const bundle = path.join(folder, 'Mullion.app');
  const executable = path.join(bundle, 'Contents/MacOS/Mullion');
  const resources = path.join(bundle, 'Contents/Resources');
  rmSync(path.join(resources, 'default_app.asar'), { force: true });
  writeCommand(path.join(resources, 'bin/mullion'), { executable, resources });
  addLicenses(resources);
  copyFileSync(path.join(runtime, 'LICENSE'), path.join(resources, 'LICENSE.electron.txt'));
  copyFileSync(path.join(runtime, 'LICENSES.chromium.html'), path.join(resources, 'LICENSES.chromium.html'));
  await harden(bundle);
}
