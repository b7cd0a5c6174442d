import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { fromHex } from '../../shared/testing/chunks';
import { MAX_BACKLOG_BYTES } from '../control/limits';
import type { ControlServer } from '../control/server';
import { output, startServer, temporaryFolder } from '../control/testing/fixture';
import { runCli } from './program';

let socketPath: string;

beforeEach(() => {
  socketPath = join(temporaryFolder(), 'control.sock');
  vi.stubEnv('MULLION_SOCKET', socketPath);
});

afterEach(() => vi.unstubAllEnvs());

async function mullion(args: string[], input: string | Uint8Array = '') {
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const written = Promise.all([buffer(stdout), text(stderr)]);
  const launchApp = vi.fn(async () => 7);
  const stdin = Readable.from([Buffer.from(input)]);
  const code = await runCli(args, {
    stdin,
    stdout,
    stderr,
    cwd: '/',
    version: 'mullion 1.2.3',
    launchApp,
    runDoctor: async () => 3,
  });
  stdout.end();
  stderr.end();
  const [bytes, errors] = await written;
  return { code, bytes, out: bytes.toString(), errors, launches: launchApp.mock.calls };
}

describe('the top level', () => {
  test('help names every option and command', async () => {
    const { code, out } = await mullion(['-t', 'work', '--help']);
    expect(code).toBe(0);
    for (const word of '-L -S -t -F --ssh --shell --version ctl events inspect doctor completions MULLION_SOCKET'.split(
      ' ',
    )) {
      expect(out).toContain(` ${word}`);
    }
    expect((await mullion(['help', 'ctl'])).out).toContain('layout.apply');
  });

  test('the version, the doctor and the app give their own results', async () => {
    expect(await mullion(['--version'])).toMatchObject({ code: 0, out: 'mullion 1.2.3\n' });
    expect((await mullion(['doctor'])).code).toBe(3);
    for (const args of [[], ['-t', 'events'], ['--shell', '--', 'ctl', '--help']]) {
      expect(await mullion(args)).toMatchObject({ code: 7, launches: [[args]] });
    }
  });

  test.each([
    '--nope',
    'nope',
    'help nope',
    'ctl',
    'ctl a {} b',
    'events --pane x',
    'events --event x',
    'completions csh',
  ])('"%s" exits with 2 and launches nothing', async (line) => {
    expect(await mullion(line.split(' '))).toMatchObject({
      code: 2,
      out: '',
      errors: expect.stringContaining('mullion'),
      launches: [],
    });
  });
});

describe('ctl', () => {
  test('prints the result, with params from an argument or standard input', async () => {
    await startServer({}, socketPath);
    expect(await mullion(['ctl', 'echo', '{"a": 1}'])).toMatchObject({ code: 0, out: '{"a":1}\n', errors: '' });
    expect((await mullion(['ctl', 'echo', '-'], '{\n"b": 2\n}')).out).toBe('{"b":2}\n');
  });

  test('reads a result larger than a request may be', async () => {
    await startServer({ methods: { large: () => 'x'.repeat(5_000_000) } }, socketPath);
    expect((await mullion(['ctl', 'large'])).out).toHaveLength(5_000_003);
  });

  test('exits with 1 and says why', async () => {
    const failure = (reason: string) => ({ code: 1, out: '', errors: expect.stringContaining(reason) });
    expect(await mullion(['ctl', 'state'])).toMatchObject(failure('the app is not running'));
    await startServer({}, socketPath);
    expect(await mullion(['ctl', 'nope'])).toMatchObject(failure('Unknown method: nope (error -32601'));
    expect(await mullion(['ctl', 'echo', '{a}'])).toMatchObject(failure('line 1, column 2'));
  });
});

describe('events and inspect', () => {
  /** Each subscriber gets what `publish` publishes, and then the app quits. */
  async function appThat(publish: (server: ControlServer) => void): Promise<void> {
    async function prepareSubscription(): Promise<void> {
      setImmediate(() => {
        publish(server);
        server.close();
      });
    }
    const { server } = await startServer({ prepareSubscription }, socketPath);
  }

  function twoPanes(server: ControlServer): void {
    server.publish(1, output(2, 'é\r\n'), true);
    server.publish(1, output(3, 'other'), true);
    server.publish(1, output(2, Uint8Array.of(0xff)));
  }

  const LINES =
    '{"connection":1,"event":"pane_output","id":2,"data":"é\\r\\n"}\n' +
    '{"connection":1,"event":"pane_output","id":2,"data":[255]}\n';

  test('events prints JSON lines until the app quits', async () => {
    await appThat(twoPanes);
    expect(await mullion(['events', '--pane', '%2'])).toMatchObject({ code: 0, out: LINES });
  });

  test('a binary recording prints as the same lines', async () => {
    await appThat(twoPanes);
    const { bytes } = await mullion(['events', '--pane', '2', '--binary']);
    expect(await mullion(['inspect'], bytes)).toMatchObject({ code: 0, out: LINES });
  });

  test('events exits with 1 when it is dropped', async () => {
    await appThat((server) => {
      for (let count = 0; count < 20; count++)
        server.publish(1, output(0, new Uint8Array(MAX_BACKLOG_BYTES / 16)), true);
    });
    const { code, errors } = await mullion(['events', '--binary']);
    expect([code, errors]).toEqual([1, expect.stringContaining('Subscriber dropped')]);
  });

  test('inspect prints every kind of item', async () => {
    const recording = fromHex('17 32 19 01 02 ff 01 0f 16 18 18  f5 ffffffffffffffff  0d 007e  2e');
    expect((await mullion(['inspect', '-'], recording)).out).toBe(
      '{"1":[-1,1],"null":[]}\n18446744073709551615\nnull\ntrue\n',
    );
  });

  test('inspect prints what precedes the damage, and says where that is', async () => {
    const errors = 'mullion: standard input: Unknown tag 31 at byte 2\n';
    expect(await mullion(['inspect'], fromHex('0f 16 1f'))).toMatchObject({ code: 1, out: 'null\n', errors });
    expect((await mullion(['inspect', `${socketPath}.missing`])).errors).toContain('no such file');
  });
});

describe('completions', () => {
  test.each([
    ['ev', 'events'],
    ['--ss', '--ssh --ssh-config'],
    ['ctl layout', 'layout.export layout.apply'],
    ['events --event window_r', 'window_renamed'],
    ['-t ev', ''],
  ])('bash completes "%s"', async (line, expected) => {
    const { out } = await mullion(['completions', 'bash']);
    const complete = `COMP_WORDS=(mullion ${line}); COMP_CWORD=${line.split(' ').length}; _mullion; echo "\${COMPREPLY[*]}"`;
    expect(execFileSync('bash', ['-c', out + complete], { encoding: 'utf8' })).toBe(`${expected}\n`);
  });

  test.each(['zsh', 'fish'])('the %s script offers options and methods', async (shell) => {
    const { out } = await mullion(['completions', shell]);
    for (const word of ['ssh-config', 'binary', 'pane.read']) expect(out).toContain(word);
  });
});
