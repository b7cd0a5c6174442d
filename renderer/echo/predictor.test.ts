import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Bench, ROUND_TRIP } from './testing/bench';

const [BACKSPACE, LEFT, RIGHT] = ['\x7f', '\x1b[D', '\x1bOC'];
const echoed = (text: string): [string, string][] => [...text].map((key) => [key, key]);
const silent = (text: string): [string][] => [...text].map((key) => [key]);

async function showing(screen: string, cols?: number): Promise<Bench> {
  const bench = new Bench(cols);
  await bench.output(screen);
  return bench;
}

/** At `$ ab`, with the program trusted. */
async function trusted(cols?: number): Promise<Bench> {
  const bench = await showing('$ ', cols);
  await bench.converse(echoed('ab'), 300);
  return bench;
}

describe('gaining trust', () => {
  it('shows nothing until the first echo, then all that is in flight', async () => {
    const bench = await showing('top\r\n$ ');
    bench.type('l', 's', '日');
    expect(bench.predictor.overlay()).toBeUndefined();
    await bench.output('l');
    const cells = [
      { x: 3, text: 's', width: 1 },
      { x: 4, text: '日', width: 2 },
    ];
    expect(bench.predictor.overlay()).toEqual({ y: 1, cells, cursorX: 6, text: 's日' });
    await bench.output('s日');
    expect([bench.predictor.overlay(), bench.predictor.nextDeadline()]).toEqual([undefined, undefined]);
  });

  it.each([30, 70, 150])('works while typing on after Enter, a key every %i ms', async (gap) => {
    const bench = await trusted();
    const views = await bench.converse([['\r', '\r\n', 'out\r\n$ '], ...echoed('git commit --amend')], gap);
    expect(views.at(-1)).toBe('$ git commit --amend|');
  });

  it.each([
    ['i', '', 'if iffy|'],
    ['o', '\r\n', 'if iffy|'],
  ])("works after vim's %s, which does not echo", async (key, move, view) => {
    const bench = await showing('\x1b[?1049h');
    const views = await bench.converse([[key, '\x1b7\x1b[8H-- INSERT --', `\x1b8${move}`], ...echoed('if iffy')], 60);
    expect(views.at(-1)).toBe(view);
  });

  it('accepts typing over a suggestion', async () => {
    const bench = await showing('$ \x1b[90mmake\x1b[m\x1b[4D');
    bench.type('m', 'a');
    await bench.output('m');
    expect([bench.predicted, bench.view]).toEqual(['a', '$ ma|ke']);
  });

  it('comes back after a wrong guess while the user types on', async () => {
    const bench = await trusted();
    const views = await bench.converse([['c', 'C'], ...echoed('defghijklmnop')], 60);
    expect(views.at(-1)).toBe('$ abCdefghijklmnop|');
  });
});

