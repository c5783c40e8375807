import { looseName } from "../../../model/catalog.js";
import { isRecord } from "../../../model/plain.js";
import { quote, quoteSome } from "../columns/cells.js";
import type { Level, TableBuilder } from "../columns/table-builder.js";
import { badData, checkLimit } from "../limits.js";
import type { FlatOptions } from "../options.js";
import { means } from "../words.js";
import { isList, ObjectWriter, type Around, type JsonObject } from "./object-writer.js";
import { hasMeasurements, ownValues, walkSteps } from "./step-tree.js";

const ROW_HOLDERS = ["items", "value", "data", "d", "results", "rows", "records", "content", "_embedded"];
/** What an API says about a page is no value of its rows. */
const ABOUT_PAGE =
  /^(@|_)|^(total\w*|count|next\w*|prev\w*|page\w*|per_?page|offset|limit|cursor|has_?more|links|errors?|columns|headers|fields|schema)$/i;

/** In `rows-path`, measurements at any depth. */
const ANY_DEPTH = "**";

const ROOT: Omit<Level, "height"> = { name: "root", rank: 1 };

function member(holder: JsonObject, name: string): string | undefined {
  return Object.hasOwn(holder, name)
    ? name
    : Object.keys(holder).find((key) => looseName(key) === looseName(name));
}

const keysOf = (object: JsonObject): string => Object.keys(object).slice(0, 20).map(quote).join(", ");
const hasSerial = (object: JsonObject): boolean =>
  Object.keys(object).some((key) => means(key, "identifier"));

/** The keys that lead to the rows of a document, where it has one of the usual names for them or only one list. */
function findPath(document: unknown, depth = 0): string[] | undefined {
  if (Array.isArray(document)) return [];
  if (!isRecord(document) || depth > 3) return undefined;
  for (const name of ROW_HOLDERS.map((holder) => member(document, holder))) {
    const path = name === undefined ? undefined : findPath(document[name], depth + 1);
    const rows = path && valueAt(document[name!], path);
    if (rows && (rows.length === 0 || isList(rows))) return [name!, ...path];
  }
  const lists = Object.keys(document).filter((key) => isList(document[key]));
  if (lists.length < 2) return lists.length ? lists : undefined;
  throw badData(
    `The JSON holds several lists: ${quoteSome(lists, 20)}. Set rows-path to the one with the rows.`,
    "rows-path",
  );
}

const valueAt = (document: unknown, path: string[]): unknown[] =>
  path.reduce((value, key) => (value as JsonObject)[key], document) as unknown[];

/** Finds the rows in one file's JSON documents. */
export class JsonReader {
  /** How many rows it has met, and the first and the last of them. */
  rowCount = 0;
  ends: unknown[] = [];
  private readonly objects: ObjectWriter;
  private readonly path: string[] | undefined;
  private readonly counts = { objects: 0, arrays: 0, odd: 0 };
  private firstOdd: Error | undefined;
  private missingPath: Error | undefined;
  private isStepTree: boolean | undefined;

  /** `addCells` takes a row that is an array. */
  constructor(
    private readonly table: TableBuilder,
    private readonly options: FlatOptions,
    private readonly addCells: (cells: unknown[], line: number) => void,
  ) {
    this.objects = new ObjectWriter(table);
    this.path = options.rowsPath?.split(/[./]/).filter((step) => step && step !== "$");
  }

  /** `line` is set for JSON Lines. Gives whether the document is an envelope around its rows. */
  add(document: unknown, line?: number): boolean {
    const records = Array.isArray(document) && !line ? document : [document];
    if (records.some(isRecord))
      this.isStepTree ??= this.holdsStepTrees(records, records !== document && !line);
    if (this.isStepTree) records.forEach((record) => this.addStepTree(record));
    else if (this.path) this.descend(line ? records : document, this.path, [], line);
    else if (line || !isRecord(document)) this.descend(records, [], [], line);
    else return this.addEnvelope(document);
    return !line;
  }

  finish(notify: (message: string) => void): void {
    const { objects, arrays, odd } = this.counts;
    if (objects + arrays === 0 && (this.firstOdd ?? this.missingPath))
      throw this.firstOdd ?? this.missingPath;
    if (odd)
      notify(`${odd === 1 ? "One record was" : `${odd} records were`} left out. ${this.firstOdd!.message}`);
    const lists = this.objects.listsMessage();
    if (lists) notify(lists);
    if (this.isStepTree && !this.path)
      notify(
        "Each measurement among the JSON's steps was read as a row. Set rows-path to take the rows from one list.",
      );
  }

  /** A list of units with their steps stays a row for each unit, unless the page asks for measures. */
  private holdsStepTrees(records: unknown[], isAlone: boolean): boolean {
    const { path, options } = this;
    if (path) return path.includes(ANY_DEPTH);
    const some = records.slice(0, 20).filter(isRecord);
    const { fields } = options;
    if (fields === "auto" || (typeof fields === "object" && fields.value)) {
      const hasOwnValues = some.some((record) => Object.keys(record).some((key) => means(key, "value")));
      if (hasOwnValues) return false;
      if (some.every(hasSerial))
        return some.some((record) => hasMeasurements(record, 0) || hasKeyedSteps(record));
      if (!isAlone) return some.some((record) => hasMeasurements(record, 0));
    }
    if (!isAlone) return false;
    const [record] = some;
    const lists = Object.values(record).filter(isList);
    if (lists.length === 0 && !ROW_HOLDERS.some((name) => member(record, name)))
      return hasMeasurements(record, 0);
    return (
      hasSerial(record) &&
      hasMeasurements(record, 1) &&
      !lists.flat().some((item) => isRecord(item) && hasSerial(item))
    );
  }

