import type { PaneSignal } from '../../../shared/model/session';

const MAX_CLIPBOARD_BYTES = 4 * 1024 * 1024;
const MAX_TEXT_LENGTH = 1024;
const MAX_ECHO_LENGTH = 8192;

function clipboardWrite(payload: string): PaneSignal | undefined {
  const base64 = payload.slice(payload.indexOf(';') + 1);
  // `?` asks to read the clipboard, which no pane may do.
  if (!/^[A-Za-z0-9+/=\s]+$/.test(base64)) return undefined;
  const bytes = Buffer.from(base64, 'base64');
  return bytes.length <= MAX_CLIPBOARD_BYTES ? { kind: 'clipboard', text: bytes.toString() } : undefined;
}

function progress(text: string): PaneSignal | undefined {
  const [, state = '', number = ''] = text.split(';');
  if (!/^[0-4]$/.test(state)) return undefined;
  const percent = /^\d+$/.test(number) && state !== '3' && state !== '0' ? Math.min(Number(number), 100) : null;
  return { kind: 'progress', state: state === '0' ? 'off' : state === '2' ? 'error' : 'on', percent };
}

/** The line that a shell's editor has drawn with this output. */
function editedLine(output: string): string {
  const cells: string[] = [];
  let x = 0;
  for (const [token, count, final] of output.matchAll(/\x1b\[([\d;?]*)([@-~])|\x1b[()]?.|./gsu)) {
    const steps = Math.min(parseInt(count ?? '') || 1, MAX_TEXT_LENGTH);
    if (token === '\b' || final === 'D') x = Math.max(0, x - steps);
    else if (final === 'C') x = Math.min(x + steps, cells.length);
    else if (final === 'K') cells.splice(x);
    else if (final === 'P') cells.splice(x, steps);
    else if (final === '@') cells.splice(x, 0, ' ');
    else if (token >= ' ') cells[x++] = token;
  }
  return cells.join('').trim();
}

function decodedUrl(text: string): string {
  return new URLSearchParams(`text=${text.replace(/[+&]/g, encodeURIComponent)}`).get('text') ?? '';
}

/** Reads the sequences that make a signal only together with earlier ones: OSC 99 and OSC 133. */
export class SignalReader {
  private notification = { title: '', body: '' };
  /** The output since the prompt ended, until the command starts. */
  private echoed: string | undefined;

  get isAtPrompt(): boolean {
    return this.echoed !== undefined && this.echoed.length < MAX_ECHO_LENGTH;
  }

  sawEcho(bytes: Buffer): void {
    this.echoed += bytes.toString('utf8', 0, MAX_ECHO_LENGTH);
  }

  read(code: string, payload: string): PaneSignal | undefined {
    if (code === '99') return this.notificationPart(payload);
    return code === '133' ? this.commandMark(payload.slice(0, MAX_ECHO_LENGTH)) : signalOfOsc(code, payload);
  }

  private commandMark(payload: string): PaneSignal | undefined {
    const { echoed = '' } = this;
    this.echoed = payload[0] === 'B' ? '' : undefined;
    if (payload[0] === 'D')
      return { kind: 'command-ended', exit: /^D;\d/.test(payload) ? parseInt(payload.slice(2, 12)) : null };
    if (payload[0] !== 'C') return undefined;
    const [, isEncoded, given] = /;cmdline(_url)?=(.*)/s.exec(payload) ?? [];
    const command = given === undefined ? editedLine(echoed) : isEncoded ? decodedUrl(given) : given;
    return { kind: 'command-started', command: command.slice(0, MAX_TEXT_LENGTH) };
  }

  private notificationPart(payload: string): PaneSignal | undefined {
    const end = payload.indexOf(';');
    const keys = new URLSearchParams(
      payload.slice(0, Math.min(Math.max(end, 0), MAX_TEXT_LENGTH)).replaceAll(':', '&'),
    );
    const part = keys.get('p') ?? 'title';
    const given = payload.slice(end + 1, end + 1 + MAX_ECHO_LENGTH);
    if (part === 'title' || part === 'body') {
      const text = keys.get('e') === '1' ? Buffer.from(given, 'base64').toString() : given;
      this.notification[part] = (this.notification[part] + text).slice(0, MAX_TEXT_LENGTH);
    }
    const { title, body } = this.notification;
    if (keys.get('d') === '0' || title + body === '') return undefined;
    this.notification = { title: '', body: '' };
    return body === '' ? { kind: 'notification', title: '', body: title } : { kind: 'notification', title, body };
  }
}

/** What an OSC sequence asks of the app, as opposed to the screen. */
function signalOfOsc(code: string, payload: string): PaneSignal | undefined {
  const text = payload.slice(0, MAX_TEXT_LENGTH);
  switch (code) {
    case '0':
    case '2':
      return { kind: 'title', text };
    case '7':
      return { kind: 'directory', text };
    case '9':
      if (text.startsWith('4;')) return progress(text);
      // Other numbers are ConEmu's own requests.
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
