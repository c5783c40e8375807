// Which records a request of the seam takes, and in which groups, whatever is then computed from them.
import { toMeasuresError } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import { keyResources } from "../../model/keys.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { intersectMasks, keepMasked } from "../masks.js";
import type { Plant } from "../plant.js";
import { recordsOf, type Records } from "../records.js";
import { relatedMask, scopeResources } from "../scope.js";
import { entryOrder, keyRecords } from "../statistics/series.js";
import { cellsOf } from "../units/cells.js";
import { pickValues } from "./groups.js";
import { groupRecords, passingMask, slicingResources, splitFilters, type Grouped } from "./join.js";
import { nameOf, type AggregateRequest, type RecordSource } from "./seam.js";
import { sourceRows } from "./source-rows.js";

/** A key's value lies on the record that gave it. A COUNT lies on the unit, as one without records has it too. */
export function sourceRecords(plant: Plant, { field, key }: RecordSource): Records {
  if (!key) return recordsOf(plant, field);
  const { aggregation_operator = "LATEST" } = key;
  if (aggregation_operator !== "COUNT") return keyRecords(plant, { ...key, aggregation_operator });
  const { values, members } = cellsOf(plant, field.component.id, key);
  const units = recordsOf(plant, plant.fields.property(field.component.id, "identifier"));
  // A unit is the first of its own members.
  return { ...units, values: pickValues(values, members.offsets.subarray(0, -1)) };
}

const needsEntryOrder = ({ reducers }: AggregateRequest): boolean =>
  reducers.includes("cpk") || reducers.includes("ppk_notes");

function candidates(plant: Plant, request: AggregateRequest, { field, values }: Records): Int32Array {
  if (needsEntryOrder(request)) return entryOrder(plant, field);
  const rows = sourceRows(plant, { ...request.source, field });
  return request.source.key ? rows.filter((row) => !Number.isNaN(values[row])) : rows;
}

function groupAmong(plant: Plant, base: Field, rows: Int32Array, request: AggregateRequest): Grouped {
  const { attributes, combinations } = request.among!;
  const all = groupRecords(plant, base, rows, { ...request, attributes });
  const wanted = new Set(combinations.map((keys) => JSON.stringify(keys)));
  const isWanted = new Uint8Array(all.count).map((_, id) =>
    Number(wanted.has(JSON.stringify(all.elements.map(({ keys, codes }) => keys[codes[id]])))),
  );
  const kept = all.rows
    .filter((_, pair) => isWanted[all.ids[pair]])
    .filter((row, index, list) => row !== list[index - 1]);
  return { rows: kept, ids: new Int32Array(kept.length), count: Math.sign(kept.length), elements: [] };
}

/** Judged from a sample, which is enough to choose between two ways to the same answer. */
function keepsFew(mask: Uint8Array): boolean {
  const step = Math.ceil(mask.length / 997);
  let kept = 0;
  for (let row = 0; row < mask.length; row += step) kept += mask[row];
  return kept * step < mask.length / 8;
}

/**
 * A user changes filters more often than attributes. So all the records are grouped once, and each filter is only a
 * mask over those groups, some of which it may leave empty.
 */
export function groupInScope(
  plant: Plant,
  request: AggregateRequest,
  records: Records,
  scope: Scope | undefined,
): Grouped {
  const base = records.field;
  const related = scope ? relatedMask(plant, recordScope(scope), base) : null;
  const rowsUnder = (mask: Uint8Array | null): Int32Array =>
    keepMasked(candidates(plant, request, records), mask);
  if (request.among) return groupAmong(plant, base, rowsUnder(related), request);

  const { source, attributes, shifts } = request;
  const { onRecords, onGroups } = splitFilters(plant, base, request);
  const kept = intersectMasks([related, passingMask(plant, base, { filters: onRecords, shifts })]);
  const slicing = { attributes, filters: onGroups, shifts };
  const groupKept = (): Grouped => groupRecords(plant, base, rowsUnder(kept), slicing);
  if (kept && keepsFew(kept)) return groupKept();
  try {
    const all = plant.recent(["record groups", nameOf([source, slicing]), needsEntryOrder(request)], () =>
      // The records are read again in here, so that the groups are dropped with their tables.
      groupRecords(plant, base, candidates(plant, request, sourceRecords(plant, source)), slicing),
    );
    return kept ? { ...all, kept } : all;
  } catch (error) {
    // A join that is too large as a whole may fit once it is filtered.
    if (kept && toMeasuresError(error).code === "DATA_TOO_LARGE_TO_COMPUTE") return groupKept();
    throw error;
  }
}

export function requireSources(plant: Plant, requests: AggregateRequest[], scope: Scope | undefined): void {
  plant.require([
    ...(scope ? scopeResources(plant, scope) : []),
    ...requests.flatMap((request) => {
      const { field, key } = request.source;
      return [
        ...slicingResources(plant, field, request),
        ...(key ? keyResources(plant.fields, field.component.id, key) : []),
      ];
    }),
  ]);
}
