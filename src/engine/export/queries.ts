import type { QueryContext } from "../query.js";
import type { ExportOptions } from "./sheet.js";
import { unitSheet, type UnitSheetRequest } from "./unit-sheet.js";
import { writeSheet } from "./write.js";

export const exportQueries = {
  "export.units": (context: QueryContext, request: UnitSheetRequest & ExportOptions): Promise<Blob> =>
    writeSheet(context, unitSheet(context.plant, request), request),
};
