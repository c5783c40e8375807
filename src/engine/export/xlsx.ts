import { Zip, ZipDeflate } from "fflate";
import { wallText } from "../../model/spreadsheet.js";
import { DAY, type TimeZone } from "../../model/time-zone.js";
import {
  contextRows,
  styleOf,
  tooLarge,
  valueOf,
  type Sheet,
  type SheetCell,
  type SheetWriter,
} from "./sheet.js";
import { escapeXml, SPREADSHEET, XlsxStyles, XML_START } from "./xlsx-styles.js";

const XLSX_LIMITS = { rows: 1_048_576, columns: 16_384, characters: 32_767 };
/** A zip file without the 64-bit extension holds no larger member. */
const MAX_MEMBER_BYTES = 2 ** 32 - 1;

/** 1 January 1970 as a spreadsheet's day number. Before March 1900 those are off by a day, or do not exist. */
const EPOCH_DAY = 25_569;
const FIRST_TRUE_DAY = 61;

const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";

function columnName(column: number): string {
  return (
    (column >= 26 ? columnName(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26))
  );
}

function checkSize(what: keyof typeof XLSX_LIMITS, count: number): void {
  if (count <= XLSX_LIMITS[what]) return;
  const [has, limit] = [count, XLSX_LIMITS[what]].map((number) => number.toLocaleString("en-US"));
  const holder = what === "characters" ? "cell" : "sheet";
  throw tooLarge(
    `An XLSX ${holder} holds ${limit} ${what}, and this export needs ${has}. Narrow it with a filter, or export CSV.`,
  );
}

