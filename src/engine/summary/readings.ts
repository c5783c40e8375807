import type { Attempts } from "../../model/execution/result.js";
import type { Field } from "../../model/field.js";
import { isReading } from "../../model/overload.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { areOwnLists, type Lists } from "../lists.js";
import { keepMasked } from "../masks.js";
import { pairMemo } from "../pair-memo.js";
import type { Plant } from "../plant.js";
import { recordsOf, type Records } from "../records.js";
import { recordMask } from "../scope.js";
import { entryOrder } from "../statistics/series.js";
import { isRecorded, lacksValue } from "../without-value.js";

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

/** Reads one measure after another into the same arrays, so each answer holds only until the next. */
export class MeasureReader {
  private order = new Int32Array(0);
  private values = new Float64Array(0);

  read(plant: Plant, scope: Scope, field: Field, attempts: Attempts): MeasureReadings {
    const kept = attemptsInOrder(plant, field, attempts);
    const mask = recordMask(plant, recordScope(scope), field);
    return { ...this.gather(recordsOf(plant, field), kept, mask), isOnePerUnit: attempts !== "all" };
  }

  private gather(
    records: Records,
    kept: Int32Array,
    mask: Uint8Array | null,
  ): Omit<MeasureReadings, "isOnePerUnit"> {
    if (kept.length > this.order.length) {
      this.order = new Int32Array(kept.length);
      this.values = new Float64Array(kept.length);
    }
    const { order, values } = this;
    const { values: recorded, verdicts } = records;
    let count = 0;
    let judged = 0;
    let failed = 0;
    let withoutValue = 0;
    for (let index = 0; index < kept.length; index++) {
      const record = kept[index];
      if (mask && !mask[record]) continue;
      const verdict = verdicts![record];
      if (verdict >= 0) judged++;
      if (verdict === 0) failed++;
      const value = recorded[record];
      if (isReading(value)) {
        order[count] = record;
        values[count++] = value;
      } else if (lacksValue(records, record)) withoutValue++;
    }
    const readings = { order: order.subarray(0, count), values: values.subarray(0, count) };
    return { records, ...readings, judged, failed, withoutValue };
  }
}
