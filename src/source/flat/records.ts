import type { MeasureType } from "../../model/measure-key.js";
import type { TimeZone } from "../../model/time-zone.js";
import type { RecordColumn, Records } from "../formats/records.js";
import type { TableBuilder } from "./columns/table-builder.js";
import { checkLimit } from "./limits.js";
import { distinctNames } from "./sheet/headings.js";

const TYPES: Record<RecordColumn["type"], MeasureType | undefined> = {
  untyped: undefined,
  number: "PARAMETRIC_QUANTITATIVE",
  text: "PARAMETRIC_QUALITATIVE",
  duration: "CYCLE_TIME",
  result: "PASSFAIL",
  boolean: "CHECKBOX",
  instant: "DATETIME",
  "wall-time": "DATETIME",
  date: "DATETIME",
};

/** Adds what the reader of a format with types has found. */
export function addRecords({ length, columns, fields }: Records, table: TableBuilder, zone: TimeZone): void {
  const start = table.length;
  checkLimit("rows", start + length);
  checkLimit("cells", (start + length) * columns.length);
  table.expect(length);
  const targets = table.columnsFor(distinctNames(columns.map(({ heading }) => heading)));
  table.endRows(length);
  columns.forEach((column, at) => {
    const { type, cells, lsl, usl, unit, verdicts } = column;
    const target = targets[at];
    const hasValues = (): boolean =>
      Array.isArray(cells) ? cells.some(Boolean) : !cells.every(Number.isNaN);
    // Where files disagree on a type, the values decide. A file that has none has no say.
    if (!target.stated || (target.stated.isProvisional && hasValues()))
      target.stated = { type: TYPES[type], dateOnly: type === "date", isProvisional: !hasValues() };
    else if (target.stated.type !== TYPES[type] && hasValues()) target.stated.type = undefined;
    if (Array.isArray(cells)) cells.forEach((cell, row) => target.builder.set(start + row, cell));
    else {
      const isLocal = type === "wall-time" || type === "date";
      target.builder.setNumbers(start, isLocal ? cells.map((wall) => zone.toInstant(wall)) : cells);
    }
    if ((lsl ?? usl ?? unit) !== undefined) table.specify(target, start, { lsl, usl, unit });
    if (verdicts) table.judge(target, start, verdicts);
  });
  if (Object.keys(fields).length)
    table.ownFields = { ...fields, ...(typeof table.ownFields === "object" && table.ownFields) };
}
