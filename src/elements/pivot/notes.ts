// What a pivot table says beside its numbers: warnings, and why a cell is blank.
import { css } from "lit";
import type { FigureNote } from "../../model/execution/notes.js";
import type { DataView } from "../../model/execution/result.js";
import { shortList } from "../../ui/editors/operators.js";
import { headerLabel } from "../../ui/execution-labels.js";
import { warningLines } from "../../ui/measure-warnings.js";
import { missingText } from "../../ui/missing-reasons.js";
import { isTotal } from "./data.js";
import type { PivotText } from "./wording.js";

/** An export names this many of the cells that share a note. */
const MAX_NAMED_CELLS = 20;

const indexes = new WeakMap<DataView, Map<string, FigureNote>>();

/** `column` counts the row headers too. */
export function noteAt(
  { data }: PivotText,
  view: DataView,
  row: number,
  column: number,
): FigureNote | undefined {
  if (!indexes.has(view))
    indexes.set(view, new Map(view.notes?.cells.map((note) => [`${note.row} ${note.column}`, note])));
  return indexes.get(view)!.get(`${row} ${column - data.frozen}`);
}

/** A value cell's warnings, or the reason that it is blank. */
export function noteLines(wording: PivotText, view: DataView, row: number, column: number): string[] {
  const { data, t } = wording;
  const note = noteAt(wording, view, row, column);
  if (data.value(view, row, column) !== null) return note ? warningLines(note, t) : [];
  // A total is also blank where it was not asked for.
  const isTotalCell = isTotal(data.row(view, row)) || isTotal(data.columns[column - data.frozen]);
  return note || !isTotalCell ? [missingText(note?.reason, t)] : [];
}

/** For an export of the whole of `view`: each note once for each measure, with the cells that it is about. */
export function exportedNotes(wording: PivotText, view: DataView): string[] {
  const { data, t } = wording;
  const found = new Map<string, { measure: string; text: string; cells: string[] }>();
  for (const { row, column: position } of view.notes?.cells ?? []) {
    const column = position + data.frozen;
    const measure = headerLabel(data.measureAt(view, row, column)!, t);
    const names = [
      { levels: data.rowLevels, headers: data.row(view, row) },
      { levels: data.columnLevels, headers: data.columns[position] },
    ].flatMap(({ levels, headers }) =>
      levels.map((level, depth) => ("attributeHeader" in level ? wording.label(levels, headers, depth) : "")),
    );
    for (const text of noteLines(wording, view, row, column)) {
      const id = JSON.stringify([measure, text]);
      if (!found.has(id)) found.set(id, { measure, text, cells: [] });
      found.get(id)!.cells.push(names.filter(Boolean).join(" › "));
    }
  }
  return [...found.values()].map(({ measure, text, cells }) => {
    const where = shortList(cells, t, undefined, MAX_NAMED_CELLS);
    return where ? `${measure} (${where}): ${text}` : `${measure}: ${text}`;
  });
}

export const noteStyles = css`
  .body > .measure-warnings {
    padding: 6px 10px;
    border-top: 1px solid var(--_border);
  }
  .warned {
    position: relative;
  }
  .warned::before {
    content: "";
    position: absolute;
    inset-block-start: 0;
    inset-inline-end: 0;
    width: 9px;
    height: 9px;
    background: var(--_warning);
    clip-path: polygon(0 0, 100% 0, 100% 100%);
    print-color-adjust: exact;
    forced-color-adjust: none;
  }
  .footer > .population {
    flex: 1 1 120px;
    margin: 0;
    padding: 0;
    border: 0;
  }
`;
