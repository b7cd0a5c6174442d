import { mkdirSync, readFileSync } from 'node:fs';
import { leavesOf, type LayoutNode } from '../../shared/model/layout';
import { Desktop } from '../everyday/desktop';
import { expect, test } from '../support/fixtures';

interface Applied {
  layout: LayoutNode;
  created: number[];
}

test('layouts are exported, scaled and applied, by a script and from files', async ({ launch, tmux, home }) => {
  await tmux.newSession();
  const folder = home.resolve('my #{project}');
  mkdirSync(folder);
  const app = await launch(tmux.args);
  await app.waitForState();
  const apply = (layout: object, window?: number | string): Promise<Applied> =>
    app.call('layout.apply', { window, layout });
  const boxesIn = async (window: string): Promise<object[]> =>
    (await tmux.panes(window)).map(({ id, x, y, width, height }) => ({ pane: id, x, y, width, height }));
  const newWindow = (name: string, x: string, y: string): Promise<string> =>
    tmux.run('new-window', '-n', name, ';', 'resize-window', '-x', x, '-y', y);

  await test.step('missing panes are created, in their folders and with their commands', async () => {
    await tmux.run('resize-window', '-x', '81', '-y', '21');
    const side = { width: 1, vertical: [{ cwd: '~/my #{project}' }, { command: 'echo "a;b" $((6*7));' }] };
    const { layout, created } = await apply({ horizontal: [side, { width: 3 }] });
    expect(created).toEqual([1, 2]);
    expect(await boxesIn('@0')).toEqual([
      { pane: 1, x: 0, y: 0, width: 20, height: 10 },
      { pane: 2, x: 0, y: 11, width: 20, height: 10 },
      { pane: 0, x: 21, y: 0, width: 60, height: 21 },
    ]);
    expect(leavesOf(layout)).toEqual(await boxesIn('@0'));
    await expect.poll(() => tmux.format('#{pane_current_path}', 1)).toBe(folder);
    await tmux.waitForLine(2, /a;b 42$/);
  });

  const exported = await app.call<LayoutNode>('layout.export');

  await test.step('an export restores its window, zoomed or not, and fits another', async () => {
    await tmux.run('select-layout', 'even-vertical', ';', 'rotate-window', ';', 'resize-pane', '-Z');
    expect(await apply(exported)).toEqual({ layout: exported, created: [] });
    await newWindow('small', '41', '11');
    const { layout } = await apply(exported, 'small');
    expect(leavesOf(layout).map(({ width, height }) => `${width}x${height}`)).toEqual(['10x5', '10x5', '30x11']);
  });

  await test.step('what cannot be applied changes nothing', async () => {
    const before = await boxesIn('@1');
    const refusal = (text: string): Record<string, unknown> => ({
      code: -32007,
      message: expect.stringContaining(text),
    });
    await expect(apply({ vertical: [{}, {}] })).rejects.toMatchObject(refusal('too few leaves: 2'));
    await expect(apply({ vertical: Array(7).fill({}) })).rejects.toMatchObject(refusal('needs 1×13'));
    expect(await boxesIn('@1')).toEqual(before);
  });

  await test.step('a layout that fills the window to the last cell', async () => {
    await newWindow('dense', '9', '7');
    const { created } = await apply({ vertical: Array(4).fill({ horizontal: [{}, {}, {}] }) });
    expect(created).toHaveLength(11);
    await tmux.run('kill-window');
  });

  const desktop = await Desktop.replace(app);
  const file = home.resolve('work.layout.json');
  await desktop.chooseFile(file);

  await test.step('saved to a file and applied from it', async () => {
    await app.call('tmux.run', { args: ['select-window', '-t', '@0'] });
    await app.call('command.run', { name: 'layout.save' });
    await expect(() => expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({ ...exported })).toPass();
    await app.call('command.run', { name: 'tab.new' });
    await app.call('command.run', { name: 'layout.open' });
    await expect(app.page.locator('.pane')).toHaveCount(3);
    await expect.poll(() => tmux.run('list-panes', '-F', '#{pane_current_path}')).toContain(folder);
  });

  await test.step('a file that runs commands asks first, and a broken one says where', async () => {
    await app.call('command.run', { name: 'tab.new' });
    home.write(file, '\ufeff{"vertical":[{},\r\n{"command":"echo $((7*7))"}]}');
    await app.call('command.run', { name: 'layout.open' });
    await expect(app.page.getByRole('dialog')).toContainText('echo $((7*7))');
    await app.page.getByRole('button', { name: 'Apply' }).click();
    await tmux.waitForLine(':.1', /49$/);
    home.write(file, '{\n"vertical": [,]}');
    await expect(app.call('command.run', { name: 'layout.open' })).rejects.toThrow(/work.layout.json.*line 2/);
    await expect(app.page.getByRole('log')).toContainText('work.layout.json is not a layout');
  });
});
