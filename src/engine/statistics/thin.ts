import { keptPositions } from "../lists.js";

/**
 * The points worth drawing: each panel's extremes in every stretch, the marked ones, and the flagged ones.
 * Where flags or marks outnumber the budget, each stretch keeps one point for each rule, and one marked.
 */
export function thinPoints(
  panels: { values: Float64Array; flags: Uint8Array }[],
  marked: Uint8Array,
  budget: number,
): Int32Array {
  const { length } = marked;
  if (length <= budget) return keptPositions(null, length);
  const kept = new Uint8Array(length);
  const stretch = Math.ceil((2 * panels.length * length) / budget);
  for (const { values } of panels) {
    for (let start = 0; start < length; start += stretch) {
      const end = Math.min(start + stretch, length);
      let least = start;
      let greatest = start;
      let low = Infinity;
      let high = -Infinity;
      for (let point = start; point < end; point++) {
        const value = values[point];
        if (value < low) {
          low = value;
          least = point;
        }
        if (value > high) {
          high = value;
          greatest = point;
        }
      }
      kept[least] = kept[greatest] = 1;
    }
  }
  for (const flags of [marked, ...panels.map((panel) => panel.flags)]) {
    const flagged = keptPositions(flags, length);
    let seen = 0;
    let end = 0;
    for (const point of flagged) {
      if (flagged.length <= budget || point >= end) seen = 0;
      end = point - (point % stretch) + stretch;
      if (flags[point] & ~seen) kept[point] = 1;
      seen |= flags[point];
    }
  }
  kept[0] = kept[length - 1] = 1;
  return keptPositions(kept, length);
}
