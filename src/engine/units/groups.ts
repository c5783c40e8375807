import type { CellValue } from "../../model/cell.js";
import type { MeasureSortCondition } from "../../model/conditions.js";
import { MeasuresError } from "../../model/errors.js";
import { keyId, type GroupAggregationOperator, type MeasureKey } from "../../model/measure-key.js";
import { isReading } from "../../model/overload.js";
import { denoise } from "../../model/rounding.js";
import type { Scope } from "../../model/scope.js";
import { Sum } from "../../model/sum.js";
import { unitCount } from "../links.js";
import type { Plant } from "../plant.js";
import { decodeValue } from "../records.js";
import { textRanks } from "../text-order.js";
import { cellsOf, type Cells } from "./cells.js";
import { KeyReader } from "./key-reader.js";
import { orderedRows } from "./sort.js";

const MAX_GROUPS = 100_000;

export interface Group {
  /** The group's value for each grouping key down to its own. */
  path: CellValue[];
  /** In sort order. A row whose members differ is in several groups. */
  rows: Int32Array;
  children: Group[];
}

export interface Grouping {
  scope: Scope;
  sortBy: MeasureSortCondition[];
  groupBy: MeasureKey[];
}

/** The rows under each value. A row with no value at all is under NaN. */
function partition(
  { members: { offsets }, values }: Cells,
  rows: Int32Array,
  room: number,
): Map<number, number[]> {
  const buckets = new Map<number, number[]>();
  const place = (value: number, row: number): void => {
    const bucket = buckets.get(value);
    if (!bucket) buckets.set(value, [row]);
    else if (bucket[bucket.length - 1] !== row) bucket.push(row);
  };
  for (const row of rows) {
    let placed = false;
    for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) {
      if (Number.isNaN(values[slot])) continue;
      place(denoise(values[slot]), row);
      placed = true;
    }
    if (!placed) place(NaN, row);
    if (buckets.size > room) {
      const message = `This grouping gives more than ${MAX_GROUPS} groups. Group by a key with fewer values.`;
      throw new MeasuresError("DATA_TOO_LARGE_TO_DISPLAY", message, "group-by");
    }
  }
  return buckets;
}

/** Groups ascend by value, or descend if the rows are sorted so by the same key. The blank group is last. */
export function groupsOf(plant: Plant, { scope, sortBy, groupBy }: Grouping): Group[] {
  return plant.recent(["groups", scope, sortBy, groupBy], () => {
    let room = MAX_GROUPS;
    const split = (rows: Int32Array, path: CellValue[]): Group[] => {
      const key = groupBy[path.length];
      if (!key) return [];
      const { cells, order } = levels[path.length];
      const buckets = partition(cells, rows, room);
      room -= buckets.size;
      return [...buckets.keys()].sort(order).map((value) => {
        const group = {
          path: [...path, decodeValue(value, cells.dictionary)],
          rows: Int32Array.from(buckets.get(value)!),
        };
        return { ...group, children: split(group.rows, group.path) };
      });
    };
    const levels = groupBy.map((key) => {
      const cells = cellsOf(plant, scope.componentId, key);
      const ranks = cells.dictionary && textRanks(plant, cells.field);
      const sign = sortBy.find((sort) => keyId(sort.key) === keyId(key))?.direction === "desc" ? -1 : 1;
      const place = (value: number): number =>
        Number.isNaN(value) ? Infinity : sign * (ranks ? ranks[value] : value);
      return { cells, order: (a: number, b: number) => place(a) - place(b) };
    });
    return split(orderedRows(plant, scope, sortBy), []);
  });
}

/** Null where there are no values, or the operator makes no sense for their kind or mixed units. */
export type GroupSummary = Record<GroupAggregationOperator, number | null> & {
  failed: number;
  /** Those of `failed` that have no number, and so are not in `COUNT`. */
  failedWithoutValue?: number;
};

/** Summarises a key's aggregated values over sets of rows. A member shared by rows of a set counts once. */
export function summarizer(
  plant: Plant,
  componentId: string,
  key: MeasureKey,
): (rows: Int32Array) => GroupSummary {
  // Not `cellsOf`: a grid summarises every column, and keeping them all would crowd out its sort order.
  const reader = new KeyReader(plant, componentId, key);
  const { members, kind, field, unitCodes } = reader;
  const { offsets, items } = members;
  const countedIn = new Int32Array(unitCount(plant, field.component.id));
  const adds = kind === "number" || kind === "duration";
  let turn = 0;
  return (rows) => {
    turn++;
    const sum = new Sum();
    const units = new Set<number>();
    let count = 0;
    let readings = 0;
    let failed = 0;
    let failedWithoutValue = 0;
    let least = Infinity;
    let greatest = -Infinity;
    // A time operator can give a shared member another value in each row: the source's first row then speaks.
    if (key.time_operator) rows = rows.slice().sort();
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) {
        if (countedIn[items[slot]] === turn) continue;
        reader.read(row, slot);
        const { value, verdict } = reader;
        if (Number.isNaN(value) && verdict !== 0) continue;
        countedIn[items[slot]] = turn;
        if (verdict === 0) failed++;
        if (Number.isNaN(value)) failedWithoutValue++;
        else count++;
        if (!isReading(value)) continue;
        readings++;
        if (unitCodes && unitCodes[reader.record] >= 0) units.add(unitCodes[reader.record]);
        sum.add(value);
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
    }
    const hasRange = (adds || kind === "time") && readings > 0 && units.size < 2;
    const hasSum = adds && hasRange;
    return {
      COUNT: count,
      SUM: hasSum ? sum.denoised : null,
      AVERAGE: hasSum ? denoise(sum.denoised / readings) : null,
      MIN: hasRange ? least : null,
      MAX: hasRange ? greatest : null,
      failed,
      ...(failedWithoutValue > 0 && { failedWithoutValue }),
    };
  };
}
