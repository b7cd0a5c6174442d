import type { ILink } from '@xterm/xterm';
import { findFileReferences } from '../../shared/text/file-references';
import { editPath } from '../commands/files';
import { isMac } from '../state/appearance';
import { cellAt, logicalLines } from '../terminal/buffer-text';
import type { PaneTerminal } from '../terminal/pane-terminal';

/** How far above and below a row its wrapped line is followed. */
const MAX_WRAPPED_ROWS = 20;

/** Makes the paths in a pane open in the editor on a modified click, until the result is called. */
export function linkPaths(terminal: PaneTerminal): () => void {
  const { xterm, hoveredPath } = terminal;
  const provider = xterm.registerLinkProvider({
    provideLinks(row, provide) {
      const { active } = xterm.buffer;
      const around = logicalLines(
        active,
        Math.max(0, row - MAX_WRAPPED_ROWS),
        Math.min(active.length, row + MAX_WRAPPED_ROWS),
      );
      const line = around.findLast(({ y }) => y < row)!;
      const links = findFileReferences(line.text).map((reference): ILink => {
        const [start, end] = [
          cellAt(active, line, reference.index),
          cellAt(active, line, reference.index + reference.length - 1),
        ];
        return {
          range: { start: { x: start.x + 1, y: start.y + 1 }, end: { x: end.x + 1, y: end.y + 1 } },
          text: reference.path,
          decorations: { underline: reference.line !== undefined, pointerCursor: false },
          activate: (event) => (isMac.value ? event.metaKey : event.ctrlKey) && editPath(terminal, reference),
          hover: () => (hoveredPath.value = reference),
          leave: () => (hoveredPath.value = undefined),
        };
      });
      provide(links);
    },
  });
  return () => provider.dispose();
}
