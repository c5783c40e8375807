import type { CellStyle, MergedRange, SheetCell } from "../../engine/export/sheet.js";
import type { WholeSheet } from "../../engine/export/queries.js";
import type { DataView } from "../../model/execution/result.js";
import type { TableExportOptions } from "../../ui/exporter.js";
import { isTotal, SCALE_STEPS } from "./data.js";
import { headerRuns } from "./headers.js";
import { sharedLevels, type PivotText } from "./wording.js";

export interface PivotExportOptions extends TableExportOptions {
  /** XLSX: joins the cells under one header. True unless given. */
  mergeHeaders?: boolean;
}

function headerOf(wording: PivotText): { header: SheetCell[][]; merges: MergedRange[] } {
  const { data, columnsTitle } = wording;
  const { frozen, columns, columnLevels, rowLevels } = data;
  const levels = headerRuns(data);
  const corner = rowLevels.map(() => null);
  const header: SheetCell[][] = levels.map((_, level) => [
    ...(level === levels.length - 1 ? rowLevels.map((one) => wording.title(one)) : corner),
    ...columns.map((line) => wording.label(columnLevels, line, level)),
  ]);
  if (columnsTitle) {
    header.unshift([...corner, ...columns.map(() => columnsTitle)]);
    levels.unshift([{ column: frozen, span: columns.length }]);
  }
  const merges = levels.flatMap((runs, row) =>
    runs.map(({ column, span }) => ({ row, column, rows: 1, columns: span })),
  );
  return { header, merges };
}

/** Cells share their style objects, which keeps the copy to the worker small. */
const withSteps = (plain: CellStyle): { plain: CellStyle; shaded: CellStyle[] } => ({
  plain,
  shaded: Array.from({ length: SCALE_STEPS }, (_, step) => ({ ...plain, step })),
});

/** @internal The whole table, totals included, with values unrounded and their formats beside them. */
export function sheetOf(wording: PivotText, view: DataView, mergeHeaders: boolean): WholeSheet {
  const { data } = wording;
  const { header, merges } = headerOf(wording);
  const bold = { bold: true };
  const styles = new Map(
    data.measures.map((measure) => {
      const { kind, format } = measure.measureHeaderItem;
      const style: CellStyle = kind === "time" ? { time: "datetime" } : { format };
      return [measure, [style, { ...style, ...bold }].map(withSteps)];
    }),
  );
  const groups: MergedRange[] = [];
  const rows = data.rowsIn(view).map((row): SheetCell[] => {
    const line = data.row(view, row);
    const shared = row > 0 ? sharedLevels(line, data.row(view, row - 1)) : 0;
    const labels = line.map((_, column) => {
      if (column < Math.min(shared, line.length - 1)) groups[column].rows++;
      else if (column < line.length - 1)
        merges.push((groups[column] = { row: header.length + row, column, rows: 1, columns: 1 }));
      const value = wording.label(data.rowLevels, line, column);
      return isTotal(line) ? { value, style: bold } : value;
    });
    const values = data.columns.map((across, index) => {
      const measure = data.measureAt(view, row, data.frozen + index);
      const value = data.value(view, row, data.frozen + index);
      if (!measure || value === null) return null;
      const step = data.stepAt(view, row, data.frozen + index);
      const { plain, shaded } = styles.get(measure)![Number(isTotal(line) || isTotal(across))];
      return { value, style: step === undefined ? plain : shaded[step] };
    });
    return [...labels, ...values];
  });
  return {
    header,
    rows,
    merges: mergeHeaders ? merges.filter((range) => range.rows * range.columns > 1) : [],
    frozenColumns: data.frozen,
    columnCount: data.columnCount,
  };
}