/** The members of the archive that do not depend on the cells, by path. */
function fixedMembers(sheetName: string): Record<string, string> {
  const relationships = (...targets: [string, string][]): string =>
    `<Relationships xmlns="${PACKAGE}/relationships">${targets
      .map(
        ([type, target], at) =>
          `<Relationship Id="rId${at + 1}" Type="${RELATIONSHIP}/${type}" Target="${target}"/>`,
      )
      .join("")}</Relationships>`;
  const override = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}.xml" ContentType="${MEDIA_TYPE}.${type}+xml"/>`;
  const name = sheetName
    .replace(/[\\/?*[\]:\p{C}]/gu, " ")
    .slice(0, 31)
    .replace(/^[\s']+|[\s'\p{Cs}]+$/gu, "");
  return {
    "[Content_Types].xml":
      `<Types xmlns="${PACKAGE}/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      '<Default Extension="xml" ContentType="application/xml"/>' +
      `${override("workbook", "sheet.main")}${override("worksheets/sheet1", "worksheet")}${override("styles", "styles")}</Types>`,
    "_rels/.rels": relationships(["officeDocument", "xl/workbook.xml"]),
    "xl/workbook.xml":
      `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIP}"><sheets>` +
      // Excel keeps the name "History" for itself.
      `<sheet name="${escapeXml(/^(history)?$/i.test(name) ? "Sheet1" : name)}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships(
      ["worksheet", "worksheets/sheet1.xml"],
      ["styles", "styles.xml"],
    ),
  };
}

/** Frozen headers, and columns wide enough for the last header row and the first rows. */
function sheetStart(sheet: Sheet, top: number): string {
  const { header, frozenColumns = 0, columnCount, rowCount } = sheet;
  const sample = [
    ...header.slice(-1),
    ...Array.from({ length: Math.min(rowCount, 50) }, (_, row) => sheet.row(row)),
  ];
  const widthOf = (cell: SheetCell): number =>
    styleOf(cell)?.time ? 19 : String(valueOf(cell) ?? "").length;
  const columns = Array.from({ length: columnCount }, (_, at) => {
    const width = Math.min(50, Math.max(8, ...sample.map((row) => widthOf(row[at]))) + 3);
    return `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`;
  });
  const rows = top + header.length;
  const split = `${frozenColumns ? `xSplit="${frozenColumns}" ` : ""}ySplit="${rows}"`;
  const pane = `<pane ${split} topLeftCell="${columnName(frozenColumns)}${rows + 1}" activePane="bottom${frozenColumns ? "Right" : "Left"}" state="frozen"/>`;
  return (
    `${XML_START}<worksheet xmlns="${SPREADSHEET}"><dimension ref="A1:${columnName(Math.max(columnCount, 1) - 1)}${Math.max(rows + rowCount, 1)}"/>` +
    `<sheetViews><sheetView workbookViewId="0">${rows ? pane : ""}</sheetView></sheetViews>` +
    `${columnCount ? `<cols>${columns.join("")}</cols>` : ""}<sheetData>`
  );
}

export function xlsxWriter(sheet: Sheet, zone: TimeZone): SheetWriter {
  const top = contextRows(sheet).length;
  checkSize("rows", top + sheet.header.length + sheet.rowCount);
  checkSize("columns", sheet.columnCount);
  const merges = (sheet.merges ?? []).filter(({ rows, columns }) => rows * columns > 1);
  const covered = new Set<string>();
  for (const { row, column, rows, columns } of merges) {
    for (let at = 1; at < rows * columns; at++)
      covered.add(`${columnName(column + (at % columns))}${top + row + Math.floor(at / columns) + 1}`);
  }

  const encoder = new TextEncoder();
  const archive: BlobPart[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    archive.push(bytes as Uint8Array<ArrayBuffer>);
  });
  const addMember = (path: string): ZipDeflate => {
    // The quickest level. The others save little on a sheet's repetitive XML.
    const member = new ZipDeflate(path, { level: 1 });
    zip.add(member);
    return member;
  };
  for (const [path, xml] of Object.entries(fixedMembers(sheet.name ?? "")))
    addMember(path).push(encoder.encode(XML_START + xml), true);
  const body = addMember("xl/worksheets/sheet1.xml");
  const styles = new XlsxStyles();
  const names: string[] = [];
  let pending = sheetStart(sheet, top);
  let [line, size] = [0, 0];

  function cellXml(cell: SheetCell, place: string, isHeader: boolean): string {
    const style = styleOf(cell);
    const index = isHeader && !style?.time ? XlsxStyles.HEADER : style && styles.indexOf(style);
    const start = index ? `<c r="${place}" s="${index}"` : `<c r="${place}"`;
    let value = covered.size && covered.has(place) ? null : valueOf(cell);
    if (value === null) return isHeader ? `${start}/>` : "";
    if (typeof value === "number" && style?.time) {
      const day = zone.toWall(value) / DAY + EPOCH_DAY;
      value = day >= FIRST_TRUE_DAY ? day : wallText(value, style.time, zone);
    }
    if (typeof value === "number") return `${start}><v>${value}</v></c>`;
    if (typeof value === "boolean") return `${start} t="b"><v>${Number(value)}</v></c>`;
    checkSize("characters", value.length);
    // An inline string is never run as a formula, so it needs no guard.
    return `${start} t="inlineStr"><is><t${/^\s|\s$/.test(value) ? ' xml:space="preserve"' : ""}>${escapeXml(value)}</t></is></c>`;
  }

  return {
    type: `${MEDIA_TYPE}.sheet`,
    add(cells, isHeader) {
      pending += `<row r="${++line}">`;
      for (let column = 0; column < cells.length; column++)
        pending += cellXml(cells[column], (names[column] ??= columnName(column)) + line, isHeader);
      pending += "</row>";
    },
    flush() {
      const bytes = encoder.encode(pending);
      pending = "";
      size += bytes.length;
      if (size > MAX_MEMBER_BYTES)
        throw tooLarge("This export is too large for XLSX. Narrow it with a filter, or export CSV.");
      body.push(bytes);
    },
    finish() {
      const ranges = merges.map(
        ({ row, column, rows, columns }) =>
          `<mergeCell ref="${columnName(column)}${top + row + 1}:${columnName(column + columns - 1)}${top + row + rows}"/>`,
      );
      const mergeCells = ranges.length ? `<mergeCells>${ranges.join("")}</mergeCells>` : "";
      body.push(encoder.encode(`</sheetData>${mergeCells}</worksheet>`), true);
      addMember("xl/styles.xml").push(encoder.encode(styles.xml()), true);
      zip.end();
      return archive;
    },
  };
}