  private addStepTree(record: unknown): void {
    if (!isRecord(record)) return this.skip(record, (text) => `A record is ${text}, not an object.`);
    this.table.ownFields = "auto";
    const around = [{ values: ownValues(record), level: { name: "root", rank: -1, height: 1 } }];
    walkSteps(record, (row) => this.addRow(row, 0, "step", around));
  }

  private addEnvelope(document: JsonObject): boolean {
    const path = findPath(document);
    if (!path) {
      // JSON Lines with one line, or one unit's file.
      const keys = Object.keys(document);
      const isFlat = keys.every(
        (key) => Object(document[key]) !== document[key] && !/^(error|message)/i.test(key),
      );
      if (!isFlat && !hasSerial(document))
        throw badData(
          `The JSON has no list of rows, only ${keysOf(document)}. Check src, or set rows-path.`,
          "rows-path",
        );
      this.addRow(document, 1, "rows", []);
      return false;
    }
    // Rows as arrays may have their headings beside them, as pandas and SQL gateways write them.
    const holder = valueAt(document, path.slice(0, -1)) as unknown as JsonObject;
    const names = holder.columns ?? holder.headers ?? holder.fields ?? document.columns;
    const rows = valueAt(document, path);
    if (Array.isArray(names) && Array.isArray(rows[0]))
      this.descend([names.map((column) => column?.name ?? column), ...rows], [], []);
    else if (ROW_HOLDERS.includes(path[0].toLowerCase()) && !hasSerial(document)) this.descend(rows, [], []);
    else this.descend(document, path, []);
    return true;
  }

  /** Follows a path to the rows. Each row inherits the values of the objects that the path leads through. */
  private descend(
    value: unknown,
    path: string[],
    around: Around[],
    line?: number,
    list = "rows",
    isItem = false,
  ): void {
    if (value == null) return;
    checkLimit("levels of nesting", around.length);
    if (Array.isArray(value) && !isItem)
      return value.forEach((item, index) => this.descend(item, path, around, line ?? index + 1, list, true));
    if (isItem && (path.length === 0 || !isRecord(value))) return this.addItem(value, line!, list, around);
    if (!isRecord(value))
      return this.skip(value, (text) => `rows-path leads to ${text}, which is not a list of rows.`);
    if (path.length === 0) return this.addRow(value, line ?? 1, list, around);
    const name = member(value, path[0]);
    if (name === undefined) {
      this.missingPath ??= badData(
        `rows-path: there is no ${quote(path[0])} among ${keysOf(value)}.`,
        "rows-path",
      );
      if (!isItem && around.length === 0) throw this.missingPath;
      return;
    }
    const { [name]: inner, ...rest } = value;
    const isInList = isItem || around.some(({ level }) => level.rank < 0);
    const height = path.length;
    const level = isInList
      ? { name: list, rank: -height, height }
      : { ...ROOT, name: around.length ? list : ROOT.name, height };
    const values = isInList
      ? rest
      : Object.fromEntries(
          Object.entries(rest).filter(([key, item]) => !ABOUT_PAGE.test(key) && !isList(item)),
        );
    this.descend(inner, path.slice(1), [...around, { values, level }], undefined, name);
  }

  /** An item of the list of rows. One that holds a list of the same name is a group of further rows. */
  private addItem(item: unknown, line: number, list: string, around: Around[], depth = 0): void {
    checkLimit("levels of nesting", depth);
    if (!isRecord(item) || !this.path || !isList(item[list])) return this.addRow(item, line, list, around);
    const { [list]: inner, ...own } = item;
    if (Object.keys(own).some((key) => own[key] != null && means(key, "value")))
      this.addRow(own, line, list, around);
    for (const row of inner as unknown[]) this.addItem(row, line, list, around, depth + 1);
  }

  private addRow(row: unknown, line: number, list: string, around: Around[]): void {
    const { counts } = this;
    if (row == null) return;
    if (Array.isArray(row) && counts.objects === 0) {
      counts.arrays++;
      this.addCells(row, line);
    } else if (isRecord(row) && counts.arrays === 0) {
      counts.objects++;
      this.objects.add(row, { name: list, rank: 0, height: 0 }, around);
    } else if (isRecord(row) && counts.arrays === 1)
      throw badData("The rows are partly objects and partly lists of cells. Use one form.");
    else
      return this.skip(
        row,
        (text) => `Row ${line} is ${text}, not ${counts.arrays ? "a list of cells" : "an object"}.`,
      );
    this.rowCount++;
    this.ends[this.ends.length && 1] = row;
  }

  private skip(record: unknown, describe: (text: string) => string): void {
    if (record == null) return;
    this.counts.odd++;
    this.firstOdd ??= badData(describe(quote(typeof record === "string" ? record : JSON.stringify(record))));
  }
}

function hasKeyedSteps(record: JsonObject): boolean {
  let hasValues = false;
  walkSteps(record, (row) => (hasValues ||= Object.keys(row).some((key) => means(key, "value"))));
  return hasValues;
}
