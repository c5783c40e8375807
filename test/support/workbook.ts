import { strToU8, zipSync } from "fflate";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** A workbook as Excel lays it out. `sheets` maps names to the XML of their rows; `formats` are styles 1 and on. */
export function workbook(sheets, { strings = [], formats = [], settings = "", level = 6 } = {}) {
  const link = (id, type, target) =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  const ids = formats.map((format, at) => (typeof format === "number" ? format : 164 + at));
  const parts = {
    "_rels/.rels": `<Relationships>${link("rId1", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONS}"><workbookPr ${settings}/><sheets>${names
      .map(
        (name, at) =>
          `<sheet name="${name}" sheetId="${at + 1}" ${name.startsWith("Hidden") ? 'state="hidden"' : ""} r:id="s${at}"/>`,
      )
      .join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => link(`s${at}`, "worksheet", `worksheets/sheet${at}.xml`)).join("")}
      ${link("a", "styles", "styles.xml")}${link("b", "sharedStrings", "/xl/sharedStrings.xml")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((xml) => `<si>${xml.startsWith("<") ? xml : `<t>${xml}</t>`}</si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts>${formats.map((code, at) => (ids[at] < 164 ? "" : `<numFmt numFmtId="${ids[at]}" formatCode="${code}"/>`)).join("")}</numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${[0, ...ids].map((id) => `<xf numFmtId="${id}"><alignment/></xf>`).join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet><cols><col min="1"/></cols><sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), {
    level,
  });
}

/** The XML of rows of text and numbers. */
export const sheetRows = (rows) =>
  rows
    .map(
      (cells) =>
        `<row>${cells.map((cell) => (typeof cell === "number" ? `<c><v>${cell}</v></c>` : `<c t="inlineStr"><is><t>${cell}</t></is></c>`)).join("")}</row>`,
    )
    .join("");
