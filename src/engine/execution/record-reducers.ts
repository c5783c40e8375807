// The seam's reducers on columns. Those that need no more than numbers are in `reduce.ts`.
import { noteMask } from "../../model/execution/notes.js";
import { keyOf } from "../../model/keys.js";
import { isOverload } from "../../model/overload.js";
import { entriesOf } from "../entries.js";
import type { Plant } from "../plant.js";
import { recordsOf, type Records } from "../records.js";
import { capabilityIndex, reasonAgainst } from "../statistics/capability.js";
import { momentsOf } from "../statistics/moments.js";
import { keepWhere, specificationOf } from "../statistics/series.js";
import { indexWarnings } from "../statistics/warnings.js";
import { pickValues } from "./groups.js";
import type { Pairs } from "./pairs.js";
import { reduceEach, reduceGroups } from "./reduce.js";
import type { Reducer } from "./seam.js";

const knownReadings = new WeakMap<Float64Array, Float64Array>();

/** The values with overload codes as blanks; the same array where there are none. */
function readingsOf({ field, values }: Records): Float64Array {
  if (!field.dataset) return values;
  let readings = knownReadings.get(values);
  if (!readings) {
    readings = values.some(isOverload) ? values.map((value) => (isOverload(value) ? NaN : value)) : values;
    knownReadings.set(values, readings);
  }
  return readings;
}

type Indicator = (plant: Plant, records: Records) => (record: number) => number;

/** Each gives a record 1, 0 or NaN, so that a sum is a count and a mean is a rate. */
const INDICATORS = {
  failed:
    (_, { verdicts }) =>
    (record) =>
      verdicts && verdicts[record] >= 0 ? 1 - verdicts[record] : NaN,
  filled:
    (_, { values, verdicts }) =>
    (record) =>
      Number(!Number.isNaN(values[record]) || (verdicts !== undefined && verdicts[record] >= 0)),
  retested(plant, { field, unit }) {
    const { offsets } = entriesOf(plant, field.process!.id).byUnit;
    return (record) => Number(offsets[unit[record] + 1] - offsets[unit[record]] > 1);
  },
  // A last run without a result, as an aborted one, must not hide the failure before it.
  passedInTheEnd:
    (_, { values, unit, byUnit: { offsets, items } }) =>
    (record) => {
      for (let slot = offsets[unit[record] + 1] - 1; slot >= offsets[unit[record]]; slot--)
        if (!Number.isNaN(values[items[slot]])) return values[items[slot]];
      return NaN;
    },
} satisfies Record<string, Indicator>;

function indicator(plant: Plant, name: keyof typeof INDICATORS, { field }: Records): Float64Array {
  return plant.derive(["indicator", name, field.id], () => {
    // Read inside `derive`, so that the result is dropped with the tables that it came from.
    const records = recordsOf(plant, field);
    const valueOf = INDICATORS[name](plant, records);
    return new Float64Array(records.length).map((_, record) => valueOf(record));
  });
}

/** A group's readings in entry order, with the limits that they share. */
function sampleOf(plant: Plant, records: Records, rows: Int32Array) {
  const readings = readingsOf(records);
  const order = keepWhere(rows, (row) => !Number.isNaN(readings[row]));
  const specification = specificationOf(plant, { key: keyOf(records.field), records, order }, {});
  return { values: pickValues(readings, order), specification };
}

function indexNotes(plant: Plant, records: Records, rows: Int32Array, index: "cpk" | "ppk"): number {
  const { values, specification } = sampleOf(plant, records, rows);
  const { n, mean, stdev } = momentsOf(values);
  const reason = reasonAgainst(n, mean, stdev, specification);
  if (reason) return noteMask(reason);
  return noteMask(...indexWarnings(records, rows, specification, index).map(({ code }) => code));
}

/** One value for each group. */
export function reduceRecords(plant: Plant, reducer: Reducer, records: Records, pairs: Pairs): Float64Array {
  const { values } = records;
  switch (reducer) {
    case "records":
    case "count":
      return reduceGroups(reducer, values, pairs);
    case "values":
      return reduceGroups("sum", indicator(plant, "filled", records), pairs);
    case "overloads":
      if (readingsOf(records) === values) return new Float64Array(pairs.count);
      return reduceGroups(
        "sum",
        values.map((value) => Number(isOverload(value))),
        pairs,
      );
    case "failures":
      return reduceGroups("sum", indicator(plant, "failed", records), pairs);
    case "fail_rate":
      return reduceGroups("avg", indicator(plant, "failed", records), pairs);
    case "retest_rate":
      return reduceGroups("avg", indicator(plant, "retested", records), pairs);
    case "final_yield":
      return reduceGroups("avg", indicator(plant, "passedInTheEnd", records), pairs);
    case "cpk":
    case "ppk":
      return reduceEach(pairs, (rows) => {
        const sample = sampleOf(plant, records, rows);
        return capabilityIndex(sample.values, sample.specification, reducer);
      });
    case "cpk_notes":
    case "ppk_notes":
      return reduceEach(pairs, (rows) =>
        indexNotes(plant, records, rows, reducer === "cpk_notes" ? "cpk" : "ppk"),
      );
    default:
      return reduceGroups(reducer, readingsOf(records), pairs);
  }
}
