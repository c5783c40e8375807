// Tells a file's format from its first bytes. Each reader is loaded when the first file of its format is opened.
import { badData } from "../flat/limits.js";
import type { FormatReader, ReadContext, Records } from "./records.js";

export interface Format {
  name: string;
  read(bytes: Uint8Array, context: ReadContext): Promise<Records>;
}

/** Enough to get past an XML file's declaration, style sheets and comments. */
const HEAD_BYTES = 4096;

const XML_PROLOG = String.raw`^\s*(?:<\?[^>]*>\s*|<!--(?:[^-]|-(?!->))*-->\s*|<!DOCTYPE[^>]*>\s*)*`;
const xmlRoot = (names: string): RegExp => new RegExp(String.raw`${XML_PROLOG}<(?:\w+:)?(?:${names})[\s>]`);

/* eslint-disable no-control-regex -- Binary formats begin with control characters. */
const READERS: { name: string; start: RegExp; load(): Promise<{ read: FormatReader }> }[] = [
  { name: "STDF", start: /^(\x02\0|\0\x02)\0\x0a/, load: () => import("./readers/stdf.js") },
  { name: "Parquet", start: /^PAR1[\0-\x08\x0e-\x1f]/, load: () => import("./readers/parquet.js") },
  {
    name: "Q-DAS AQDEF",
    start: /^\s*K\d{4}(\/\d+)* [^\n]*\n\s*K\d{4}(\/\d+)*\s/,
    load: () => import("./readers/aqdef.js"),
  },
  {
    name: "TestStand XML",
    start: new RegExp(String.raw`${XML_PROLOG}(?:<Reports[^>]*>\s*)?<Report\s[^>]*\bType=`),
    load: () => import("./readers/teststand.js"),
  },
];

/** Formats that would pass for a table of fragments, and what to do about each. */
const UNREAD: { name: string; start: RegExp; advice: string }[] = [
  { name: "a Keysight i3070 log", start: /^\s*\{@(BATCH|BTEST|BLOCK|A-\w+)\|/, advice: "Export it as CSV." },
  { name: "ATDF, the text form of STDF", start: /^FAR:A\W/, advice: "Open the binary STDF file instead." },
  { name: "a JUnit XML report", start: xmlRoot("testsuites?"), advice: "Export its values as CSV or JSON." },
  {
    name: "an ATML report",
    start: xmlRoot("TestResults|TestResultsCollection"),
    advice: "In TestStand, choose the XML report format.",
  },
  { name: "a QIF document", start: xmlRoot("QIFDocument"), advice: "Export it as AQDEF or CSV." },
  { name: "an Excel 2003 XML workbook", start: xmlRoot("Workbook"), advice: "Save it as XLSX or CSV." },
  {
    name: "the values of a Q-DAS pair (.dfx), without their description (.dfd)",
    start: /^\s*[-+\d.,Ee]+\x14\d*\x14/,
    advice: "Export both as one .dfq file.",
  },
  { name: "a LabVIEW TDMS file", start: /^TDS[mh][\0-\xff]\0\0\0/, advice: "Export it as CSV." },
  { name: "an Arrow or Feather file", start: /^(ARROW1\0|FEA1\0)/, advice: "Save it as Parquet or CSV." },
  { name: "an SQLite database", start: /^SQLite format 3\0/, advice: "Export a table as CSV." },
  { name: "an Access database", start: /^\0\x01\0\0Standard (Jet|ACE)/, advice: "Export a table as CSV." },
  { name: "an HDF5 file", start: /^\x89HDF\r\n/, advice: "Export it as Parquet or CSV." },
  { name: "a MATLAB file", start: /^MATLAB \d\.\d MAT-file/, advice: "Export it as Parquet or CSV." },
  { name: "a PDF document", start: /^%PDF-/, advice: "Ask for the data as CSV." },
  { name: "an RTF document", start: /^\{\\rtf/, advice: "Ask for the data as CSV." },
  { name: "a picture", start: /^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, advice: "Ask for the data as CSV." },
  {
    name: "a 7z, RAR, bzip2, xz or Zstandard archive",
    start: /^(7z\xbc\xaf|Rar!\x1a|BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd)/,
    advice: "Unpack it, or pack it as zip or gzip.",
  },
  { name: "a tar archive", start: /^[^]{257}ustar[\0 ]/, advice: "Unpack it, or pack it as zip." },
];

/** The first bytes as characters, without a byte-order mark. UTF-16 text loses its zero bytes. */
function headOf(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  return /^(\xff\xfe|\xfe\xff)/.test(head)
    ? head.slice(2).replaceAll("\0", "")
    : head.replace(/^\xef\xbb\xbf/, "");
}
/* eslint-enable no-control-regex */

const onDemand = (name: string, load: () => Promise<{ read: FormatReader }>): Format => ({
  name,
  read: async (bytes, context) => (await load()).read(bytes, context),
});

/** JSON keys come in any order, and a long log may stand before the phases, so a record's end is searched too. */
function isOpenHtf(bytes: Uint8Array, head: string): boolean {
  if (!/^\s*(\[\s*)?\{/.test(head)) return false;
  const ends = head + String.fromCharCode(...bytes.subarray(-HEAD_BYTES));
  const has = (...keys: string[]): boolean => keys.some((key) => ends.includes(`"${key}"`));
  return has("dut_id") && has("start_time_millis") && has("phases", "outcome_details", "log_records");
}

/**
 * The format of a file that has a reader of its own. Undefined for anything else, such as CSV, JSON or a workbook.
 * Throws for a format that is known and not read.
 */
export function formatOf(bytes: Uint8Array): Format | undefined {
  const head = headOf(bytes);
  const reader = READERS.find(({ start }) => start.test(head));
  if (reader) return onDemand(reader.name, reader.load);
  const unread = UNREAD.find(({ start }) => start.test(head));
  if (unread) throw badData(`The file is ${unread.name}, a format that cannot be read. ${unread.advice}`);
  return isOpenHtf(bytes, head) ? onDemand("OpenHTF JSON", () => import("./readers/openhtf.js")) : undefined;
}
