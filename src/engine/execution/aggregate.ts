// The seam, on columns.
import type { Scope } from "../../model/scope.js";
import type { Plant } from "../plant.js";
import { recordsOf, type Records } from "../records.js";
import { entryOrder, keyRecords } from "../statistics/series.js";
import { cellsOf } from "../units/cells.js";
import { checkOneUnit } from "../value-units.js";
import { pickValues } from "./groups.js";
import { reduceRecords } from "./record-reducers.js";
import { combinesValues, type Aggregated, type AggregateRequest, type RecordSource } from "./seam.js";
import { groupInScope, requireSources } from "./slices.js";
import { sourceRows } from "./source-rows.js";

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
  if (reducers.includes("cpk") || reducers.includes("ppk_notes")) return entryOrder(plant, field);
  const rows = sourceRows(plant, { ...source, field });
  return source.key ? rows.filter((row) => !Number.isNaN(values[row])) : rows;
}

function aggregateOne(plant: Plant, request: AggregateRequest, scope: Scope | undefined): Aggregated {
  const records = sourceRecords(plant, request.source);
  const grouped = groupInScope(plant, records.field, candidates(plant, request, records), request, scope);
  if (request.reducers.some(combinesValues)) checkOneUnit(plant, records, grouped.rows);
  const values = request.reducers.map((reducer) => reduceRecords(plant, reducer, records, grouped));
  return { length: grouped.count, elements: grouped.elements, values };
}

/** `scope.filters` are among the requests' own; the rest of the scope is applied here. */
export function aggregate(plant: Plant, requests: AggregateRequest[], scope?: Scope): Aggregated[] {
  requireSources(plant, requests, scope);
  return requests.map((request) => aggregateOne(plant, request, scope));
}
