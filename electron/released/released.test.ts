// The files in testing/ come from a released version. Every later one must honour them, so they never change.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { EVENT_NAMES } from '../../shared/model/actions';
import { COMMAND_NAMES } from '../../shared/settings/commands';
import { layoutSpecSchema } from '../../shared/model/layout-spec';
import { fromHex } from '../../shared/testing/chunks';
import { THEMES } from '../../shared/settings/themes';
import { launchOptions } from '../cli/arguments';
import { runInspect } from '../cli/inspect';
import { ErrorCode } from '../control/errors';
import { parseJson } from '../json/reader';
import { parseSettings } from '../storage/settings/parse';

describe.each(['0.1.0'])('what version %s', (version) => {
  const read = (name: string): string => readFileSync(join(__dirname, 'testing', version, name), 'utf8');

  it('named is still there', () => {
    const released = Object.entries<unknown[]>(JSON.parse(read('names.json')))
      // Only a running app can answer for its methods: see e2e/api/released.spec.ts.
      .filter(([kind]) => kind !== 'methods');
    expect({
      flags: launchOptions().flatMap(({ short, long }) => [short, long]),
      events: EVENT_NAMES,
      errors: Object.values(ErrorCode),
      themes: Object.keys(THEMES),
      commands: COMMAND_NAMES,
    }).toEqual(Object.fromEntries(released.map(([kind, names]) => [kind, expect.arrayContaining(names)])));
  });

  it('took as settings means the same', () => {
    const file = read('config.json');
    expect(parseSettings(file)).toEqual({ settings: expect.objectContaining(JSON.parse(file)), problems: [] });
  });

  it('saved as a layout opens whole', () => {
    const file = read('work.layout.json');
    expect(layoutSpecSchema.parse(parseJson(Buffer.from(file)))).toEqual(JSON.parse(file));
  });

  it('recorded prints as it did', async () => {
    const stdout = new PassThrough();
    const printed = text(stdout);
    await runInspect('-', { stdin: Readable.from([fromHex(read('events.hex'))]), stdout, stderr: stdout });
    stdout.end();
    expect(await printed).toBe(read('events.jsonl'));
  });
});
