import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, statSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { configFolder } from '../storage/settings/paths';

/** The size of `sun_path`, less its terminator. Node cuts a longer path short without saying so. */
const MAX_PATH_BYTES = process.platform === 'linux' ? 107 : 103;

const OTHERS_PERMISSIONS = 0o077;

/** Where the app listens and the command line calls. Apps with different config folders get different sockets. */
export function controlSocketPath(): string {
  const chosen = process.env.MULLION_SOCKET;
  if (chosen) return checkLength(resolve(chosen));
  const uid = process.getuid?.() ?? userInfo().uid;
  const instance = createHash('sha256').update(configFolder()).digest('hex').slice(0, 12);
  const folder = join(runtimeFolder(uid) ?? tmpdir(), `mullion-${uid}`);
  const path = checkLength(join(folder, `${instance}.sock`));
  ensurePrivateFolder(folder, uid);
  return path;
}

/** After `su` the variable often still names the other user's folder. */
function runtimeFolder(uid: number): string | undefined {
  const folder = process.env.XDG_RUNTIME_DIR;
  if (!folder || !isAbsolute(folder)) return undefined;
  return statSync(folder, { throwIfNoEntry: false })?.uid === uid ? folder : undefined;
}

/** In a shared temporary folder, someone else may have made ours first, in order to stand in for the app. */
function ensurePrivateFolder(folder: string, uid: number): void {
  if (!lstatSync(folder, { throwIfNoEntry: false })) mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  if (!stats.isDirectory() || stats.uid !== uid || (stats.mode & OTHERS_PERMISSIONS) !== 0) {
    throw new Error(`${folder} is not a folder that only you can enter; remove it, or set MULLION_SOCKET`);
  }
}

function checkLength(path: string): string {
  if (Buffer.byteLength(path) <= MAX_PATH_BYTES) return path;
  throw new Error(`The socket path ${path} is over ${MAX_PATH_BYTES} bytes long; set MULLION_SOCKET to a shorter one`);
}
