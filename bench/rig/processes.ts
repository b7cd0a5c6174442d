import { readdirSync, readFileSync } from 'node:fs';

/** The unit of /proc's times, on every Linux. */
const TICK_MS = 10;

/** Empty for a process that has ended meanwhile. */
function readProcessFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes((error as NodeJS.ErrnoException).code ?? '')) return '';
    throw error;
  }
}

/** The fields after the name, which may hold spaces. The first is the state. */
function statOf(pid: number): number[] {
  const stat = readProcessFile(pid, 'stat');
  return stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .map(Number);
}

export const commandLineOf = (pid: number): string => readProcessFile(pid, 'cmdline');

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** A process and all its descendants. */
export function familyOf(root: number): number[] {
  const pids = readdirSync('/proc').map(Number).filter(Number.isInteger);
  const parents = new Map(pids.map((pid) => [pid, statOf(pid)[1]]));
  const family = [root];
  for (const member of family) family.push(...pids.filter((pid) => parents.get(pid) === member));
  return family;
}

/** The proportional set size, which counts a shared page once. */
export function megabytesOf(pids: number[]): number {
  const kibibytes = pids.map((pid) => Number(/^Pss:\s+(\d+)/m.exec(readProcessFile(pid, 'smaps_rollup'))?.[1] ?? 0));
  return (sum(kibibytes) * 1024) / 1e6;
}

/** User and system time so far, with that of children that have ended. */
export const processorMsOf = (pids: number[]): number =>
  sum(pids.flatMap((pid) => statOf(pid).slice(11, 15))) * TICK_MS;
