import { computed, signal } from '@preact/signals';
import { mostPressing, needsUser, type Attention, type Need, type ServerFacts } from '../../shared/model/overview';
import { main } from '../bridge';
import { settings } from './appearance';

export const SIDEBAR_PIXELS = { least: 180, usual: 280, most: 640 };

export const servers = signal<ServerFacts[]>([]);
export const needs = signal<Need[]>([]);
/** The panes that need the user, the one that has waited longest first. */
export const pressingNeeds = computed(() => {
  const pressing = needs.value.filter(({ attention }) => needsUser(attention)).sort((a, b) => a.since - b.since);
  // A window that several sessions share is listed for each.
  return pressing.filter((need) => need === pressing.find(({ via, pane }) => via === need.via && pane === need.pane));
});
export const sidebar = signal({ isOpen: false, width: SIDEBAR_PIXELS.usual });

export function setSidebar(change: Partial<typeof sidebar.value>): void {
  const { isOpen, width } = { ...sidebar.value, ...change };
  sidebar.value = { isOpen, width: Math.min(Math.max(width, SIDEBAR_PIXELS.least), SIDEBAR_PIXELS.most) };
  main.tell('sidebar', sidebar.value);
}

/** Of a whole connection, or of one of its tabs. */
export function attentionIn(connection: number, tab?: number): Attention | undefined {
  const within = needs.value.filter((need) => need.connection === connection && need.window === (tab ?? need.window));
  return mostPressing(within.map(({ attention }) => attention));
}

export function hostColor(host: string | null): string | undefined {
  const colors = new Map(Object.entries(settings.value.hostColors));
  return host === null ? undefined : (colors.get(host) ?? colors.get(host.slice(host.indexOf('@') + 1)));
}