describe('withholding trust', () => {
  it.each<[string, string, [string, ...string[]][]]>([
    ['no echo', 'Password: ', silent('hunter2')],
    ['a mask', 'Password: ', [...'**a*bc'].map((key) => [key, '*'])],
    ["vim's l over an l", '\x1b[?1049hllllll\r', [...'lllll'].map((key) => [key, 'l'])],
    ['a prompt that ends in the typed text', '$ su', [['\r', '\r\n', 'Passwo', 'rd: '], ...silent('rd: secret')]],
    ['a prompt that is the typed text', '$ su', [['\r', '\r\n', 'pin: '], ...silent('pin: secret')]],
    ['a prompt in single bytes', '$ su', [['\r', ...'\r\nYour password: '], ...silent('password1')]],
    ['type-ahead before echo goes off', '$ read -s', [['\r', '\r\n'], ...echoed('hunter'), ...silent('2secret')]],
    ['a completion', '$ s', [['\t', 'u'], ['\r', '\r\n'], ...silent('unicorn')]],
  ])('for %s', async (_, screen, exchanges) => {
    for (const gap of [5, 40, 90]) {
      const bench = await showing(screen);
      await bench.converse(exchanges, gap);
      expect(bench.hasShown, `a key every ${gap} ms`).toBe(false);
    }
  });

  it('for late echoes of earlier lines, however long the link stalls', async () => {
    const bench = await showing('$ ');
    bench.type(...'ls\rsudo id\r');
    bench.pass(5000);
    bench.type(...'sudo idea');
    for (const byte of 'ls\r\n$ sudo id\r\nPassword: ') {
      await bench.output(byte);
      bench.pass(15);
    }
    expect(bench.hasShown).toBe(false);
  });

  it('for any password typed straight after Enter, even one that repeats the command', async () => {
    const password = fc.string({ unit: fc.constantFrom(...'read -spw:'), minLength: 1 });
    const prompt = fc.constantFrom('', 'pw: ', 'password');
    const property = fc.asyncProperty(password, prompt, fc.integer({ min: 1, max: 300 }), async (secret, asks, gap) => {
      const bench = await showing('$ ');
      const type = bench.type.bind(bench);
      bench.type = (key) => {
        if (key === '\r') bench.hasShown = false;
        type(key);
      };
      await bench.converse([...echoed('read -s pw'), ['\r', '\r\n', asks], ...silent(secret)], gap);
      return !bench.hasShown;
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('when a password prompt arrives unasked', async () => {
    const bench = await trusted();
    await bench.output('\r\nPassword: ');
    bench.hasShown = false;
    await bench.converse(silent('hunter2'), 30);
    expect(bench.hasShown).toBe(false);
  });
});

describe('predicting', () => {
  it.each([
    [['c', BACKSPACE, BACKSPACE], '$ a|', ''],
    [[LEFT, 'x', 'y'], '$ axy|b', 'xy'],
    [[LEFT, BACKSPACE], '$ |b', ''],
    [[LEFT, LEFT, '日', RIGHT], '$ 日a|b', '日'],
    [['日', '本', LEFT, BACKSPACE], '$ ab|本', '本'],
    [[BACKSPACE, BACKSPACE, BACKSPACE, 'x'], '$ |', ''],
    [[LEFT, LEFT, LEFT], '$ |ab', ''],
    [['c', RIGHT, 'd'], '$ abc|', 'c'],
    [[...'cdefghij'], '$ abcdefg|', 'cdefg'],
    [[...'cdef日x'], '$ abcdef|', 'cdef'],
  ])('%j looks like %j', async (keys, view, text) => {
    const bench = await trusted(10);
    bench.type(...keys);
    expect([bench.view, bench.predicted]).toEqual([view, text]);
  });

  it('pushes existing text along, but not a right prompt', async () => {
    const bench = await showing('$ old text   12:00\x1b[3G');
    bench.type('a', 'b');
    await bench.output('aold text\x1b[4G');
    expect(bench.view).toBe('$ ab|old text 12:00');
  });

  it('holds steady through a redraw that arrives byte by byte', async () => {
    const bench = await trusted();
    bench.type('c', 'd');
    for (const byte of '\r\x1b[K$ \x1b[32mabc\x1b[90m hint\x1b[m\x1b[30G12:00\x1b[6G') {
      await bench.output(byte);
      expect(bench.predictor.overlay()?.cursorX).toBe(6);
    }
    bench.pass(ROUND_TRIP);
    expect(bench.predicted).toBe('d');
  });

  it('stays trusted when keys cancel out and are answered at once', async () => {
    const bench = await trusted();
    bench.type('c', BACKSPACE);
    await bench.output('c\b \b');
    bench.pass(1000);
    bench.type('d');
    expect(bench.view).toBe('$ abd|');
  });
});

describe('dropping everything', () => {
  it.each<[string, (bench: Bench) => unknown]>([
    ['a wrong guess', (bench) => bench.output('X')],
    ['a timeout', (bench) => bench.pass((bench.predictor.nextDeadline() ?? 0) - bench.now)],
    ['output that goes elsewhere', (bench) => bench.output('\r\nbye').then(() => bench.pass(100))],
    ['a change of screen', (bench) => bench.output('\x1b[?1049h')],
    ['a reset', (bench) => bench.predictor.reset()],
    ['Enter', (bench) => bench.type('\r')],
    ['Up', (bench) => bench.type('\x1b[A')],
    ['a combining mark', (bench) => bench.type('\u0301')],
    ['a long paste', (bench) => bench.type('x'.repeat(1000))],
  ])('on %s', async (_, cause) => {
    const bench = await trusted();
    bench.type('c', 'd');
    expect(bench.predicted).toBe('cd');
    await cause(bench);
    bench.type('e');
    expect([bench.predictor.overlay(), bench.predictor.nextDeadline()]).toEqual([undefined, undefined]);
  });
});
