import { SHELL_ID } from '../../../shared/model/connection';
import type { GridSize, SessionView } from '../../../shared/model/session';

/** A plain shell as a session of one window with one pane. */
export function shellView(name: string, { cols: width, rows: height }: GridSize): SessionView {
  const box = { width, height, x: 0, y: 0 };
  const layout = { ...box, pane: SHELL_ID };
  const pane = { ...box, id: SHELL_ID, window: SHELL_ID, index: 0, title: '', dead: false, exitStatus: '', mode: '' };
  return {
    id: 0,
    version: '',
    windows: [
      { id: SHELL_ID, width, height, layout, index: 0, name, active_pane: SHELL_ID, zoomed: false, floating: [] },
    ],
    details: {
      name,
      activeWindow: SHELL_ID,
      activeIndex: 0,
      broadcasting: [],
      panes: [
        {
          ...pane,
          command: '',
          namesWindow: false,
          borderTitle: '',
          borderPosition: 'off',
          styles: { text: [], border: '' },
        },
      ],
    },
  };
}
