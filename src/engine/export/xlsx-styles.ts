import type { CellStyle } from "./sheet.js";

export const XML_START = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SPREADSHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

const FIRST_CUSTOM_FORMAT = 164;
const TIME_PATTERNS: Record<string, string> = {
  date: "YYYY-MM-DD",
  time: "HH:mm:ss",
  datetime: "YYYY-MM-DD HH:mm:ss",
  iso: "YYYY-MM-DD HH:mm:ss",
};

/** Characters that XML forbids are written as `_x0001_`, so text that looks like that is escaped too. */
export function escapeXml(text: string): string {
  return text.replace(
    /[&<>"]|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|_(?=x[\da-fA-F]{4}_)/gu,
    (found) => {
      const code = found.charCodeAt(0);
      return /[&<>"\r]/.test(found) ? `&#${code};` : `_x${code.toString(16).toUpperCase().padStart(4, "0")}_`;
    },
  );
}

const literal = (text: string): string => `"${text.replaceAll('"', "")}"`;

function timeFormat(pattern: string): string {
  return pattern.replace(
    /(yyyy|yy|YYYY|YY|MM|DD|dd|HH|mm|ss|[-: ])|(\.SSS)|[^]/gu,
    (found, token, fraction) => (token ? found.toLowerCase() : fraction ? ".000" : literal(found)),
  );
}

/** Our formats have more than Excel's, and it refuses a whole file for one it cannot read. Undefined for those. */
function numberFormat(format: string): string | undefined {
  const sections = format.split(";").filter((section) => section.trim() && !/\[=null\]/i.test(section));
  if (
    sections.length > 3 ||
    format.includes("{{{") ||
    format.length > 100 ||
    /\[[<>=]/.test(sections[2] ?? "")
  )
    return undefined;
  const convert = (found: string): string => {
    if (/^\[(([<>]=?|=)-?\d+(\.\d+)?|black|blue|cyan|green|magenta|red|white|yellow)\]$/i.test(found))
      return found;
    return found[0] === "[" ? "" : /^[#0,.%]$/.test(found) ? found : literal(found.replace(/^\\/, ""));
  };
  return sections
    .map((section) => section.trim().replace(/\[[^\]]*\]|"[^"]*"|\\[^]|[^]/gu, convert))
    .join(";")
    .replaceAll('""', "");
}

const PLAIN_FILLS = ['"none">', '"gray125">', '"solid"><fgColor rgb="FFEEF1F5"/>'];
const STEP_COLORS = ["F6F8FD", "E0E8F9", "CAD7F4", "B5C6F0", "9FB6EC"];

/** Numbers the styles that a workbook uses, and writes the member that lists them. */
export class XlsxStyles {
  /** The style of header cells. */
  static readonly HEADER = 1;
  private readonly known = new WeakMap<CellStyle, number>();
  private readonly formats: string[] = [];
  private readonly cells = [
    '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
    '<xf numFmtId="0" fontId="1" fillId="2" borderId="0" xfId="0" applyFont="1" applyFill="1"/>',
  ];

  indexOf(style: CellStyle): number {
    let index = this.known.get(style);
    if (index !== undefined) return index;
    const { time, format, bold, failed, step } = style;
    const pattern = format ?? time ?? "";
    const code = time
      ? timeFormat(Object.hasOwn(TIME_PATTERNS, pattern) ? TIME_PATTERNS[pattern] : pattern)
      : numberFormat(pattern);
    const place = (list: string[], item: string): number =>
      list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
    const formatId = code ? FIRST_CUSTOM_FORMAT + place(this.formats, code) : 0;
    const fontId = (bold ? 1 : 0) + (failed ? 2 : 0);
    const fill = step === undefined ? 'fillId="0"' : `fillId="${PLAIN_FILLS.length + step}" applyFill="1"`;
    index = place(
      this.cells,
      `<xf numFmtId="${formatId}" fontId="${fontId}" ${fill} borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`,
    );
    this.known.set(style, index);
    return index;
  }

  xml(): string {
    const list = (name: string, items: string[]): string =>
      items.length ? `<${name} count="${items.length}">${items.join("")}</${name}>` : "";
    const fonts = ["", '<color rgb="FFC00000"/>'].flatMap((color) =>
      ["", "<b/>"].map((bold) => `<font>${bold}<sz val="11"/>${color}<name val="Calibri"/></font>`),
    );
    const fills = [...PLAIN_FILLS, ...STEP_COLORS.map((color) => `"solid"><fgColor rgb="FF${color}"/>`)];
    return [
      `${XML_START}<styleSheet xmlns="${SPREADSHEET}">`,
      list(
        "numFmts",
        this.formats.map(
          (code, at) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + at}" formatCode="${escapeXml(code)}"/>`,
        ),
      ),
      list("fonts", fonts),
      list(
        "fills",
        fills.map((fill) => `<fill><patternFill patternType=${fill}</patternFill></fill>`),
      ),
      list("borders", ["<border/>"]),
      list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list("cellXfs", this.cells),
      list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
      "</styleSheet>",
    ].join("");
  }
}
