/** Longer than any name, so that a huge key costs nothing. */
const MAX_LENGTH = 64;

/** Insertions, deletions, replacements and swaps of neighbours, which are the usual typing mistakes. */
function editDistance(from: string, to: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const swapped = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      current[column] = Math.min(
        (previous[column] ?? Infinity) + 1,
        (current[column - 1] ?? Infinity) + 1,
        (previous[column - 1] ?? Infinity) + Number(from[row - 1] !== to[column - 1]),
        swapped ? (twoBack[column - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    [twoBack, previous] = [previous, current];
  }
  return previous[to.length] ?? Infinity;
}

const simplify = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, '');

/** The name that the user most likely meant, if one is near. */
export function closestName(written: string, names: readonly string[]): string | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const wanted = simplify(written);
  const [nearest] = names
    .map((name) => ({ name, distance: editDistance(wanted, simplify(name)) }))
    .sort((a, b) => a.distance - b.distance);
  if (nearest && nearest.distance <= Math.max(1, wanted.length / 3)) return nearest.name;
  if (wanted.length < 4) return undefined;
  return names.find((name) => simplify(name).includes(wanted) || wanted.startsWith(simplify(name)));
}
