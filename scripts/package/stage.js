import { cpSync, existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { BUNDLES } from '../build/bundles.js';
import { readStamp } from '../build/stamps.js';
import { fromRoot, readJson } from '../lib/paths.js';
import { nodePtyFolder } from '../setup/npm-packages.js';

export const MAINTAINER = 'The Mullion contributors';

const NODE_PTY_PARTS = [
  'lib',
  'build/Release/pty.node',
  'build/Release/spawn-helper',
  `prebuilds/${process.platform}-${process.arch}`,
];

/** @param {string} file */
const isShipped = (file) => !/\.(map|test\.js)$/.test(file);

/** @param {string} destination */
function stageNodePty(destination) {
  const source = nodePtyFolder();
  for (const part of NODE_PTY_PARTS.filter((candidate) => existsSync(path.join(source, candidate)))) {
    cpSync(path.join(source, part), path.join(destination, part), { recursive: true, filter: isShipped });
  }
  // Its dependency is needed only to compile it.
  const { name, version, main, license } = readJson(path.join(source, 'package.json'));
  writeFileSync(path.join(destination, 'package.json'), JSON.stringify({ name, version, main, license }));
  return version;
}

/**
 * Gathers exactly what the app runs on: the build's output, and the one package that cannot be bundled.
 * @param {string} folder
 */
export function stageApp(folder) {
  const built = BUNDLES.flatMap(({ name }) => Object.keys(readStamp(name) ?? {}));
  for (const file of built.filter((candidate) => candidate.startsWith('dist/') && isShipped(candidate))) {
    cpSync(fromRoot(file), path.join(folder, file));
  }
  const dependencies = { 'node-pty': stageNodePty(path.join(folder, 'node_modules/node-pty')) };
  const { name, productName, desktopName, version, description, license, main } = readJson(fromRoot('package.json'));
  const manifest = { name, productName, desktopName, version, description, license, main, dependencies };
  writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ ...manifest, author: MAINTAINER }, null, 2));
}
