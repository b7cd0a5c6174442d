import { readFileSync } from 'node:fs';
import { runProgram } from './programs';

export interface RunningProcess {
  pid: number;
  parent: number;
  commandLine: string;
}

/** Zombies are left out: they have ended, and only wait to be collected. */
export async function runningProcesses(): Promise<RunningProcess[]> {
  const listing = await runProgram('ps', ['-e', '-ww', '-o', 'pid=,ppid=,stat=,args=']);
  return listing.split('\n').flatMap((line) => {
    const [pid, parent, state, ...words] = line.trim().split(/\s+/);
    return state?.startsWith('Z') ? [] : { pid: Number(pid), parent: Number(parent), commandLine: words.join(' ') };
  });
}

export async function descendantsOf(ancestor: number | undefined): Promise<RunningProcess[]> {
  const all = await runningProcesses();
  const below = (pid: number | undefined): RunningProcess[] =>
    all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...below(child.pid)]);
  return below(ancestor);
}

/** Chromium's sandbox puts a renderer in a PID namespace of its own, under a seccomp filter. */
export function isSandboxed(pid: number): boolean {
  const statusOf = (which: number): string => readFileSync(`/proc/${which}/status`, 'utf8');
  const namespaceDepth = (which: number): number => /^NSpid:(.*)$/m.exec(statusOf(which))?.[1]?.split('\t').length ?? 0;
  return namespaceDepth(pid) > namespaceDepth(process.pid) && /^Seccomp:\s+2$/m.test(statusOf(pid));
}
