import type { CellValue, MemberValue, UnitRef } from "../../model/cell.js";
import { keyResources } from "../../model/keys.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { unitCount } from "../links.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { decodeValue } from "../records.js";
import { keyStyle, memberValue, unitRef, type ColumnStyle } from "./describe.js";
import { groupsOf, summarizer, type Group, type Grouping, type GroupSummary } from "./groups.js";
import { KeyReader } from "./key-reader.js";
import { orderedRows } from "./sort.js";

/** A lot can have thousands of members. A cell shows a few, and `units.cell` pages through the rest. */
const MEMBERS_SHOWN = 8;

export interface Cell {
  /** The first few. None means that no such part is linked. */
  members: MemberValue[];
  memberCount: number;
  failedCount: number;
}

export interface UnitLine {
  /** The unit's row in its instance table, valid until the data changes. */
  row: number;
  unit: UnitRef;
  /** In key order; null where the key's data is not loaded. */
  cells: (Cell | null)[];
  /** The path of the group that it is listed under. */
  group?: CellValue[];
}

export interface GroupLine {
  groupId: string;
  path: CellValue[];
  rowCount: number;
  collapsed: boolean;
  summaries: (GroupSummary | null)[];
}

export interface WindowRequest extends Grouping {
  keys: MeasureKey[];
  /** Groups are collapsed as `all` says, except those whose `groupId` is listed. */
  collapsed?: { all: boolean; except: string[] };
  offset: number;
  limit: number;
}

export interface UnitWindow {
  /** Rows and group headings that can be scrolled to. */
  lineCount: number;
  matchingRows: number;
  totalRows: number;
  lines: (UnitLine | GroupLine)[];
  styles: (ColumnStyle | null)[];
  groupStyles: ColumnStyle[];
}

interface Heading {
  group: Group;
  groupId: string;
  collapsed: boolean;
  line: number;
}

function headingsOf(plant: Plant, request: WindowRequest): { headings: Heading[]; lineCount: number } {
  const { scope, sortBy, groupBy, collapsed: { all, except } = { all: false, except: [] } } = request;
  return plant.recent(["headings", scope, sortBy, groupBy, all, except], () => {
    const exceptions = new Set(except);
    const headings: Heading[] = [];
    let line = 0;
    const add = (group: Group): void => {
      const groupId = JSON.stringify(group.path);
      const collapsed = all !== exceptions.has(groupId);
      headings.push({ group, groupId, collapsed, line: line++ });
      if (collapsed) return;
      if (group.children.length) group.children.forEach(add);
      else line += group.rows.length;
    };
    groupsOf(plant, request).forEach(add);
    return { headings, lineCount: line };
  });
}

function lastHeadingBy(headings: Heading[], line: number): Heading {
  let [low, high] = [0, headings.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (headings[middle].line <= line) low = middle;
    else high = middle - 1;
  }
  return headings[low];
}

function cellOf(plant: Plant, reader: KeyReader, row: number): Cell {
  const [start, end] = reader.members.offsets.subarray(row, row + 2);
  const cell: Cell = { members: [], memberCount: end - start, failedCount: 0 };
  for (let slot = start; slot < end; slot++) {
    if (slot - start < MEMBERS_SHOWN) cell.members.push(memberValue(plant, reader, row, slot));
    else reader.read(row, slot);
    if (reader.verdict === 0) cell.failedCount++;
  }
  return cell;
}

/** Gives null in place of what `read` gives for a key that is not loaded, so that the others still show. */
export function forLoadedKeys<T>(
  plant: Plant,
  componentId: string,
  keys: MeasureKey[],
  read: (key: MeasureKey) => T,
): (T | null)[] {
  return keys.map((key) =>
    keyResources(plant.fields, componentId, key).every((resource) => plant.has(resource)) ? read(key) : null,
  );
}

