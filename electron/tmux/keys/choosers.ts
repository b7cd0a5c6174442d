import type { Choice } from '../../../shared/model/dialogs';
import { unescapeName } from '../../../shared/text/tmux-text';
import { Fields } from '../protocol/fields';
import { parseId } from '../protocol/protocol';
import { freeText, type Command } from '../protocol/quote';
import { unlessInBackground, type NativeCommand, type Run } from './context';
import { literalWord, parseStatements, type Arguments } from './syntax';
import { fillTemplate } from './template';

/** The row to start on has the id of the attached session as `current`. `pane` is the one to preview. */
type Row = Record<'target' | 'label' | 'detail' | 'current' | 'pane', string>;

interface Chooser {
  title: string;
  /** A `list-…` command, and the formats of what each of its lines becomes. */
  list: Command;
  row: Row;
  template: string;
}

const SESSION_NAME = freeText('session_name');
const WINDOW_LABEL = `${SESSION_NAME}: #{window_index} ${freeText('window_name')}`;

const SESSIONS: Chooser = {
  title: 'Sessions',
  list: ['list-sessions'],
  row: {
    target: '#{session_id}',
    label: SESSION_NAME,
    detail: '#{session_windows} window#{?#{==:#{session_windows},1},,s}#{?session_attached,#, attached,}',
    current: '#{session_id}',
    pane: '#{pane_id}',
  },
  template: "switch-client -Z -t '%%'",
};

const WINDOWS: Chooser = {
  ...SESSIONS,
  title: 'Windows',
  list: ['list-windows', '-a'],
  row: {
    target: '#{session_id}:#{window_id}',
    label: WINDOW_LABEL,
    detail: '#{window_panes} pane#{?#{==:#{window_panes},1},,s}',
    current: `#{?window_active,${SESSIONS.row.current},}`,
    pane: '#{pane_id}',
  },
};

const PANES: Chooser = {
  ...SESSIONS,
  title: 'Panes',
  list: ['list-panes', '-a'],
  row: {
    target: '#{session_id}:#{window_id}.#{pane_id}',
    label: `${WINDOW_LABEL}, pane #{pane_index}`,
    detail: `${freeText('pane_current_command')} in ${freeText('pane_current_path')}`,
    current: `#{?pane_active,${WINDOWS.row.current},}`,
    pane: '#{pane_id}',
  },
};

const BUFFERS: Chooser = {
  title: 'Paste buffers',
  list: ['list-buffers'],
  row: {
    target: freeText('buffer_name'),
    label: freeText('buffer_sample'),
    detail: '#{buffer_size} bytes',
    current: '',
    pane: '',
  },
  template: "paste-buffer -p -b '%%'",
};

const CLIENTS: Chooser = {
  title: 'Detach a client',
  list: ['list-clients'],
  row: { target: '#{client_name}', label: '#{client_name}', detail: SESSION_NAME, current: '', pane: '' },
  template: "detach-client -t '%%'",
};

async function choose(
  run: Run,
  chooser: Chooser,
  filter: string | undefined,
  template?: Arguments['positional'][0],
): Promise<void> {
  const fields = new Fields({ ...chooser.row, wanted: filter ?? '1' });
  const [lines, session] = await Promise.all([
    run.queue.run([[...chooser.list, '-F', fields.format]]),
    run.expand('#{session_id}'),
  ]);
  const rows = lines.map((line) => fields.parse(line)).filter(({ wanted }) => wanted !== '' && wanted !== '0');
  if (rows.length === 0) return run.toast({ level: 'info', text: `${chooser.title}: there are none to choose from` });

  const choices = rows.map(({ label, detail, pane }): Choice => ({
    label: unescapeName(label),
    detail,
    preview: pane === '' ? undefined : { connection: run.connection, pane: parseId(pane) },
  }));
  const selected = Math.max(
    0,
    rows.findIndex((row) => row.current === session),
  );
  const answer = await run.dialog({ kind: 'pick', title: chooser.title, choices, selected });
  const row = answer === null ? undefined : rows[Number(answer)];
  if (row) await run.execute(fillTemplate(template ?? literalWord(chooser.template), [row.target]));
}

function chooserCommand(pick: (flags: Arguments['flags']) => Chooser): NativeCommand {
  return {
    valued: 'FfKOt',
    run(run, { flags, positional: [template] }, statement) {
      // Whoever has chosen the rows' format, keys or order gets tmux's own chooser.
      if (run.mayDraw && ['F', 'K', 'O', 'G', 'r'].some((flag) => flags.has(flag))) return run.passOn(statement);
      return choose(run, pick(flags), flags.get('f'), template);
    },
  };
}

const findWindow: NativeCommand = {
  valued: 't',
  run(run, { flags, positional: [word] }) {
    const text = (word?.text ?? '').replace(/[#,}]/g, '#$&');
    const modifiers = `${flags.has('r') ? 'r' : ''}${flags.has('i') ? 'i' : ''}`;
    const suffix = modifiers === '' ? '' : `/${modifiers}`;
    const matches = (name: string): string => `#{m${suffix}:${flags.has('r') ? text : `*${text}*`},#{${name}}}`;
    const tests = Object.entries({ C: `#{C${suffix}:${text}}`, N: matches('window_name'), T: matches('pane_title') });
    const asked = tests.filter(([flag]) => flags.has(flag));
    const filter = (asked.length > 0 ? asked : tests).reduce((others, [, test]) => `#{||:${others},${test}}`, '0');
    return choose(run, { ...PANES, title: `Panes that match “${word?.text ?? ''}”` }, filter);
  },
};

const displayPanes: NativeCommand = {
  valued: 'dt',
  async run(run, { flags, positional: [template = literalWord("select-pane -t '%%'")] }) {
    const [time] = await Promise.all([flags.get('d') ?? run.expand('#{display-panes-time}'), run.listing()]);
    await unlessInBackground(run, flags, async () => {
      const pane = await run.dialog({ kind: 'paneNumbers', shownMs: Number(time) || 0, takesKeys: !flags.has('N') });
      if (pane === null) return;
      await run.execute(parseStatements(`if -F -t %${pane} '#{window_zoomed_flag}' 'resize-pane -Z -t %${pane}'`));
      await run.execute(fillTemplate(template, [`%${pane}`]));
    });
  },
};

export const CHOOSER_COMMANDS = {
  'choose-tree': chooserCommand((flags) => (flags.has('s') ? SESSIONS : flags.has('w') ? WINDOWS : PANES)),
  'choose-buffer': chooserCommand(() => BUFFERS),
  'choose-client': chooserCommand(() => CLIENTS),
  'find-window': findWindow,
  'display-panes': displayPanes,
};
