import type { WholeSheet } from "../../engine/export/queries.js";
import type { CellStyle, SheetCell } from "../../engine/export/sheet.js";
import type { SummaryRow } from "../../model/summary.js";
import { phrase } from "../../ui/translate.js";
import { warningTitle } from "../../ui/warnings.js";
import { processName, reasonText, shiftText, type Wording } from "./wording.js";

const TIME: CellStyle = { time: "datetime" };
const INDEX: CellStyle = { format: "0.00" };

const FIGURES: [title: string, cell: (row: SummaryRow, wording: Wording) => SheetCell][] = [
  [phrase("Measure"), ({ name }) => name],
  [phrase("Process"), (row, wording) => processName(wording, row)],
  [phrase("Unit of measurement"), ({ unit }) => unit],
  [phrase("Count"), ({ n }) => n],
  [phrase("Judged"), ({ judged }) => judged],
  [phrase("Failures"), ({ failed, judged }) => (judged ? failed : null)],
  [phrase("Mean"), ({ mean }) => mean],
  [phrase("σ overall"), ({ stdev }) => stdev],
  [phrase("Min"), ({ min }) => min],
  [phrase("Max"), ({ max }) => max],
  [phrase("LSL"), ({ lsl }) => lsl],
  [phrase("USL"), ({ usl }) => usl],
  ["Cpk", ({ cpk }) => ({ value: cpk, style: INDEX })],
  ["Ppk", ({ ppk }) => ({ value: ppk, style: INDEX })],
  [phrase("Level shift"), ({ shift }) => ({ value: shift?.time ?? null, style: TIME })],
  [
    phrase("Warnings"),
    ({ warnings }, { t }) => warnings.map((warning) => warningTitle(warning, t)).join("; "),
  ],
  [
    phrase("Notes"),
    (row, wording) =>
      [reasonText(wording, row), row.shift ? shiftText(wording, row, row.shift) : ""]
        .filter(Boolean)
        .join("; "),
  ],
];

/** The rows with their figures unrounded. */
export function sheetOf(rows: SummaryRow[], wording: Wording): WholeSheet {
  return {
    header: [FIGURES.map(([title]) => wording.t(title))],
    rows: rows.map((row) => FIGURES.map(([, cell]) => cell(row, wording))),
    frozenColumns: 1,
    columnCount: FIGURES.length,
  };
}
