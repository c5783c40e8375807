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
      let [least, greatest] = [start, start];
      for (let point = start; point < Math.min(start + stretch, length); point++) {
        if (values[point] < values[least] || Number.isNaN(values[least])) least = point;
        if (values[point] > values[greatest] || Number.isNaN(values[greatest])) greatest = point;
      }
      kept[least] = kept[greatest] = 1;
    }
  }
  for (const flags of [marked, ...panels.map((panel) => panel.flags)]) {
    const keepsAll = keptPositions(flags, length).length <= budget;
    for (let point = 0, seen = 0; point < length; point++) {
      if (keepsAll || point % stretch === 0) seen = 0;
      if (flags[point] & ~seen) kept[point] = 1;
      seen |= flags[point];
    }
  }
  kept[0] = kept[length - 1] = 1;
  return keptPositions(kept, length);
}
