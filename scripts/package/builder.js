import path from 'node:path';
import { build } from 'electron-builder';
import { fromRoot } from '../lib/paths.js';
import { capture } from '../lib/programs.js';
import { finishLinuxApp, finishMacApp } from './finish-app.js';

/** @param {string} executable */
function electronVersionOf(executable) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  return capture(executable, ['-e', 'process.stdout.write(process.versions.electron)'], { env });
}

/**
 * Has electron-builder put the staged app into the runtime.
 * @param {object} job
 * @param {string} job.staged
 * @param {string} job.executable The Electron runtime.
 * @param {string} job.output
 * @param {string} job.fileName For what it makes, less the extension.
 * @param {string[]} job.targets electron-builder's own targets, beyond the unpacked app.
 * @returns {Promise<string>} The folder of the unpacked app.
 */
export async function runBuilder({ staged, executable, output, fileName, targets }) {
  const isMac = process.platform === 'darwin';
  const runtime = path.resolve(executable, isMac ? '../../../..' : '..');
  const target = ['dir', ...targets].map((name) => ({ target: name }));
  let unpacked = '';

  await build({
    projectDir: staged,
    publish: 'never',
    config: {
      appId: 'app.mullion',
      artifactName: `${fileName}.\${ext}`,
      directories: { output },
      electronDist: runtime,
      electronVersion: await electronVersionOf(executable),
      electronLanguages: isMac ? ['en'] : ['en-US'],
      // node-pty uses Node-API, so one binary serves Node and every Electron.
      npmRebuild: false,
      asarUnpack: ['node_modules/node-pty/**'],
      publish: null,
      afterPack: ({ appOutDir }) => {
        unpacked = appOutDir;
        return isMac ? finishMacApp(appOutDir, runtime) : finishLinuxApp(appOutDir);
      },
      linux: { target, executableName: 'mullion', icon: fromRoot('assets/icons'), category: 'System;TerminalEmulator' },
      // Its default is --no-sandbox.
      appImage: { executableArgs: [] },
      mac: { target, icon: fromRoot('assets/icons/1024x1024.png'), category: 'public.app-category.developer-tools' },
    },
  });
  return unpacked;
}
