import type { PaneSignal } from '../../../shared/model/session';

const MAX_CLIPBOARD_BYTES = 4 * 1024 * 1024;
const MAX_TEXT_LENGTH = 1024;

function clipboardWrite(payload: string): PaneSignal | undefined {
  const base64 = payload.slice(payload.indexOf(';') + 1);
  // `?` asks to read the clipboard, which no pane may do.
  if (!/^[A-Za-z0-9+/=\s]+$/.test(base64)) return undefined;
  const bytes = Buffer.from(base64, 'base64');
  return bytes.length <= MAX_CLIPBOARD_BYTES ? { kind: 'clipboard', text: bytes.toString() } : undefined;
}

/** What an OSC sequence asks of the app, as opposed to the screen. */
export function signalOfOsc(code: string, payload: string): PaneSignal | undefined {
  const text = payload.slice(0, MAX_TEXT_LENGTH);
  switch (code) {
    case '0':
    case '2':
      return { kind: 'title', text };
    case '7':
      return { kind: 'directory', text };
    case '9':
      // `9;4;…` and the like report progress.
      return /^\d+(;|$)/.test(text) ? undefined : { kind: 'notification', title: '', body: text };
    case '777': {
      const [verb, title = '', ...body] = text.split(';');
      return verb === 'notify' ? { kind: 'notification', title, body: body.join(';') } : undefined;
    }
    case '52':
      return clipboardWrite(payload);
    default:
      return undefined;
  }
}
