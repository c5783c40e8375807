import { guardText } from "../../model/spreadsheet.js";
import type { MeasuresElement } from "../measures-element.js";
import type { CopiedValue, TableWindow } from "./model.js";

/** Larger ranges are what export is for. */
export const MAX_COPIED_CELLS = 100_000;

function cellText(value: CopiedValue, decimal: string): string {
  if (typeof value === "number") return String(value).replace(".", decimal);
  return guardText(value ?? "");
}

/** Tab-separated, with numbers unrounded and written as the locale's spreadsheets read them. */
function plainTable(rows: CopiedValue[][], decimal: string): string {
  const quoted = (text: string): string =>
    /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  return rows.map((row) => row.map((value) => quoted(cellText(value, decimal))).join("\t")).join("\r\n");
}

/** The same with text marked as such, so that a serial number like 00123 or 1E5 is not read as a number. */
function htmlTable(rows: CopiedValue[][], decimal: string): string {
  const cell = (value: CopiedValue): string => {
    const text = cellText(value, decimal).replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    return `<td${typeof value === "string" ? ` style='mso-number-format:"\\@"'` : ""}>${text}</td>`;
  };
  return `<table>${rows.map((row) => `<tr>${row.map(cell).join("")}</tr>`).join("")}</table>`;
}

/** Tries `execCommand` first: `navigator.clipboard` needs HTTPS, which a plant's network often lacks. */
async function writeClipboard(root: Document, rows: CopiedValue[][], decimal: string): Promise<void> {
  const text = plainTable(rows, decimal);
  let isWritten = false;
  const write = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.clipboardData!.setData("text/plain", text);
    event.clipboardData!.setData("text/html", htmlTable(rows, decimal));
    isWritten = true;
  };
  root.addEventListener("copy", write, true);
  root.execCommand("copy");
  root.removeEventListener("copy", write, true);
  if (!isWritten) await root.defaultView!.navigator.clipboard.writeText(text);
}

/**
 * Puts a range of cells on the clipboard, and gives the message that tells the user how it went. `read` gives nothing
 * if new data has taken the cells away.
 */
export async function copyCells(
  { t, formatter, ownerDocument }: MeasuresElement,
  range: TableWindow,
  read: () => Promise<CopiedValue[][] | undefined>,
): Promise<string> {
  const count = (range.rows.end - range.rows.start) * (range.columns.end - range.columns.start);
  if (count > MAX_COPIED_CELLS)
    return t("At most {count} cells can be copied. Export instead.", { count: MAX_COPIED_CELLS });
  try {
    const rows = await read();
    if (!rows) return t("The selected cells have changed. Select them again.");
    await writeClipboard(ownerDocument, rows, formatter.separators.decimal);
    return t("Cells copied: {count}", { count });
  } catch {
    return t("The cells could not be copied.");
  }
}
