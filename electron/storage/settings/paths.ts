import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** The XDG specification says to ignore an empty or relative value. */
function folderFromEnvironment(name: string): string | undefined {
  const folder = process.env[name];
  return folder !== undefined && isAbsolute(folder) ? folder : undefined;
}

function platformConfigFolder(): string {
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return folderFromEnvironment('XDG_CONFIG_HOME') ?? join(homedir(), '.config');
}

/** Found without Electron, so that commands that start no window agree with the app. */
export function configFolder(): string {
  return join(platformConfigFolder(), 'mullion');
}

export function settingsFile(): string {
  return join(configFolder(), 'config.json');
}

export function logFile(): string {
  return join(configFolder(), 'logs', 'mullion.log');
}
