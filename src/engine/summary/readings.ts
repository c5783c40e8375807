import { filteredField, readFieldFilter } from "../../model/execution/filters.js";
import type { Attempts } from "../../model/execution/result.js";
import type { Field } from "../../model/field.js";
import { OVERLOAD_RANGE } from "../../model/overload.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { areOwnLists, type Lists } from "../lists.js";
import { keepMasked } from "../masks.js";
import { pairMemo } from "../pair-memo.js";
import type { Plant } from "../plant.js";
import { recordsOf, type Records } from "../records.js";
import { recordMask } from "../scope.js";
import { entryOrder, readingsAmong } from "../statistics/series.js";
import { isRecorded } from "../without-value.js";

type OneAttempt = Exclude<Attempts, "all">;

export interface MeasureReadings {
  records: Records;
  /** The records that have a value, in entry order. */
  order: Int32Array;
  /** Parallel to `order`. */
  values: Float64Array;
  judged: number;
  failed: number;
  withoutValue: number;
  isOnePerUnit: boolean;
}

/** Keeps of each unit the record that `FIRST` or `LATEST` would, without copying the measure's values. */
function oneOfEachUnit(records: Records, order: Int32Array, attempts: OneAttempt): Int32Array {
  const { offsets, items } = records.byUnit;
  const mask = new Uint8Array(records.length).fill(1);
  for (let unit = 0; unit < offsets.length - 1; unit++) {
    const count = offsets[unit + 1] - offsets[unit];
    for (let step = 0, isFound = false; count > 1 && step < count; step++) {
      const record = items[attempts === "first" ? offsets[unit] + step : offsets[unit + 1] - 1 - step];
      if (isFound) mask[record] = 0;
      else isFound = isRecorded(records, record);
    }
  }
  return keepMasked(order, mask);
}

const sharedChoices: Record<OneAttempt, WeakMap<Lists, WeakMap<Int32Array, Int32Array>>> = {
  first: new WeakMap(),
  latest: new WeakMap(),
};

/** The records that count, in entry order, whatever the filters. */
function attemptsInOrder(plant: Plant, field: Field, attempts: Attempts): Int32Array {
  return plant.derive(["attempts in order", field.id, attempts], () => {
    const records = recordsOf(plant, field);
    const { values, byUnit } = records;
    const order = entryOrder(plant, field);
    if (attempts === "all" || areOwnLists(byUnit)) return order;
    const choose = (): Int32Array => oneOfEachUnit(records, order, attempts);
    // Without blanks the choice depends on the entries alone, which the measures of a process often share.
    return values.includes(NaN) ? choose() : pairMemo(sharedChoices[attempts], byUnit, order, choose);
  });
}

/** Copies the values of `order`, and counts their verdicts. `areReadings` is false if any may be no reading. */
function copyValues({ values: recorded, verdicts }: Records, order: Int32Array, values: Float64Array) {
  let size = 0;
  let unjudged = 0;
  let passed = 0;
  // Without a branch, the processor can wait for many scattered records at once.
  for (let index = 0; index < order.length; index++) {
    const record = order[index];
    const value = recorded[record];
    const verdict = verdicts![record];
    values[index] = value;
    size += Math.abs(value);
    unjudged += verdict >>> 31;
    passed += (verdict + 1) >> 1;
  }
  const judged = order.length - unjudged;
  return { judged, failed: judged - passed, areReadings: size < OVERLOAD_RANGE.least };
}

/** Reads one measure after another into the same arrays, so each answer holds only until the next. */
export class MeasureReader {
  private order = new Int32Array(0);
  private values = new Float64Array(0);
  /** Measures that were recorded together share the records that count, and so also those that the scope keeps. */
  private last?: { counted: Int32Array; kept: Int32Array };
  /** The datasets that the filters test. */
  private readonly filtered: Field["dataset"][];

  constructor(
    private readonly plant: Plant,
    private readonly scope: Scope,
    private readonly attempts: Attempts,
  ) {
    const { fields } = plant;
    this.filtered = scope.filters.map(
      (filter) => filteredField(fields, readFieldFilter(fields, filter)).dataset,
    );
  }

  read(field: Field): MeasureReadings {
    const records = recordsOf(this.plant, field);
    const rows = this.recordsInScope(field);
    const values = this.values.subarray(0, rows.length);
    const { judged, failed, areReadings } = copyValues(records, rows, values);
    const readings = areReadings
      ? { order: rows, values, withoutValue: 0 }
      : readingsAmong(records, rows, null, values);
    return { records, ...readings, judged, failed, isOnePerUnit: this.attempts !== "all" };
  }

  private recordsInScope(field: Field): Int32Array {
    const { plant, last } = this;
    const counted = attemptsInOrder(plant, field, this.attempts);
    // A filter on the measure itself tests each of its values, and so may keep other records.
    const isFiltered = this.filtered.includes(field.dataset);
    if (counted === last?.counted && !isFiltered) return last.kept;
    if (counted.length > this.order.length) {
      this.order = new Int32Array(counted.length);
      this.values = new Float64Array(counted.length);
    }
    const kept = keepMasked(counted, recordMask(plant, recordScope(this.scope), field), this.order);
    this.last = isFiltered ? undefined : { counted, kept };
    return kept;
  }
}
