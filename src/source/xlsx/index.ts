import { badRequest } from "../../model/errors.js";
import { suggestion } from "../../model/nearest.js";
import type { Raw } from "../flat/columns/cells.js";
import { badData, checkLimit } from "../flat/limits.js";
import { Archive } from "./archive.js";
import { columnOf, readCell, readStyles } from "./cells.js";
import { attribute, elements, richText } from "./xml.js";

/** Some rows of a sheet, each with its number. */
export interface SheetPage {
  lines: [number, (Raw | null)[]][];
}

export interface WorkbookOptions {
  /** A sheet's name, or its place from 1. The default is the first visible one that is not empty. */
  sheet?: string;
  onPage(page: SheetPage): unknown;
  notify(message: string): void;
  /** Called between steps, to let other work in or to throw. */
  pause?(): Promise<void>;
}

/** A part's relationships, with their targets as paths in the archive. */
async function related(
  archive: Archive,
  path: string,
): Promise<{ id?: string; type?: string; path: string }[]> {
  const xml = await archive.text(path.replace(/[^/]*$/, "_rels/$&.rels"));
  return elements(xml, "Relationship").map((link) => ({
    id: attribute(link, "Id"),
    type: attribute(link, "Type")?.replace(/.*\//, ""),
    path: new URL(attribute(link, "Target") ?? "", `file:///${path}`).pathname.slice(1),
  }));
}

/** Reads one sheet of an XLSX workbook, and gives the names of all. */
export async function readWorkbook(
  bytes: Uint8Array,
  { sheet, onPage, notify, pause = async () => {} }: WorkbookOptions,
): Promise<string[]> {
  const archive = new Archive(bytes, pause);
  const path = (await related(archive, "")).find(({ type }) => type === "officeDocument")?.path ?? "";
  const [workbook, parts] = [await archive.text(path), await related(archive, path)];
  const sheets = elements(workbook, "sheet").flatMap((found) => {
    const part = parts.find(({ id, type }) => id === attribute(found, "id") && type === "worksheet");
    return part
      ? {
          name: attribute(found, "name") ?? "",
          path: part.path,
          isHidden: /hidden/i.test(attribute(found, "state") ?? ""),
        }
      : [];
  });
  if (sheets.length === 0)
    throw badData(
      "The file is a zip archive, but not an XLSX workbook. Unpack it, or save it as XLSX or CSV.",
    );
  const names = sheets.map(({ name }) => name);
  const chosen = sheet
    ? (sheets.find(({ name }) => name.toLowerCase() === sheet.toLowerCase()) ?? sheets[Number(sheet) - 1])
    : undefined;
  if (sheet && !chosen)
    throw badRequest(`sheet: there is no sheet "${sheet}".${suggestion(sheet, names)}`, "sheet");

  const pathOf = (wanted: string): string => parts.find(({ type }) => type === wanted)?.path ?? "";
  const isFrom1904 = elements(workbook, "workbookPr").some((settings) =>
    /^(1|true)$/.test(attribute(settings, "date1904") ?? ""),
  );
  const styles = readStyles(await archive.text(pathOf("styles")), isFrom1904);
  const strings: string[] = [];
  for await (const items of archive.elements(pathOf("sharedStrings"), "si")) {
    for (const { content } of items) strings.push(richText(content));
    checkLimit("cells", strings.length);
  }

  const candidates = chosen ? [chosen] : sheets.filter(({ isHidden }) => !isHidden);
  for (const { name, path } of candidates) {
    let [number, isEmpty] = [0, true];
    for await (const rows of archive.elements(path, "row")) {
      const lines: SheetPage["lines"] = [];
      for (const row of rows) {
        number = Number(attribute(row, "r") ?? number + 1);
        const cells: (Raw | null)[] = [];
        let column = -1;
        for (const cell of elements(row.content, "c")) {
          column = columnOf(cell) ?? column + 1;
          const value = readCell(cell, strings, styles);
          if (value !== null) cells[column] = value;
        }
        if (cells.length) lines.push([number, cells]);
      }
      isEmpty &&= lines.length === 0;
      if (lines.length) await onPage({ lines });
    }
    if (isEmpty) continue;
    const others = candidates
      .map((other) => other.name)
      .slice(candidates.findIndex((other) => other.name === name) + 1);
    if (others.length)
      notify(
        `The sheet "${name}" is shown. Set sheet to show another: "${others.slice(0, 10).join('", "')}".`,
      );
    return names;
  }
  await onPage({ lines: [] });
  return names;
}
