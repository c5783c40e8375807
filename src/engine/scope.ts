// "One state": what the provider's conditions, filters, search and drills keep, as masks. Null keeps all.
import { conditionKeys } from "../model/conditions.js";
import { readFieldFilter } from "../model/execution/filters.js";
import type { Field } from "../model/field.js";
import { keyResources } from "../model/keys.js";
import { widenedRange } from "../model/rounding.js";
import type { Drill, Runs, Scope } from "../model/scope.js";
import type { Resource } from "../model/tables.js";
import { joinPath } from "./execution/join-path.js";
import { passingMask } from "./execution/join.js";
import { drillSource } from "./execution/metrics.js";
import { recordFilters } from "./execution/record-filters.js";
import { sourceRows } from "./execution/source-rows.js";
import { relatedUnits } from "./genealogy.js";
import { unitCount } from "./links.js";
import { listsWithAny } from "./lists.js";
import { intersectMasks, keepMasked, maskOf, maskThrough } from "./masks.js";
import type { Plant } from "./plant.js";
import { recordsOf, timeReader } from "./records.js";
import { conditionMask } from "./units/filter.js";
import { searchMask } from "./units/search.js";
import { lacksValue } from "./without-value.js";

export function scopeResources(plant: Plant, { componentId, filterBy }: Scope): Resource[] {
  return conditionKeys(filterBy).flatMap((key) => keyResources(plant.fields, componentId, key));
}

/** The units of `to` that are related to a kept unit of `from`. */
function carry(plant: Plant, mask: Uint8Array, from: string, to: string): Uint8Array {
  for (const join of joinPath(plant.catalog, from, [to])) {
    mask = listsWithAny(relatedUnits(plant, join.to, join.from), mask);
  }
  return mask;
}

function filterMask(plant: Plant, scope: Scope, field: Field, runs?: Runs): Uint8Array | null {
  const checked = scope.filters.map((input) => readFieldFilter(plant.fields, input));
  const filters = recordFilters(plant, checked, scope.now ?? Date.now());
  return passingMask(plant, field, { filters, shifts: [], runs });
}

/** The rows behind a drill's records, which obey the scope's filters as the drilled view did. */
function drillMask(plant: Plant, scope: Scope, drill: Drill): Uint8Array {
  const source = drillSource(plant, drill.field);
  const records = recordsOf(plant, source.field);
  const timeOf = timeReader(plant, records);
  const range = drill.range && widenedRange(drill.range);
  const within = (value: number, ends?: [number, number]): boolean =>
    !ends || (value >= ends[0] && value <= ends[1]);
  const passing = filterMask(
    plant,
    { ...scope, filters: [...scope.filters, ...drill.filters] },
    source.field,
  );
  const units = keepMasked(sourceRows(plant, source), passing)
    .filter(
      (record) =>
        within(records.values[record], range) &&
        within(timeOf(record), drill.time) &&
        (!drill.failed || records.verdicts?.[record] === 0) &&
        (!drill.withoutValue || lacksValue(records, record)),
    )
    .map((record) => records.unit[record]);
  const { id } = source.field.component;
  return carry(plant, maskOf(units, unitCount(plant, id)), id, scope.componentId);
}

/** The rows that the conditions, the search and the drills keep. These speak of rows, and filters of records. */
function chosenRows(plant: Plant, scope: Scope): Uint8Array | null {
  const { componentId, filterBy, search, drills } = scope;
  if (filterBy.length + search.length + drills.length === 0) return null;
  plant.require(scopeResources(plant, scope));
  return plant.recent(["chosen rows", scope], () =>
    intersectMasks([
      ...filterBy.map((condition) => conditionMask(plant, componentId, condition)),
      search.length ? searchMask(plant, componentId, search) : null,
      ...drills.map((drill) => drillMask(plant, scope, drill)),
    ]),
  );
}

/** The rows that a scope keeps. A filter on a process tests the entries that `scope.runs` names. */
export function rowMask(plant: Plant, scope: Scope): Uint8Array | null {
  // A drill has applied the filters to the records themselves, which need not be the latest.
  if (scope.filters.length === 0 || scope.drills.length > 0) return chosenRows(plant, scope);
  const units = plant.fields.property(scope.componentId, "identifier");
  return plant.recent(["row mask", scope], () =>
    intersectMasks([chosenRows(plant, scope), filterMask(plant, scope, units, scope.runs)]),
  );
}

/** As `recordMask`, leaving `scope.filters` to the caller: a measure may override them or shift them in time. */
export function relatedMask(plant: Plant, scope: Scope, field: Field): Uint8Array | null {
  if (!chosenRows(plant, scope)) return null;
  const { id } = field.component;
  const units = plant.recent(["related units", scope, id], () =>
    // The rows are read again in here, so that the result is dropped with their tables.
    carry(plant, chosenRows(plant, scope)!, scope.componentId, id),
  );
  return maskThrough(units, recordsOf(plant, field).unit);
}

/** The records of a field that pass the scope's filters, and whose unit is related to a row that it keeps. */
export function recordMask(plant: Plant, scope: Scope, field: Field): Uint8Array | null {
  return intersectMasks([relatedMask(plant, scope, field), filterMask(plant, scope, field)]);
}
