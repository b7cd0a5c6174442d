import { readFileSync } from 'node:fs';
import { quoteForShell } from '../../shared/text/shell-quote';
import { fromRoot } from '../../scripts/lib/paths.js';
import { expect, test } from '../support/fixtures';
import { locate, runProgram } from '../support/programs';
import { stopProcess, waitFor } from '../support/wait';

function example(heading: string): string {
  const section = readFileSync(fromRoot('docs/api.md'), 'utf8').split(`\n## ${heading}\n`)[1] ?? '';
  const code = /```\w+\n(.*?)```/s.exec(section)?.[1];
  if (!code) throw new Error(`docs/api.md has no example under "${heading}"`);
  return code;
}

test('the command line and the examples of the manual drive the real app', async ({ launch, tmux, cli, home }) => {
  const pane = await tmux.newSession();
  const app = await launch(tmux.args);
  await app.waitForState();
  const env = { DISPLAY: undefined };

  await test.step('ctl', async () => {
    const state = await cli.run(['ctl', 'state'], { env });
    expect(JSON.parse(state.stdout)).toMatchObject({ connections: [{ state: 'attached', session_name: 'main' }] });
    const input = JSON.stringify({ pane, text: 'echo $((6*7))\r' });
    expect(await cli.run(['ctl', 'pane.send', '-'], { env, input })).toEqual({ code: 0, stdout: '{}\n', stderr: '' });
    await tmux.waitForLine(pane, '42');
    const failure = await cli.run(['ctl', 'pane.read', '{"pane":99}'], { env });
    expect(failure).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining('Unknown pane: 99') });
  });

  await test.step('events --binary, then inspect', async () => {
    const recorder = await cli.start(['events', '--pane', String(pane), '--binary'], { env });
    const chunks: Buffer[] = [];
    recorder.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
    await waitFor('the snapshot', () => Buffer.concat(chunks).includes('42'));
    await tmux.typeLine(pane, String.raw`printf '\377\376\n'`);
    await waitFor('the raw bytes', () => Buffer.concat(chunks).includes(Buffer.of(255, 254)));
    await stopProcess(recorder, 'SIGINT');
    const { code, stdout } = await cli.run(['inspect', home.write('pane.bin', Buffer.concat(chunks))], { env });
    expect(code).toBe(0);
    expect(stdout).toMatch(/^\{"connection":1,"event":"pane_output","id":0,"data":\[(\d+,)*255,254[\d,]*\]\}$/m);
  });

  const run = (program: string, code: string): Promise<string> =>
    runProgram(program, [home.write('example', code)], { env: home.env, cwd: home.path });

  await test.step('the shell example', async () => {
    home.writeScript(
      'bin/mullion',
      `exec ${[process.execPath, fromRoot('dist/cli.cjs')].map(quoteForShell).join(' ')} "$@"`,
    );
    expect(await run(locate('sh'), example('From a shell'))).toBe('answer: 42');
  });

  await test.step('the Python example', async () => {
    expect(await run(locate('python3'), example('From Python'))).toBe('answer: 42');
  });
});