/** The asked-for lines: each a heading, or a row with the heading that it is under. */
function locate(
  plant: Plant,
  request: WindowRequest,
): { places: { row?: number; heading?: Heading }[]; lineCount: number; matchingRows: number } {
  const { scope, sortBy, groupBy, offset, limit } = request;
  plant.require(groupBy.flatMap((key) => keyResources(plant.fields, scope.componentId, key)));
  const rows = orderedRows(plant, scope, sortBy, offset + limit);
  const matchingRows = orderedRows(plant, scope).length;
  const { headings, lineCount } = groupBy.length
    ? headingsOf(plant, request)
    : { headings: null, lineCount: matchingRows };
  const places = Array.from({ length: Math.min(limit, lineCount - offset) }, (_, index) => {
    const line = offset + index;
    if (!headings) return { row: rows[line] };
    const heading = lastHeadingBy(headings, line);
    return line > heading.line ? { heading, row: heading.group.rows[line - heading.line - 1] } : { heading };
  });
  return { places, lineCount, matchingRows };
}

/** All keys share one remembered result, so that a wide grid does not push its own groups out. */
function groupSummaries(plant: Plant, request: WindowRequest, heading: Heading): (GroupSummary | null)[] {
  const { scope, groupBy, keys } = request;
  const { known, summarizers } = plant.recent(["group summaries", scope, groupBy, keys.map(keyId)], () => {
    const summarizers = forLoadedKeys(plant, scope.componentId, keys, (key) =>
      summarizer(plant, scope.componentId, key),
    );
    groupsOf(plant, request);
    return { known: new Map<string, (GroupSummary | null)[]>(), summarizers };
  });
  const { group, groupId } = heading;
  if (!known.has(groupId))
    known.set(
      groupId,
      summarizers.map((summarize) => summarize && summarize(group.rows)),
    );
  return known.get(groupId)!;
}

function groupLine(plant: Plant, request: WindowRequest, heading: Heading): GroupLine {
  const { group, groupId, collapsed } = heading;
  const summaries = groupSummaries(plant, request, heading);
  return { groupId, path: group.path, rowCount: group.rows.length, collapsed, summaries };
}

function readersOf(plant: Plant, { scope: { componentId }, keys }: WindowRequest): (KeyReader | null)[] {
  return forLoadedKeys(plant, componentId, keys, (key) => new KeyReader(plant, componentId, key));
}

export function unitWindow({ plant }: QueryContext, request: WindowRequest): UnitWindow {
  const { componentId } = request.scope;
  const { places, ...counts } = locate(plant, request);
  const readers = readersOf(plant, request);
  return {
    ...counts,
    totalRows: unitCount(plant, componentId),
    lines: places.map(({ row, heading }) =>
      row === undefined
        ? groupLine(plant, request, heading!)
        : {
            row,
            unit: unitRef(plant, componentId, row),
            cells: readers.map((reader) => reader && cellOf(plant, reader, row)),
            ...(heading && { group: heading.group.path }),
          },
    ),
    styles: readers.map((reader) => reader && keyStyle(plant, reader)),
    groupStyles: request.groupBy.map((key) => keyStyle(plant, new KeyReader(plant, componentId, key))),
  };
}

export interface ValueLine {
  identifier: string;
  /** For each key, the value of every member. */
  values: CellValue[][];
}

/** The lines of a window as bare values, for copying. It waits for keys that are still loading. */
export function unitValues({ plant }: QueryContext, request: WindowRequest): (ValueLine | GroupLine)[] {
  const { componentId } = request.scope;
  const readers = request.keys.map((key) => new KeyReader(plant, componentId, key));
  const valuesOf = (reader: KeyReader, row: number): CellValue[] => {
    const [start, end] = reader.members.offsets.subarray(row, row + 2);
    return Array.from({ length: end - start }, (_, index) => {
      reader.read(row, start + index);
      return decodeValue(reader.value, reader.dictionary);
    });
  };
  return locate(plant, request).places.map(({ row, heading }) =>
    row === undefined
      ? groupLine(plant, request, heading!)
      : {
          identifier: unitRef(plant, componentId, row).identifier,
          values: readers.map((reader) => valuesOf(reader, row)),
        },
  );
}
