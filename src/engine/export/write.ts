import { oneOf } from "../../model/nearest.js";
import type { QueryContext } from "../query.js";
import { csvWriter } from "./csv.js";
import { contextRows, type ExportOptions, type Sheet } from "./sheet.js";
import { xlsxWriter } from "./xlsx.js";

/** Between pauses, in which other requests are answered and a cancellation is noticed. */
const CELLS_PER_STEP = 20_000;

/** Writes a sheet as a file, reporting progress. A sheet past the format's limits is refused before any work. */
export async function writeSheet(
  { plant, pause }: QueryContext,
  sheet: Sheet,
  options: ExportOptions,
): Promise<Blob> {
  const { zone } = plant.calendar;
  const delimiter =
    options.delimiter === "\t" ? "\t" : oneOf(options.delimiter ?? ",", [",", ";"], "delimiter");
  const usesComma = delimiter === ";" && (0.5).toLocaleString(plant.settings.locale).includes(",");
  const writer =
    oneOf(options.format, ["csv", "xlsx"], "format") === "xlsx"
      ? xlsxWriter(sheet, zone)
      : csvWriter(delimiter, usesComma ? "," : ".", zone);
  for (const cells of contextRows(sheet)) writer.add(cells, false);
  for (const cells of sheet.header) writer.add(cells, true);
  const step = Math.ceil(CELLS_PER_STEP / (sheet.columnCount + 1));
  for (let row = 0; row < sheet.rowCount; row++) {
    if (row % step === 0) {
      writer.flush();
      await pause(row / sheet.rowCount);
    }
    writer.add(sheet.row(row), false);
  }
  writer.flush();
  return new Blob(writer.finish(), { type: writer.type });
}
