import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { COMMAND_NAMES, COMMANDS, MENUS } from '../../shared/settings/commands';

const INTRODUCTION = `# Commands and keys

Every command is in the palette and the menus. Its name works in the \`keybindings\` [setting](settings.md) and on the
control socket:

\`\`\`sh
mullion ctl command.run '{"name": "pane.splitRight"}'
\`\`\`

These chords need no prefix. A key that is bound in tmux's root table comes first: see [tmux-keys.md](tmux-keys.md).
Tabs go by tmux's window numbers. On Linux the chords leave control and Meta characters to the pane, but take
Ctrl+Shift and Alt+Shift with the arrow keys; set a chord to \`null\` to give it back.

This page is generated from \`shared/settings/commands.ts\` by \`npm run test:unit -- manual -u\`.
`;

function section(menu: string): string {
  const chords = (list: string[]): string => list.map((chord) => `\`${chord}\``).join(', ');
  const rows = COMMAND_NAMES.filter((name) => COMMANDS[name].menu === menu).map((name) => {
    const { title, linux, mac } = COMMANDS[name];
    return `| ${title} | \`${name}\` | ${chords(linux)} | ${chords(mac)} |`;
  });
  return [`## ${menu}\n`, '| Command | Name | Linux | macOS |', '| - | - | - | - |', ...rows, ''].join('\n');
}

it('docs/keys.md is current', async () => {
  const filepath = fileURLToPath(new URL('../../docs/keys.md', import.meta.url));
  const text = [INTRODUCTION, ...MENUS.map(section)].join('\n');
  await expect(await format(text, { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(filepath);
});
