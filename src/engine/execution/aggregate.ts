// The seam, on columns.
import type { Scope } from "../../model/scope.js";
import type { Plant } from "../plant.js";
import { checkOneUnit, valueUnits } from "../value-units.js";
import { pickCodes, pickValues } from "./groups.js";
import { filledGroups, keptPairs } from "./pairs.js";
import { reduceRecords } from "./record-reducers.js";
import { combinesValues, type Aggregated, type AggregateRequest } from "./seam.js";
import { groupInScope, requireSources, sourceRecords } from "./slices.js";

export function aggregateOne(plant: Plant, request: AggregateRequest, scope: Scope | undefined): Aggregated {
  const records = sourceRecords(plant, request.source);
  const grouped = groupInScope(plant, request, records, scope);
  if (request.reducers.some(combinesValues) && valueUnits(plant, records.field).codes)
    checkOneUnit(plant, records, keptPairs(grouped).rows);
  const filled = filledGroups(grouped);
  return {
    length: filled.length,
    elements: grouped.elements.map((column) => ({ ...column, codes: pickCodes(column.codes, filled) })),
    values: request.reducers.map((reducer) =>
      pickValues(reduceRecords(plant, reducer, records, grouped), filled),
    ),
  };
}

/** `scope.filters` are among the requests' own; the rest of the scope is applied here. */
export function aggregate(plant: Plant, requests: AggregateRequest[], scope?: Scope): Aggregated[] {
  requireSources(plant, requests, scope);
  return requests.map((request) => aggregateOne(plant, request, scope));
}
