import type { Terminal } from '@xterm/xterm';
import { joinRuleOf, widthProvider } from '../../shared/text/widths';
import type { Session } from '../state/sessions';

/** Makes a terminal give each character as many cells as the session's server does. */
export function adoptWidthsOf(session: Session, terminal: Terminal): void {
  const rule = session.isShell ? 'emoji' : joinRuleOf(session.version);
  const provider = widthProvider(rule, session.details.peek()?.unicode);
  terminal.unicode.register(provider);
  terminal.unicode.activeVersion = provider.version;
}
