import editDistance from 'damerau-levenshtein';

/** Longer than any name, so that a huge key costs nothing. */
const MAX_LENGTH = 64;

const simplify = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, '');

/** The name that the user most likely meant, if one is near. */
export function closestName(written: string, names: readonly string[]): string | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const wanted = simplify(written);
  const [nearest] = names
    .map((name) => ({ name, distance: editDistance(wanted, simplify(name)).steps }))
    .sort((a, b) => a.distance - b.distance);
  if (nearest && nearest.distance <= Math.max(1, wanted.length / 3)) return nearest.name;
  if (wanted.length < 4) return undefined;
  return names.find((name) => simplify(name).includes(wanted) || wanted.startsWith(simplify(name)));
}
