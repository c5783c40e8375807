import { TOTAL_TYPES } from "../../model/execution/definition.js";
import type { OutlineResult } from "../../model/execution/outline.js";
import { IntBuffer } from "../lists.js";
import type { ResultCells, AxisLine } from "./cells.js";
import { orderedMembers } from "./order.js";
import { collapseTest, rankedMembers } from "./outline.js";
import type { PlannedDimension, PlannedTotal } from "./plan.js";

/** The numbers that `Axis` keeps of a line. */
const LINE_SIZE = 4;

/**
 * The totals that collapse one attribute, one for each line: by type where the measures are elsewhere, else by
 * type and measure. Only grand total rows keep the order of the request.
 */
export function totalsAt(
  { totals, measureLevel }: PlannedDimension,
  depth: number,
  dimension: number,
): PlannedTotal[] {
  const lines = totals
    .filter((total) => total.depth === depth)
    .map((total) => (measureLevel < 0 ? { ...total, measure: -1 } : total));
  const distinct = [...new Map(lines.map((line) => [`${line.type} ${line.measure}`, line])).values()];
  if (depth === 0 && dimension === 0) return distinct;
  return distinct.sort(
    (a, b) => TOTAL_TYPES.indexOf(a.type) - TOTAL_TYPES.indexOf(b.type) || a.measure - b.measure,
  );
}

/** A dimension's lines in order, subtotals among them, packed so that a million take little room. */
export class Axis {
  readonly length: number;
  readonly subtotalCount: number;
  readonly grandTotals: AxisLine[];
  readonly ranked: OutlineResult["ranked"];
  private readonly packed: Int32Array;

  constructor(cells: ResultCells, dimension: number) {
    const planned = cells.dimensions[dimension];
    const { attributes, measureLevel } = planned;
    const all = attributes.length ? orderedMembers(cells, dimension) : Int32Array.of(0);
    const { members, ranked } = dimension === 0 ? rankedMembers(cells, all) : { members: all };
    const isCollapsed = dimension === 0 ? collapseTest(cells) : () => false;
    const totals = attributes.map((_, depth) => totalsAt(planned, depth, dimension));
    const measureCount = cells.plan.measures.length;
    const lines = new IntBuffer();
    let subtotalCount = 0;
    const add = (fact: number, depth: number, type: number, measure: number): void => {
      lines.push(fact);
      lines.push(depth);
      lines.push(type);
      lines.push(measure);
    };

    /** Adds the lines of `members` from `start` up to `end`, which agree in their first `depth` attributes. */
    const addLines = (start: number, end: number, depth: number, measure: number): void => {
      if (depth === measureLevel && measure < 0 && measureCount > 0) {
        for (let each = 0; each < measureCount; each++) addLines(start, end, depth, each);
        return;
      }
      if (depth === attributes.length) return add(members[start], depth, -1, measure);
      if (depth > 0 && isCollapsed(members[start], depth)) {
        if (measure >= 0 || measureLevel < 0 || measureCount === 0) add(members[start], depth, -1, measure);
        else for (let each = 0; each < measureCount; each++) add(members[start], depth, -1, each);
        return;
      }
      const codes = cells.facts.codes[attributes[depth]];
      for (let from = start, to = start; from < end; from = to) {
        while (to < end && codes[members[to]] === codes[members[from]]) to++;
        addLines(from, to, depth + 1, measure);
      }
      for (const total of depth > 0 ? totals[depth] : []) {
        if (measure >= 0 && measure !== total.measure) continue;
        add(members[start], depth, TOTAL_TYPES.indexOf(total.type), total.measure);
        subtotalCount++;
      }
    };
    addLines(0, members.length, 0, -1);

    this.ranked = ranked;
    this.packed = lines.finish();
    this.length = lines.length / LINE_SIZE;
    this.subtotalCount = subtotalCount;
    this.grandTotals = (totals[0] ?? []).map(({ type, measure }) => ({
      fact: 0,
      depth: 0,
      total: type,
      measure,
    }));
  }

  /** Clipped to what exists. */
  lines(offset: number, size: number): AxisLine[] {
    const { packed } = this;
    return Array.from({ length: Math.min(size, this.length - offset) }, (_, index) => {
      const at = (offset + index) * LINE_SIZE;
      return {
        fact: packed[at],
        depth: packed[at + 1],
        total: TOTAL_TYPES[packed[at + 2]],
        measure: packed[at + 3],
      };
    });
  }
}
