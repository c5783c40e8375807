import type { QueryContext } from "../query.js";
import type { ExportOptions, Sheet, SheetCell } from "./sheet.js";
import { unitSheet, type UnitSheetRequest } from "./unit-sheet.js";
import { writeSheet } from "./write.js";

/** A sheet that the page has laid out. */
export type WholeSheet = Omit<Sheet, "row" | "rowCount"> & { rows: SheetCell[][] };

export const exportQueries = {
  "export.sheet": (context: QueryContext, request: WholeSheet & ExportOptions): Promise<Blob> =>
    writeSheet(
      context,
      { ...request, rowCount: request.rows.length, row: (index) => request.rows[index] },
      request,
    ),
  "export.units": (context: QueryContext, request: UnitSheetRequest & ExportOptions): Promise<Blob> =>
    writeSheet(context, unitSheet(context.plant, request), request),
};
