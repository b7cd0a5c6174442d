import { computed, effect, untracked } from '@preact/signals';
import { main } from '../bridge';
import { expectStandIn } from '../stand-in/input';
import { settings } from '../state/appearance';
import { focused, type Session } from '../state/sessions';
import { loadTerminal } from '../terminal/pool';
import { CopyTool } from './copy-tool';

function followCopyMode(session: Session): void {
  for (const { id, mode } of session.visiblePanes.value) {
    const terminal = loadTerminal({ connection: session.id, pane: id });
    const { tool, stepsUnderWay, needsTmuxToDraw } = terminal;
    // Until tmux has caught up with the keys, its word is out of date.
    if (stepsUnderWay.value > 0) continue;
    if (mode !== 'copy-mode') needsTmuxToDraw.value = false;
    const isWanted = mode === 'copy-mode' && !needsTmuxToDraw.value;
    const current = tool.value;
    if (isWanted && !current) untracked(() => (tool.value = new CopyTool(terminal)));
    else if (!isWanted && current instanceof CopyTool) current.close();
  }
}

function needsStandIn(session: Session): boolean {
  return session.visiblePanes.value.some(({ id, mode }) =>
    mode === 'copy-mode' ? loadTerminal({ connection: session.id, pane: id }).needsTmuxToDraw.value : mode !== '',
  );
}

/** Shows each pane in sight in the mode that tmux has it in: copy mode natively, and any other by the stand-in. */
export function followTmuxModes(): void {
  const attached = computed(() => (focused.value?.info.value.state === 'attached' ? focused.value : undefined));
  effect(() => attached.value && followCopyMode(attached.value));

  const drawn = computed(() =>
    attached.value &&
    settings.value.tmuxAdditions &&
    !attached.value.isCurrentElsewhere.value &&
    needsStandIn(attached.value)
      ? attached.value
      : undefined,
  );
  effect(() => {
    const session = drawn.value;
    if (!session) return undefined;
    expectStandIn(session);
    main.tell('drawModes', { connection: session.id, isWanted: true });
    return () => main.tell('drawModes', { connection: session.id, isWanted: false });
  });
}
