import type { GridSize } from '../../../shared/model/session';
import { versionAtLeast } from '../../../shared/text/tmux-text';
import type { Command } from '../protocol/quote';

const format = ({ cols, rows }: GridSize): string => `${cols}x${rows}`;

/** Tells tmux how large each tab may be, and only what it has not been told. */
export class ClientSizes {
  private client = '';
  private byTab = new Map<number, string>();

  /** @param version Undefined until the server has said it. */
  commands(sizes: { current: GridSize; byTab: Map<number, GridSize> } | undefined, version?: string): Command[] {
    if (!sizes) return [];
    const all = sizes.byTab.size > 0 ? [...sizes.byTab.values()] : [sizes.current];
    // tmux 3.2 has one size for all tabs, so every window must be able to show it.
    const hasTabSizes = version !== undefined && versionAtLeast(version, 3, 3);
    const pick = (axis: keyof GridSize): number => Math[hasTabSizes ? 'max' : 'min'](...all.map((size) => size[axis]));
    const client = format({ cols: pick('cols'), rows: pick('rows') });
    const smaller = [...sizes.byTab].filter(([, size]) => hasTabSizes && format(size) !== client);
    const byTab = new Map(smaller.map(([tab, size]) => [tab, format(size)]));
    const changedTabs = [...new Set([...byTab.keys(), ...this.byTab.keys()])].filter(
      (tab) => byTab.get(tab) !== this.byTab.get(tab),
    );
    const values = [
      ...changedTabs.map((tab) => `@${tab}:${byTab.get(tab) ?? ''}`),
      ...(client === this.client ? [] : [client]),
    ];
    this.client = client;
    this.byTab = byTab;
    return values.map((value) => ['refresh-client', '-C', value]);
  }
}
