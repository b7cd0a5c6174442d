import type { WindowState } from '../../../shared/model/actions';
import { childrenOf, leavesOf, type LayoutNode } from '../../../shared/model/layout';
import type { LayoutSpec } from '../../../shared/model/layout-spec';
import type { SavedTab } from '../../../shared/model/saved-session';
import type { SessionDetails } from '../../../shared/model/session';
import { parseId } from '../../tmux/protocol/protocol';
import { newNonce } from '../../tmux/protocol/queue';
import type { TmuxBackend } from '../tmux/tmux-backend';
import { commandLines } from './command-lines';

/** Output is news only this often, because finding out what runs takes a process on the host. */
const OUTPUT_MS = 5500;
const SCROLLBACK_LINES = 2000;

/** Reads the shape of one open session, with as little work as tells that nothing has changed. */
export class ShapeReader {
  /** By pane: a restored command that still waits at its prompt. It belongs in the next copy too. */
  readonly waiting = new Map<number, string>();
  private readonly separator = `~${newNonce().slice(-10)}~`;
  private last = { facts: '', activity: '', at: -Infinity };

  constructor(private readonly backend: TmuxBackend) {}

  /** Undefined if it is as it was. */
  async read(withScrollback: boolean): Promise<SavedTab[] | undefined> {
    const { backend, separator } = this;
    const format = [
      '#{pane_id} #{pane_pid} #{window_activity}',
      '#{pane_current_path}',
      '#{pane_current_command}',
      '',
    ].join(separator);
    const fields = (await backend.queue.run([['list-panes', '-s', '-F', format]], 'untrusted'))
      .join('\n')
      .split(separator);
    const panes = Array.from({ length: Math.floor(fields.length / 3) }, (_, index) => {
      const [id, pid, activity] = fields[3 * index]!.trim().split(' ');
      return {
        id: parseId(id),
        pid: Number(pid),
        activity,
        cwd: fields[3 * index + 1],
        program: fields[3 * index + 2],
      };
    });
    const view = backend.view!;
    const facts = JSON.stringify([
      view.windows,
      view.details.name,
      view.details.activeIndex,
      withScrollback,
      panes.map((pane) => ({ ...pane, activity: '' })),
    ]);
    const activity = panes.map((pane) => pane.activity).join();
    if (facts === this.last.facts && (activity === this.last.activity || performance.now() - this.last.at < OUTPUT_MS))
      return undefined;
    const commands = await commandLines(
      backend,
      panes.map(({ pid }) => pid),
    );
    const leaves = new Map<number, LayoutSpec>();
    for (const { id, pid, cwd } of panes) {
      if (commands.get(pid)) this.waiting.delete(id);
      leaves.set(id, { cwd: cwd || undefined, command: commands.get(pid) || this.waiting.get(id) });
    }
    const tabs = await Promise.all(
      view.windows.map((window) => this.tabOf(window, view.details, leaves, withScrollback)),
    );
    this.last = { facts, activity, at: performance.now() };
    return tabs;
  }

  private async tabOf(
    window: WindowState,
    details: SessionDetails,
    leaves: Map<number, LayoutSpec>,
    withScrollback: boolean,
  ): Promise<SavedTab> {
    const { index, name, layout, floating, zoomed, width, height } = window;
    // A layout cannot hold floating panes, so they go below the others.
    const tree =
      floating.length === 0
        ? layout
        : { width, height, x: 0, y: 0, vertical: [layout, ...floating].filter((node) => leavesOf(node).length > 0) };
    const specOf = (node: LayoutNode): LayoutSpec => ({
      width: Math.max(node.width, 1),
      height: Math.max(node.height, 1),
      ...('pane' in node
        ? leaves.get(node.pane)
        : { ['horizontal' in node ? 'horizontal' : 'vertical']: childrenOf(node).map(specOf) }),
    });
    const ids = leavesOf(tree).map(({ pane }) => pane);
    const capture = async (pane: number): Promise<string> =>
      (
        await this.backend.queue.run(
          [['capture-pane', '-pJ', '-S', String(-SCROLLBACK_LINES), '-t', `%${pane}`]],
          'untrusted',
        )
      )
        .map((line) => line.trimEnd())
        .join('\n')
        .trimEnd();
    return {
      ...{
        index,
        name: name.slice(0, 1024),
        automatic_name: details.panes.some((pane) => pane.window === window.id && pane.namesWindow),
      },
      ...{ active: index === details.activeIndex, zoomed, active_pane: Math.max(ids.indexOf(window.active_pane), 0) },
      layout: specOf(tree),
      scrollback: withScrollback ? await Promise.all(ids.map(capture)) : undefined,
    };
  }
}
