// A measuring machine's report: a row for each characteristic, and a column for each unit.
import { oneOf } from "../../../model/nearest.js";
import { quoteSome, type Raw } from "../columns/cells.js";
import type { Specification, TableBuilder } from "../columns/table-builder.js";
import { badData } from "../limits.js";
import { isNumber } from "../types/numbers.js";
import type { FlatOptions } from "../options.js";
import { meaningOf, means, type Meaning } from "../words.js";
import { isPlain, type Head } from "./head.js";
import { distinctNames } from "./headings.js";
import {
  LIMIT_MEANINGS,
  SPECIFYING,
  specificationOf,
  SUMMARIZING,
  TOLERANCE_MEANINGS,
} from "./labelled-rows.js";
import { hasDigit, kindOf, type SheetLine } from "./lines.js";
import { isAboutExport, titlesIn } from "./titles.js";

/** The heading of the column that the units' names become. */
const SERIAL = "Serial";

interface SheetColumns {
  name: number;
  specifying: { column: number; meaning: Meaning }[];
  units: number[];
  /** Statistics, and text such as a drawing's notes. */
  leftOut: number[];
}

/** `UT` is the upper tolerance in English and the lower one in German, so its partner decides. */
function meaningsOf(headings: SheetLine["cells"]): (Meaning | undefined)[] {
  const has = (word: string): boolean => headings.some((heading) => String(heading).toUpperCase() === word);
  const pair = has("UT") && (has("OT") ? ["OT", "UT"] : has("LT") && ["UT", "LT"]);
  return headings.map((heading) => {
    const place = pair ? pair.indexOf(String(heading).toUpperCase()) : -1;
    return place < 0 ? meaningOf(heading) : place === 0 ? "upper_tolerance" : "lower_tolerance";
  });
}

function sortColumns({ headings, body }: Head): SheetColumns {
  const meanings = meaningsOf(headings);
  const holds = (column: number, kind: string): boolean =>
    body.some(({ cells }) => kindOf(cells[column]) === kind);
  const texts = headings.flatMap((_, column) =>
    !meanings[column] || meanings[column] === "dataset" ? column : [],
  );
  const named = texts.filter((column) => holds(column, "text"));
  const name = named.find((column) => meanings[column] === "dataset") ?? named[0] ?? 0;
  const hasLimits = meanings.some((meaning) => [...TOLERANCE_MEANINGS, "usl", "lsl"].includes(meaning!));
  const areExtremes = hasLimits || meanings.some((meaning) => meaning === "total" || meaning === "statistic");
  const columns: SheetColumns = { name, specifying: [], units: [], leftOut: [] };
  const hasNumbers = headings.some((_, column) => column > name && holds(column, "number"));
  headings.forEach((heading, column) => {
    const meaning = meanings[column];
    if (column === name || (heading === undefined && !holds(column, "number"))) return;
    const isSummary = SUMMARIZING.includes(meaning!) && areExtremes;
    const isNote = hasNumbers && !holds(column, "number") && !hasDigit(heading);
    if (SPECIFYING.includes(meaning!) && !isSummary) columns.specifying.push({ column, meaning: meaning! });
    else if (isSummary || isNote || column < name || /^(dev(iation)?|out ?(of )?tol)/i.test(String(heading)))
      columns.leftOut.push(column);
    else columns.units.push(column);
  });
  return columns;
}

/** Unless `units-in` says, this needs limits beside the names, and serial numbers as the other headings. */
export function hasUnitsInColumns(head: Head, options: FlatOptions): boolean {
  if (options.unitsIn) return oneOf(options.unitsIn, ["rows", "columns"], "units-in") === "columns";
  const { headings } = head;
  const limiting = [...TOLERANCE_MEANINGS, ...LIMIT_MEANINGS];
  if (isPlain(options) || !meaningsOf(headings).some((meaning) => limiting.includes(meaning!))) return false;
  const { fields } = options;
  const mapped = typeof fields === "object" ? Object.values(fields).flat() : [];
  if (
    headings.some(
      (heading) => means(heading, "value", "identifier", "timestamp") || mapped.includes(String(heading)),
    )
  )
    return false;
  const { name, specifying, units } = sortColumns(head);
  const names = head.body.map(({ cells }) => cells[name]);
  const hasNames =
    means(headings[name], "dataset") ||
    (/^(name|item|description|undefined)$/i.test(String(headings[name])) && !names.every(hasDigit));
  return (
    hasNames &&
    specifying.some(({ meaning }) => meaning !== "unit" && meaning !== "nominal") &&
    units.length > 0 &&
    units.every((column) => /\d|^[A-Z]$/.test(String(headings[column])))
  );
}

interface Characteristic {
  name: string;
  /** The last row without values above it, such as the name of a feature. */
  group: Raw | undefined;
  cells: SheetLine["cells"];
}

function characteristicsOf({ body }: Head, { name, units, specifying }: SheetColumns): Characteristic[] {
  const found: Characteristic[] = [];
  let group: Raw | undefined;
  for (const { cells, number } of body) {
    const hasValues = units.some((column) => cells[column] !== undefined);
    if (hasValues || specifying.some(({ column }) => cells[column] !== undefined && isNumber(cells[column])))
      found.push({ name: String(cells[name] ?? `Line ${number}`), group, cells });
    else group = cells[name] ?? group;
  }
  return found;
}

/** Writes a row for each unit. A name that several characteristics have is told apart by the row that heads each. */
export function transpose(head: Head, table: TableBuilder, notify: (message: string) => void): void {
  const { headings } = head;
  const columns = sortColumns(head);
  const { units, specifying, leftOut } = columns;
  if (units.length === 0)
    throw badData(
      'units-in: there is no column of values beside the names. Set header-row, or units-in="rows".',
      "units-in",
    );
  const characteristics = characteristicsOf(head, columns);
  const counts = new Map<string, number>();
  for (const { name } of characteristics) counts.set(name, (counts.get(name) ?? 0) + 1);
  const serialRow = characteristics.findIndex(({ name }) => means(name, "identifier"));
  const names = distinctNames([
    serialRow < 0 ? SERIAL : "Column",
    ...characteristics.map(({ name, group }) =>
      counts.get(name)! > 1 && group !== undefined ? `${group} ${name}` : name,
    ),
  ]);
  const [serials, ...measures] = table.columnsFor(names);
  const start = table.length;
  for (const column of units) {
    serials.builder.set(table.length, headings[column] ?? `Column ${column + 1}`);
    characteristics.forEach(({ cells }, at) => measures[at].builder.set(table.length, cells[column]));
    table.endRows();
  }
  characteristics.forEach(({ cells }, at) => {
    const specification: Specification = {};
    for (const { column, meaning } of specifying)
      Object.assign(specification, specificationOf(meaning, cells[column]));
    if (Object.keys(specification).length) table.specify(measures[at], start, specification);
  });
  for (const { key, value } of titlesIn(head.titleLines)) {
    const isNamedLikeMeasure = names.includes(key);
    if (
      !isNamedLikeMeasure &&
      !isAboutExport(key) &&
      means(key, "timestamp", "date", "station", "operator", "part_number", "work_order")
    )
      table.fill(table.column(key, { origin: "title" }), start, value);
  }
  table.ownFields = { identifier: (measures[serialRow] ?? serials).heading };
  const omitted = leftOut.map((column) => headings[column] ?? `Column ${column + 1}`);
  notify(
    `Each column was read as a unit, and each row as a measure.${omitted.length ? ` Columns that are no units were left out: ${quoteSome(omitted, 8)}.` : ""} If that is wrong, set units-in="rows".`,
  );
}
