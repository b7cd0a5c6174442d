import type { Signal } from '@preact/signals';
import { WebLinksAddon } from '@xterm/addon-web-links';
import type { Terminal } from '@xterm/xterm';
import { isSafeLink } from '../../shared/text/safe-link';
import { main } from '../bridge';
import { isMac } from '../state/appearance';
import { showError } from '../state/toasts';

/** Makes URLs and OSC 8 links open on a modified click, and describes the one under the pointer in `hovered`. */
export function enableLinks(terminal: Terminal, connection: number, hovered: Signal<string | undefined>): void {
  const handler = {
    activate: (event: MouseEvent, url: string): void => {
      if (isMac.value ? event.metaKey : event.ctrlKey) main.ask('openLink', { connection, url }).catch(showError);
    },
    hover: (_event: MouseEvent, url: string): void => {
      const hint = isSafeLink(url) ? `${isMac.value ? 'Cmd' : 'Ctrl'}-click to open` : 'not opened from here';
      hovered.value = `${url} · ${hint}`;
    },
    leave: (): void => void (hovered.value = undefined),
  };
  terminal.options.linkHandler = { ...handler, allowNonHttpProtocols: true };
  terminal.loadAddon(new WebLinksAddon(handler.activate, handler));
}
