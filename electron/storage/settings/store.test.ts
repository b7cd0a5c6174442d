import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../shared/settings/settings';
import { temporaryFolder } from '../files/testing/temporary-folder';
import { MAX_SETTINGS_BYTES, SettingsStore } from './store';

const sized = (fontSize: number): string => `// café\r\n{\r\n  "fontSize": ${fontSize}, // big\r\n}\r\n`;

function fileWith(content: string | Uint8Array): string {
  const file = join(temporaryFolder(), 'config.json');
  fs.writeFileSync(file, content);
  return file;
}

/** A store, and a function that makes a change and waits until the store has reported it. */
function watched(file: string): { store: SettingsStore; after: (change: () => void) => Promise<void> } {
  const store = new SettingsStore(file);
  let notify: (() => void) | undefined;
  store.watch(() => notify?.());
  onTestFinished(() => store.close());
  const after = (change: () => void): Promise<void> =>
    new Promise((resolve) => {
      notify = resolve;
      change();
    });
  return { store, after };
}

describe('reading and updating', () => {
  it.each<[string, (text: string) => Buffer]>([
    ['UTF-8', (text) => Buffer.from(text)],
    ['UTF-8 with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16LE without a BOM', (text) => Buffer.from(text, 'utf16le')],
    ['UTF-16BE without a BOM', (text) => Buffer.from(text, 'utf16le').swap16()],
  ])('keeps %s, comments and line ends', (_, encode) => {
    const file = fileWith(encode(sized(20)));
    const store = new SettingsStore(file);
    expect([store.settings.fontSize, store.problems]).toEqual([20, []]);
    store.update('fontSize', 21);
    expect(store.settings.fontSize).toBe(21);
    expect(fs.readFileSync(file)).toEqual(encode(sized(21)));
  });

  it.each<[string, Buffer]>([
    ['line 1, column 14: expected a value', Buffer.from('{"fontSize": }')],
    ['line 2 is not valid UTF-8; save the file as UTF-8', Buffer.from('{\n"fontFamily": "é"}', 'latin1')],
    ['the file is UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0])],
    ['the limit is 1048576', Buffer.alloc(MAX_SETTINGS_BYTES + 1, ' ')],
  ])('reports "%s" and leaves the file alone', (cause, bytes) => {
    const file = fileWith(bytes);
    const store = new SettingsStore(file);
    expect(store).toMatchObject({ settings: DEFAULT_SETTINGS, problems: [expect.stringContaining(cause)] });
    expect(() => store.update('theme', 'ember')).toThrow(cause);
    store.ensureFile();
    expect(fs.readFileSync(file).equals(bytes)).toBe(true);
  });

  it('reports a folder and a broken link', () => {
    const folder = temporaryFolder();
    expect(new SettingsStore(folder).problems).toEqual([expect.stringContaining('it is a folder')]);
    fs.symlinkSync('gone', join(folder, 'config.json'));
    expect(new SettingsStore(join(folder, 'config.json')).problems).toEqual([
      `config.json: it links to ${folder}/gone, which does not exist`,
    ]);
  });

  it('refuses a bad value', () => {
    const file = fileWith('');
    expect(() => new SettingsStore(file).update('theme', 'embr')).toThrow('did you mean "ember"?');
    expect(fs.readFileSync(file, 'utf8')).toBe('');
  });

  it('writes through a link and keeps the permissions', () => {
    const target = fileWith(sized(20));
    fs.chmodSync(target, 0o660);
    const link = join(temporaryFolder(), 'config.json');
    fs.symlinkSync(target, link);
    new SettingsStore(link).update('fontSize', 21);
    expect(fs.readlinkSync(link)).toBe(target);
    expect(fs.readFileSync(target, 'utf8')).toBe(sized(21));
    expect(fs.statSync(target).mode & 0o777).toBe(0o660);
    expect(fs.readdirSync(dirname(target))).toEqual(['config.json']);
  });

  it('starts from a commented file with its schema', () => {
    const file = join(temporaryFolder(), 'new', 'config.json');
    const store = new SettingsStore(file);
    store.update('theme', 'ember');
    expect(store).toMatchObject({ settings: { ...DEFAULT_SETTINGS, theme: 'ember' }, problems: [] });
    expect(fs.readFileSync(store.ensureFile(), 'utf8')).toContain('// "fontSize": 13,');
    expect(fs.readdirSync(dirname(file))).toEqual(['config.json', 'config.schema.json']);
  });
});

describe('watching', () => {
  it('keeps the last good values while the file is broken', async () => {
    const file = fileWith(sized(20));
    const { store, after } = watched(file);
    await after(() => fs.writeFileSync(file, '{"fontSize": 30'));
    expect(store.settings.fontSize).toBe(20);
    expect(store.problems).toEqual(['config.json: line 1, column 16: expected a closing }']);
    await after(() => fs.writeFileSync(file, ''));
    expect(store).toMatchObject({ settings: DEFAULT_SETTINGS, problems: [] });
  });

  it('follows one save by rename after another', async () => {
    const file = fileWith(sized(20));
    const { store, after } = watched(file);
    for (const size of [21, 22]) {
      fs.writeFileSync(`${file}.new`, sized(size));
      await after(() => fs.renameSync(`${file}.new`, file));
      expect(store.settings.fontSize).toBe(size);
    }
  });

  it('follows a folder that is created, removed and created again', async () => {
    const file = join(temporaryFolder(), 'a', 'b', 'config.json');
    const { store, after } = watched(file);
    for (const size of [21, 22]) {
      await after(() => {
        fs.mkdirSync(dirname(file), { recursive: true });
        fs.writeFileSync(file, sized(size));
      });
      expect(store.settings.fontSize).toBe(size);
      await after(() => fs.rmSync(dirname(file), { recursive: true }));
      expect(store.settings).toEqual(DEFAULT_SETTINGS);
    }
  });

  it("follows a link's target, also after the link is pointed elsewhere", async () => {
    const [first, second] = [fileWith(sized(20)), fileWith(sized(30))];
    const link = join(temporaryFolder(), 'config.json');
    fs.symlinkSync(first, link);
    const { store, after } = watched(link);
    await after(() => fs.writeFileSync(first, sized(21)));
    expect(store.settings.fontSize).toBe(21);
    await after(() => {
      fs.rmSync(link);
      fs.symlinkSync(second, link);
    });
    await after(() => fs.writeFileSync(second, sized(31)));
    expect(store.settings.fontSize).toBe(31);
  });

  it('reports its own updates', async () => {
    const { store, after } = watched(fileWith(''));
    await after(() => store.update('theme', 'fjord'));
    expect(store.settings.theme).toBe('fjord');
  });
});
