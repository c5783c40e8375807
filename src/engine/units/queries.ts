import type { Attempt, MemberValue, UnitRef } from "../../model/cell.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import type { Scope } from "../../model/scope.js";
import { rowWithId, unitNumber, unitsNamed } from "../history/locate.js";
import { unitCount } from "../links.js";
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
  unit: UnitRef;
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

/** A page of a cell's members, each with every attempt. */
function cell({ plant }: QueryContext, request: CellRequest): CellDetail {
  const { unit, key, offset, limit } = request;
  const { componentId } = unit;
  const row = unitNumber(plant, unit);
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
  const componentIds = plant.catalog.components.map(({ id }) => id);
  const [named] = unitsNamed(plant, componentIds, text);
  if (named) return named;
  for (const id of componentIds) {
    const row = rowWithId(plant.table("instances", id).id, text);
    if (row >= 0) return unitRef(plant, id, row);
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
