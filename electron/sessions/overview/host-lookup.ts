import { quoteForShell } from '../../../shared/text/shell-quote';

/** A shell's command line has a limit. */
const MAX_FOLDERS_LENGTH = 60_000;

/**
 * Reads HEAD itself, because git would run what a repository configures. `[ -f ]` keeps it off pipes and devices.
 * Finding the owners of sockets is slow, so it is done only when the set of listening sockets has changed.
 */
const SCRIPT = String.raw`
echo "H $HOME"; known=$1; shift; n=0
for d do
  while :; do
    git=$d/.git
    if [ -f "$git" ]; then IFS= read -r git <"$git"; git=${'$'}{git#gitdir: }; case $git in /*) ;; *) git=$d/$git;; esac; fi
    if [ -f "$git/HEAD" ]; then IFS= read -r head <"$git/HEAD"; printf 'B %s %.200s\n' $n "$head"; break; fi
    case $d in */*) d=${'$'}{d%/*};; *) break;; esac
  done
  n=$((n + 1))
done
if [ -r /proc/net/tcp ]; then
  sockets=$(cat /proc/net/tcp /proc/net/tcp6 | awk '$4 == "0A" { print "L", $10, substr($2, index($2, ":") + 1) }')
else
  sockets=$(lsof -nP -iTCP -sTCP:LISTEN -Fpn)
fi
sum=$(echo "$sockets" | cksum); echo "S $sum"
if [ "$sum" != "$known" ]; then
  echo "$sockets"
  ps -A -o pid= -o ppid= | sed 's/^/P /'
  ls -l /proc/[0-9]*/fd/ | awk '/^.proc/ { split($0, part, "/") } / socket:/ { print "F", part[3], $NF }'
fi`;

/** What only the host's files and processes can tell: git branches and listening ports. */
export class HostLookup {
  home = '';
  private branches = new Map<string, string>();
  /** By process: the ports of it and of all its descendants. */
  private ports = new Map<number, Set<number>>();
  private socketsSum = '';

  branchOf(folder: string): string | null {
    return this.branches.get(folder) ?? null;
  }

  portsOf(pid: number): number[] {
    return [...(this.ports.get(pid) ?? [])].sort((a, b) => a - b);
  }

  /** @param run Runs a script on the host, and resolves to what it printed. */
  async refresh(allFolders: string[], run: (script: string) => Promise<string[]>): Promise<void> {
    let length = 0;
    const folders = [...new Set(allFolders)].filter(
      (folder) => folder !== '' && (length += folder.length + 3) < MAX_FOLDERS_LENGTH,
    );
    const lines = await run(
      `set -- ${[this.socketsSum, ...folders].map(quoteForShell).join(' ')}; { ${SCRIPT}\n} 2>/dev/null`,
    );
    const rows = (kind: string): string[][] =>
      lines.filter((line) => line.startsWith(`${kind} `)).map((line) => line.slice(2).trim().split(/ +/));
    this.home = lines.find((line) => line.startsWith('H '))?.slice(2) ?? '';
    this.branches = new Map(
      rows('B').map(([index, first = '', ref]) => [
        folders[Number(index)] ?? '',
        ref?.replace('refs/heads/', '') ?? first.slice(0, 7),
      ]),
    );
    const sum = rows('S')[0]?.join(' ') ?? '';
    if (sum === this.socketsSum) return;
    this.socketsSum = sum;
    const listening = new Map(rows('L').map(([inode, port = '']) => [`socket:[${inode}]`, parseInt(port, 16)]));
    const owners = rows('F').map(([pid, socket = '']): [number, number] => [Number(pid), listening.get(socket) ?? 0]);
    this.assignPorts(
      [...owners, ...ownersInLsof(lines)],
      new Map(rows('P').map(([pid, parent]) => [Number(pid), Number(parent)])),
    );
  }

  private assignPorts(owners: [pid: number, port: number][], parents: Map<number, number>): void {
    this.ports = new Map();
    for (const [owner, port] of owners.filter(([, number]) => number > 0 && number < 65_536)) {
      for (let pid: number | undefined = owner; pid && !this.ports.get(pid)?.has(port); pid = parents.get(pid)) {
        this.ports.set(pid, (this.ports.get(pid) ?? new Set<number>()).add(port));
      }
    }
  }
}

function ownersInLsof(lines: string[]): [number, number][] {
  let pid = 0;
  return lines.flatMap((line): [number, number][] => {
    if (line[0] === 'p') pid = Number(line.slice(1));
    return line[0] === 'n' ? [[pid, Number(line.slice(line.lastIndexOf(':') + 1))]] : [];
  });
}
