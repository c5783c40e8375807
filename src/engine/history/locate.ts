import type { UnitRef } from "../../model/cell.js";
import {
  dictionaryEntry,
  dictionarySize,
  isText,
  type IdColumn,
  type TextColumn,
} from "../../model/columns.js";
import { MeasuresError } from "../../model/errors.js";
import { fold, isAscii } from "../../model/fold.js";
import type { Plant } from "../plant.js";
import { unitRef } from "../units/describe.js";

/** More units than this under one serial number are not listed. */
const MAX_NAMESAKES = 20;

/** One scan and no index: a look-up is rare, and an index of a million serial numbers is large. */
export function rowsWithText(
  { codes, dictionary }: TextColumn,
  text: string,
  anyForm: boolean,
  limit = MAX_NAMESAKES,
): number[] {
  const { offsets } = dictionary;
  const wanted = anyForm ? fold(text) : text;
  // Folding may change the length of anything but ASCII.
  const keepsLength = !anyForm || isAscii(dictionary.text);
  const rows: number[] = [];
  for (let code = 0; code < dictionarySize(dictionary); code++) {
    if (keepsLength && offsets[code + 1] - offsets[code] !== wanted.length) continue;
    const entry = dictionaryEntry(dictionary, code);
    if ((anyForm ? fold(entry) : entry) !== wanted) continue;
    for (let row = codes.indexOf(code); row >= 0 && rows.length < limit; row = codes.indexOf(code, row + 1))
      rows.push(row);
  }
  return rows;
}

export function rowWithId(ids: IdColumn, id: string): number {
  return isText(ids) ? (rowsWithText(ids, id, false)[0] ?? -1) : ids.indexOf(Number(id));
}

/** A unit's row in its component's instance table, or -1. */
export function findUnit(plant: Plant, { componentId, id }: Pick<UnitRef, "componentId" | "id">): number {
  return rowWithId(plant.table("instances", componentId).id, id);
}

/** As `findUnit`, but throws where it is gone. */
export function unitNumber(plant: Plant, { componentId, id, identifier }: UnitRef): number {
  const row = findUnit(plant, { componentId, id });
  if (row < 0)
    throw new MeasuresError("NOT_FOUND", `The unit "${identifier}" is no longer in the data.`, identifier);
  return row;
}

/** The units of some components with exactly this serial number; failing that, in any case, width or form. */
export function unitsNamed(plant: Plant, componentIds: string[], identifier: string): UnitRef[] {
  plant.require(componentIds.map((id) => ({ kind: "instances", id })));
  const find = (anyForm: boolean): UnitRef[] =>
    componentIds.flatMap((id) =>
      rowsWithText(plant.table("instances", id).identifier, identifier, anyForm).map((row) =>
        unitRef(plant, id, row),
      ),
    );
  const exact = find(false);
  return exact.length ? exact : find(true);
}
