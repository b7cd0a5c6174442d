import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { logFile } from './settings/paths';

export const MAX_LOG_BYTES = 1024 * 1024;
const MAX_MESSAGE_LENGTH = 8192;

/** Messages can quote a server, whose text must neither forge an entry nor steer the terminal that shows the log. */
function defuse(message: string): string {
  return message
    .slice(0, MAX_MESSAGE_LENGTH)
    .replace(/(?![\n\t])\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`)
    .replaceAll('\n', '\n  ');
}

/**
 * Appends to the log, and keeps one full log before it as `.1`. Never pass pane content or keystrokes.
 * It writes at once, because the entry that matters most is the last one before a crash.
 */
export function log(level: 'info' | 'warn' | 'error', message: string): void {
  try {
    const file = logFile();
    const entry = `${new Date().toISOString()} ${level} ${defuse(message)}\n`;
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    if (size + Buffer.byteLength(entry) > MAX_LOG_BYTES) renameSync(file, `${file}.1`);
    appendFileSync(file, entry, { mode: 0o600 });
  } catch {
    // A full disk must not take the terminal down, and there is nowhere left to report it. `mullion doctor` does.
  }
}
