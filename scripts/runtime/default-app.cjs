// Stands in for Electron's default_app.asar, which the fallback runtime lacks: `electron FOLDER` starts that app.
/* eslint-disable @typescript-eslint/no-require-imports -- it must load the app before Electron is ready */
const path = require('node:path');
const { app } = require('electron');

try {
  const argument = process.argv.slice(1).find((word) => !word.startsWith('-'));
  if (!argument) throw new Error('usage: electron [SWITCHES] APP_FOLDER');
  const folder = path.resolve(argument);
  const manifest = require(path.join(folder, 'package.json'));

  Object.defineProperty(process, 'defaultApp', { value: true, enumerable: true });
  app.setName(manifest.productName ?? manifest.name);
  app.setVersion(manifest.version);
  app.setDesktopName(manifest.desktopName ?? `${manifest.name}.desktop`);
  app.setAppPath(folder);
  require(path.join(folder, manifest.main));
} catch (error) {
  console.error('The app failed to load:', error);
  app.exit(1);
}
