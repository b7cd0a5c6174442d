import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { armed } from '../keys/tmux-keys';

const PAUSE_MS = 700;
const MAX_COMMAND_LENGTH = 300;

/** `confirm-before -p "…" kill-pane` is best described as `kill-pane`. */
function summarize(command: string): string {
  const inner =
    /^(?:command-prompt|confirm-before)\b.*?(?:\{ |"|\s)((?:kill|rename|select|move|find|list|new)-[a-z]+)(?!.*\?)/.exec(
      command,
    );
  return inner ? `${inner[1]}…` : command.replace(/^(display-(?:menu|popup)) .*/, '$1');
}

/** After a pause, shows what the next keys do. */
export function KeyHelp(): JSX.Element | null {
  const state = armed.value;
  const shownFor = useSignal<unknown>(undefined);
  useEffect(() => {
    const timer = setTimeout(() => (shownFor.value = state), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [state]);
  if (!state || state.repeat || shownFor.value !== state) return null;

  const table = state.session.keys.value?.tables.get(state.table) ?? [];
  const bindings = [...table].filter(([key]) => !/Mouse|Wheel|Click/.test(key));
  return (
    <aside class="key-help floating-card" aria-label={`Keys in the ${state.table} table`}>
      <dl>
        {bindings.map(([key, { command }]) => (
          <div>
            <dt>{key}</dt>
            <dd>{summarize(command.slice(0, MAX_COMMAND_LENGTH))}</dd>
          </div>
        ))}
      </dl>
    </aside>
  );
}
