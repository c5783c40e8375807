import { valueText, type CellValue } from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import { keyResources } from "../../model/keys.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { durationUnit, wallText } from "../../model/spreadsheet.js";
import type { Plant } from "../plant.js";
import { decodeValue } from "../records.js";
import { keyStyle } from "../units/describe.js";
import { groupsOf, type Group, type Grouping } from "../units/groups.js";
import { KeyReader } from "../units/key-reader.js";
import { orderedRows } from "../units/sort.js";
import { valueOf, type CellStyle, type Sheet, type SheetCell } from "./sheet.js";

export interface UnitSheetRequest extends Grouping {
  /** In order. List the rows' identifier too, if it is wanted. A unit is appended to a label as `[mm]`. */
  columns: { key: MeasureKey; label: string }[];
  /** How many of `columns` stay in view. The default is one. */
  frozen?: number;
  /** One for each key of `groupBy`. */
  groupLabels?: string[];
  name?: string;
  context?: string[];
}

/** Up to this many members get a typed column each. More, as the holders of a lot, share one cell as text. */
const MAX_MEMBER_COLUMNS = 24;

interface KeyColumns {
  reader: KeyReader;
  /** Of one value, and of one that failed. */
  cell(value: CellValue, failed?: boolean): SheetCell;
  time: CellStyle["time"];
  unit: string | undefined;
  mostMembers: number;
}

function keyColumns(plant: Plant, componentId: string, key: MeasureKey, rows: Int32Array): KeyColumns {
  const reader = new KeyReader(plant, componentId, key);
  const { kind, decimals, dateOnly, unit } = keyStyle(plant, reader);
  const { number_format, date_format } = key.formatting ?? {};
  const duration = durationUnit(key.formatting);
  const time = kind === "time" ? (dateOnly ? "date" : "datetime") : undefined;
  const plain = kind === "number" && decimals !== undefined ? (0).toFixed(decimals) : undefined;
  const style: CellStyle = { time, format: time ? date_format : (number_format ?? plain) };
  const failing = { ...style, failed: true };
  const { offsets } = reader.members;
  let mostMembers = 1;
  for (const row of rows) mostMembers = Math.max(mostMembers, offsets[row + 1] - offsets[row]);
  const typed = (value: number): string | number | boolean =>
    kind === "flag"
      ? value === 1
      : kind === "verdict"
        ? valueText(value, kind)
        : kind === "duration"
          ? value / duration.seconds
          : value;
  return {
    reader,
    time,
    mostMembers,
    unit: kind === "duration" ? duration.symbol : unit,
    cell: (value, failed) => ({
      value: typeof value === "number" ? typed(value) : value,
      style: failed ? failing : style,
    }),
  };
}

/** The rows in the order that the grid lists them. A row that is in several groups is listed in each. */
function listedRows(plant: Plant, request: Grouping): { rows: Int32Array; paths: CellValue[][] } {
  if (request.groupBy.length === 0)
    return { rows: orderedRows(plant, request.scope, request.sortBy), paths: [] };
  const leavesOf = (group: Group): Group[] =>
    group.children.length ? group.children.flatMap(leavesOf) : [group];
  const leaves = groupsOf(plant, request).flatMap(leavesOf);
  return {
    rows: Int32Array.from(leaves.flatMap(({ rows }) => Array.from(rows))),
    paths: leaves.flatMap(({ rows, path }) => Array.from(rows, () => path)),
  };
}

/** The grid's whole filtered, sorted result, with unrounded values. */
export function unitSheet(plant: Plant, request: UnitSheetRequest): Sheet {
  const { scope, groupBy, columns, frozen = 1, groupLabels = [], name, context } = request;
  const { componentId } = scope;
  plant.require(
    [...groupBy, ...columns.map(({ key }) => key)].flatMap((key) =>
      keyResources(plant.fields, componentId, key),
    ),
  );
  const { rows, paths } = listedRows(plant, request);
  const labelled = (label: string, unit: string | undefined): string => (unit ? `${label} [${unit}]` : label);
  const header: string[] = [];
  const fillers: ((index: number, cells: SheetCell[]) => void)[] = [];

  groupBy.forEach((key, level) => {
    const { cell, unit, mostMembers, reader } = keyColumns(plant, componentId, key, rows);
    if (mostMembers === 1 && columns.some((column) => keyId(column.key) === keyId(key))) return;
    header.push(labelled(groupLabels[level] ?? reader.field.name, unit));
    fillers.push((index, cells) => cells.push(cell(paths[index][level])));
  });

  let frozenColumns: number | undefined;
  for (const [place, { key, label }] of columns.entries()) {
    if (place === frozen) frozenColumns = header.length;
    const { reader, cell, time, unit, mostMembers } = keyColumns(plant, componentId, key, rows);
    const { offsets } = reader.members;
    const { dataset, period } = reader.field;
    // Where values differ in their unit, a number alone would mislead.
    const ownUnits =
      dataset && !period && !unit && key.aggregation_operator !== "COUNT"
        ? plant.table("values", dataset.id).unit
        : undefined;
    const addMember = (row: number, slot: number, cells: SheetCell[]): SheetCell[] => {
      reader.read(row, slot);
      cells.push(cell(decodeValue(reader.value, reader.dictionary), reader.verdict === 0));
      if (ownUnits)
        cells.push(reader.record < 0 ? null : (textAt(ownUnits, reader.record) ?? dataset!.unit ?? null));
      return cells;
    };
    if (mostMembers > MAX_MEMBER_COLUMNS) {
      const textOf = (member: SheetCell[]): string =>
        member
          .map(valueOf)
          .map((value) =>
            time && typeof value === "number" ? wallText(value, time, plant.calendar.zone) : (value ?? ""),
          )
          .join(" ")
          .trim();
      header.push(labelled(label, unit));
      fillers.push((index, cells) => {
        const [row, texts] = [rows[index], [] as string[]];
        for (let slot = offsets[row]; slot < offsets[row + 1]; slot++)
          texts.push(textOf(addMember(row, slot, [])));
        cells.push(texts.join("; "));
      });
      continue;
    }
    for (let member = 1; member <= mostMembers; member++) {
      const numbered = mostMembers > 1 ? `${label} #${member}` : label;
      header.push(labelled(numbered, unit), ...(ownUnits ? [`${numbered} [unit]`] : []));
    }
    const end = header.length;
    fillers.push((index, cells) => {
      const row = rows[index];
      for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) addMember(row, slot, cells);
      while (cells.length < end) cells.push(null);
    });
  }

  return {
    name: name ?? plant.fields.component(componentId).name,
    context,
    header: [header],
    // Freezing every column would leave a spreadsheet nothing to scroll.
    frozenColumns: frozenColumns ?? Math.min(1, header.length),
    columnCount: header.length,
    rowCount: rows.length,
    row(index) {
      const cells: SheetCell[] = [];
      for (const fill of fillers) fill(index, cells);
      return cells;
    },
  };
}
