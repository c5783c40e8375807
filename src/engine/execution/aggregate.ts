// The seam, on columns.
import { keyOf } from "../../model/keys.js";
import type { Scope } from "../../model/scope.js";
import { entriesOf } from "../entries.js";
import type { Plant } from "../plant.js";
import { recordsOf, type Records } from "../records.js";
import { capabilityIndex } from "../statistics/capability.js";
import { entryOrder, keyRecords, specificationOf } from "../statistics/series.js";
import { cellsOf } from "../units/cells.js";
import { checkOneUnit } from "../value-units.js";
import { pickValues } from "./groups.js";
import { sourceRows } from "./join.js";
import { reduceEach, reduceGroups, type Pairs } from "./reduce.js";
import {
  combinesValues,
  type Aggregated,
  type AggregateRequest,
  type RecordSource,
  type Reducer,
} from "./seam.js";
import { groupInScope, requireSources } from "./slices.js";

/** A key's value lies on the record that gave it. A COUNT lies on the unit, as one without records has it too. */
function sourceRecords(plant: Plant, { field, key }: RecordSource): Records {
  if (!key) return recordsOf(plant, field);
  const { aggregation_operator = "LATEST" } = key;
  if (aggregation_operator !== "COUNT") return keyRecords(plant, { ...key, aggregation_operator });
  const { values, members } = cellsOf(plant, field.component.id, key);
  const units = recordsOf(plant, plant.fields.property(field.component.id, "identifier"));
  // A unit is the first of its own members.
  return { ...units, values: pickValues(values, members.offsets.subarray(0, -1)) };
}

function candidates(
  plant: Plant,
  { source, reducers }: AggregateRequest,
  { field, values }: Records,
): Int32Array {
  if (reducers.includes("cpk")) return entryOrder(plant, field);
  const rows = sourceRows(plant, { field, attempt: source.attempt });
  return source.key ? rows.filter((row) => !Number.isNaN(values[row])) : rows;
}

/** 1 or 0 for each record, so that the mean is the rate. */
function indicator(
  plant: Plant,
  reducer: "fail_rate" | "retest_rate",
  { field, length, unit, verdicts }: Records,
) {
  return plant.derive([reducer, field.id], () => {
    const values = new Float64Array(length);
    if (reducer === "fail_rate")
      return values.map((_, row) => (verdicts && verdicts[row] >= 0 ? 1 - verdicts[row] : NaN));
    const { offsets } = entriesOf(plant, field.process!.id).byUnit;
    return values.map((_, row) => Number(offsets[unit[row] + 1] - offsets[unit[row]] > 1));
  });
}

function reduce(plant: Plant, reducer: Reducer, records: Records, pairs: Pairs): Float64Array {
  const { field, values } = records;
  if (reducer === "fail_rate" || reducer === "retest_rate") {
    return reduceGroups("avg", indicator(plant, reducer, records), pairs);
  }
  if (reducer !== "cpk" && reducer !== "ppk") return reduceGroups(reducer, values, pairs);
  const key = keyOf(field);
  return reduceEach(pairs, (rows) => {
    const order = rows.filter((row) => !Number.isNaN(values[row]));
    return capabilityIndex(
      pickValues(values, order),
      specificationOf(plant, { key, records, order }, {}),
      reducer,
    );
  });
}

function aggregateOne(plant: Plant, request: AggregateRequest, scope: Scope | undefined): Aggregated {
  const records = sourceRecords(plant, request.source);
  const grouped = groupInScope(plant, records.field, candidates(plant, request, records), request, scope);
  if (combinesValues(request.reducers)) checkOneUnit(plant, records, grouped.rows);
  const values = request.reducers.map((reducer) => reduce(plant, reducer, records, grouped));
  return { length: grouped.count, elements: grouped.elements, values };
}

/** `scope.filters` are among the requests' own; the rest of the scope is applied here. */
export function aggregate(plant: Plant, requests: AggregateRequest[], scope?: Scope): Aggregated[] {
  requireSources(plant, requests, scope);
  return requests.map((request) => aggregateOne(plant, request, scope));
}
