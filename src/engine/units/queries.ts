import type { Attempt, MemberValue, UnitRef } from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import { MeasuresError } from "../../model/errors.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import type { Scope } from "../../model/scope.js";
import { unitCount } from "../links.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { attemptsOf, keyStyle, memberValue, unitRef, type ColumnStyle } from "./describe.js";
import { summarizer, type GroupSummary } from "./groups.js";
import { KeyReader } from "./key-reader.js";
import { unknownSerials } from "./search.js";
import { orderedRows } from "./sort.js";
import { forLoadedKeys, unitValues, unitWindow } from "./window.js";

export interface UnitCount {
  matchingRows: number;
  totalRows: number;
  /** The terms of a searched list that are no serial number. */
  unknownSerials: string[];
}

function count({ plant }: QueryContext, { scope }: { scope: Scope }): UnitCount {
  return {
    matchingRows: orderedRows(plant, scope).length,
    totalRows: unitCount(plant, scope.componentId),
    unknownSerials: scope.search.length > 1 ? unknownSerials(plant, scope.componentId, scope.search) : [],
  };
}

/** Each key over all matching rows; null where its data is not loaded. */
function summary(
  { plant }: QueryContext,
  { scope, keys }: { scope: Scope; keys: MeasureKey[] },
): (GroupSummary | null)[] {
  return forLoadedKeys(plant, scope.componentId, keys, (key) =>
    plant.recent(["summary", scope, keyId(key)], () =>
      summarizer(plant, scope.componentId, key)(orderedRows(plant, scope)),
    ),
  );
}

export interface CellRequest {
  componentId: string;
  row: number;
  /** Finds the row again if a refresh has moved it. */
  unitId?: string;
  key: MeasureKey;
  offset: number;
  limit: number;
}

export interface CellDetail {
  memberCount: number;
  members: (MemberValue & { history: Attempt[] })[];
  style: ColumnStyle;
  /** For the attempts, which a COUNT does not turn into numbers. */
  historyStyle: ColumnStyle;
}

function rowOf(plant: Plant, { componentId, row, unitId }: CellRequest): number {
  const { id, length } = plant.table("instances", componentId);
  if (unitId === undefined || (row < length && textAt(id, row) === unitId)) return row;
  for (let other = 0; other < length; other++) if (textAt(id, other) === unitId) return other;
  throw new MeasuresError("NOT_FOUND", "This unit is no longer in the data.", unitId);
}

/** A page of a cell's members, each with every attempt. */
function cell({ plant }: QueryContext, request: CellRequest): CellDetail {
  const { componentId, key, offset, limit } = request;
  const row = rowOf(plant, request);
  const reader = new KeyReader(plant, componentId, key);
  const [start, end] = reader.members.offsets.subarray(row, row + 2);
  const members = Array.from({ length: Math.min(limit, end - start - offset) }, (_, index) => ({
    ...memberValue(plant, reader, row, start + offset + index),
    history: attemptsOf(plant, reader, row, start + offset + index),
  }));
  const unaggregated = new KeyReader(plant, componentId, { ...key, aggregation_operator: "LATEST" });
  return {
    memberCount: end - start,
    members,
    style: keyStyle(plant, reader),
    historyStyle: keyStyle(plant, unaggregated),
  };
}

/** The unit of any component that has this serial number, or failing that this id. */
function find({ plant }: QueryContext, { text }: { text: string }): UnitRef | null {
  const { components } = plant.catalog;
  plant.require(components.map(({ id }) => ({ kind: "instances", id })));
  for (const column of ["identifier", "id"] as const) {
    for (const { id } of components) {
      const table = plant.table("instances", id);
      for (let unit = 0; unit < table.length; unit++)
        if (textAt(table[column], unit) === text) return unitRef(plant, id, unit);
    }
  }
  return null;
}

export const unitQueries = {
  "units.window": unitWindow,
  "units.values": unitValues,
  "units.find": find,
  "units.count": count,
  "units.summary": summary,
  "units.cell": cell,
};
