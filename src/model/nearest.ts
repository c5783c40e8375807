import { badRequest } from "./errors.js";

/** Longer text is compared by its start, which bounds the cost of a hostile attribute. */
const COMPARED_LENGTH = 80;

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitution = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      current[j] = Math.min(substitution, previous[j] + 1, current[j - 1] + 1);
    }
    previous = current;
  }
  return previous[b.length];
}

/** A sentence, with a leading space, that offers the valid value nearest to `text`. */
export function suggestion(text: string, valid: Iterable<string>): string {
  const comparable = (value: string): string => value.slice(0, COMPARED_LENGTH).toLowerCase();
  let best: string | undefined;
  let bestDistance = Infinity;
  for (const candidate of valid) {
    const distance = editDistance(comparable(text), comparable(candidate));
    if (distance >= bestDistance) continue;
    best = candidate;
    bestDistance = distance;
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}

/** Matches `text` to one of `valid` in any letter case, or throws an error that names `attribute`. */
export function oneOf<T extends string>(text: unknown, valid: readonly T[], attribute: string): T {
  const wanted = String(text).trim().toLowerCase();
  const found = valid.find((value) => value.toLowerCase() === wanted);
  if (found !== undefined) return found;
  throw badRequest(`"${String(text)}" is not a valid ${attribute}.${suggestion(wanted, valid)}`, attribute);
}
