import { guardText } from "../../model/spreadsheet.js";
import type { CopiedValue } from "./model.js";

function cellText(value: CopiedValue, decimal: string): string {
  if (typeof value === "number") return String(value).replace(".", decimal);
  return guardText(value ?? "");
}

/** Tab-separated, with numbers unrounded and written as the locale's spreadsheets read them. */
export function plainTable(rows: CopiedValue[][], decimal: string): string {
  const quoted = (text: string): string =>
    /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  return rows.map((row) => row.map((value) => quoted(cellText(value, decimal))).join("\t")).join("\r\n");
}

/** The same with text marked as such, so that a serial number like 00123 or 1E5 is not read as a number. */
export function htmlTable(rows: CopiedValue[][], decimal: string): string {
  const cell = (value: CopiedValue): string => {
    const text = cellText(value, decimal).replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    return `<td${typeof value === "string" ? ` style='mso-number-format:"\\@"'` : ""}>${text}</td>`;
  };
  return `<table>${rows.map((row) => `<tr>${row.map(cell).join("")}</tr>`).join("")}</table>`;
}

/** `navigator.clipboard` needs a secure context, which a plant's network often is not, so it comes second. */
export async function writeClipboard(root: Document, rows: CopiedValue[][], decimal: string): Promise<void> {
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
  if (!isWritten) await navigator.clipboard.writeText(text);
}
