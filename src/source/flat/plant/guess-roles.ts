// What `fields="auto"` does. A heading suggests a role, and the column's cells have to bear it out.
import { countRows, isEmpty, isNullWord, sampleOf, type Cells, type Raw } from "../columns/cells.js";
import type { RawColumn, RawTable } from "../columns/table-builder.js";
import type { FieldRoles, Role } from "../options.js";
import { isNumber } from "../types/numbers.js";
import { resultReader } from "../types/results.js";
import { meaningOf, type Meaning } from "../words.js";

const SAMPLE = 300;
/** A sample with more different values than this is no list of processes or components. */
const MAX_KINDS = 40;

/** Roles that any column with such a heading can play. */
const BY_HEADING_ALONE = ["station", "operator", "part_number", "work_order"] as const;

/** Headings that name the measure only where a value stands beside them, from the likeliest on. */
const MEASURE_NAMES = [
  /^name$/i,
  /^(item|step|signal|description|designator|ref(des)?|part|component)$/i,
  /^(id|test.?(num(ber)?|no\.?|id))$/i,
];

class Candidates {
  private readonly samples = new Map<RawColumn, Cells>();
  private readonly free: RawColumn[];

  constructor(table: RawTable) {
    this.free = table.columns.filter(({ cells }) => !isEmpty(cells));
  }

  /** The share of a column's cells that pass a test. */
  share(column: RawColumn, test: (value: Raw) => boolean): number {
    const sample = this.sampleOf(column);
    return countRows(sample, test) / countRows(sample, (value) => test(value) || !isNullWord(value));
  }

  sampleOf(column: RawColumn): Cells {
    if (!this.samples.has(column)) this.samples.set(column, sampleOf(column.cells, SAMPLE));
    return this.samples.get(column)!;
  }

  /** The columns whose heading, or whose last word after a dot, has one of the meanings. The first meaning's are first. */
  meaning(...meanings: Meaning[]): RawColumn[] {
    const meaningIn = ({ heading }: RawColumn): Meaning | undefined =>
      meaningOf(heading) ??
      (/\w\.[a-z]{2}/i.test(heading) ? meaningOf(heading.replace(/^.*\./, "")) : undefined);
    return meanings.flatMap((meaning) => this.free.filter((column) => meaningIn(column) === meaning));
  }

  named(pattern: RegExp): RawColumn[] {
    return this.free.filter(({ heading, key }) => pattern.test(key ?? heading));
  }

  take(column: RawColumn): string {
    this.free.splice(this.free.indexOf(column), 1);
    return column.heading;
  }
}

/** `isTimestamp` says whether some columns, joined, can be read as times without doubt. */
export function guessRoles(table: RawTable, isTimestamp: (columns: RawColumn[]) => boolean): FieldRoles {
  const candidates = new Candidates(table);
  const fields: FieldRoles = {};
  const give = (role: Role, column: RawColumn | undefined): void => {
    if (column) fields[role] = candidates.take(column);
  };
  const isOwn = ({ origin }: RawColumn): boolean => origin === undefined;
  const holdsNumbers = (column: RawColumn): boolean => candidates.share(column, isNumber) > 0.5;
  const readResult = resultReader({});
  const holdsResults = (column: RawColumn): boolean =>
    candidates.share(column, (value) => !Number.isNaN(readResult(value))) >= 0.6 &&
    candidates.share(column, (value) => isNumber(value) && Number.isNaN(readResult(value))) === 0;
  // A signal-to-noise ratio is also called SNR.
  const holdsNames = (column: RawColumn): boolean =>
    candidates.share(column, (value) => /^-?\d+[.,]\d+$/.test(String(value))) < 0.5;

  const [value] = [
    ...candidates.meaning("value"),
    ...candidates.meaning("result").filter((column) => !holdsResults(column) && holdsNumbers(column)),
  ].filter(isOwn);
  const hasLimits = candidates.meaning("lsl", "usl", "low", "high", "nominal", "upper_tolerance").some(isOwn);
  const comesAgain = (column: RawColumn): boolean => {
    const { codes, values } = candidates.sampleOf(column);
    return values.length < codes.length;
  };
  const names = [
    ...candidates.meaning("dataset"),
    ...MEASURE_NAMES.flatMap((pattern) => candidates.named(pattern)).filter(
      (column) =>
        hasLimits || column.level || comesAgain(column) || table.columns.some(({ origin }) => origin),
    ),
  ].filter(isOwn);
  const dataset = value && (names.find((column) => !holdsNumbers(column)) ?? names[0]);

  const isOuter = ({ origin }: RawColumn): boolean => origin === "outer";
  const [identifier] = [
    ...candidates.meaning("identifier"),
    ...candidates.named(/^id$/i).filter((column) => !dataset || isOuter(column)),
    ...candidates
      .named(/^(part|unit|board|piece|teil|sample)$/i)
      .filter((column) => candidates.share(column, (cell) => /\d/.test(String(cell))) > 0.9),
    ...(dataset ? table.columns.filter(({ origin }) => origin === "file") : []),
  ].filter((column) => column !== dataset && holdsNames(column));
  give("identifier", identifier);

  const isLong = dataset !== undefined && identifier !== undefined;
  if (isLong) {
    give("dataset", dataset);
    give("value", value);
    const own = (...meanings: Meaning[]): RawColumn | undefined =>
      candidates.meaning(...meanings).find(isOwn);
    give("lsl", own("lsl", "low"));
    give("usl", own("usl", "high"));
    give("unit", own("unit"));
    const upper = own("upper_tolerance", "tolerance");
    const lower = own("lower_tolerance", "minus_tolerance", "tolerance");
    if (own("nominal") && (upper ?? lower)) {
      give("nominal", own("nominal"));
      give("upper_tolerance", upper);
      if (lower === upper) fields.lower_tolerance = fields.upper_tolerance;
      else give("lower_tolerance", lower);
    }
    give("entry", candidates.meaning("entry")[0]);
  }

  const results = candidates.meaning("result", "status").filter(holdsResults);
  give("result", isLong ? results.find(isOwn) : (results.find(isOwn) ?? results[0]));
  if (isLong)
    give(
      "entry_result",
      results.find((column) => !isOwn(column)),
    );
  for (const role of BY_HEADING_ALONE) give(role, candidates.meaning(role)[0]);
  give(
    "cycle_time",
    candidates
      .meaning("cycle_time")
      .find((column) => holdsNumbers(column) && !(isLong && column.level && isOwn(column))),
  );
  const holdsKinds = (column: RawColumn): boolean =>
    !holdsNumbers(column) && candidates.sampleOf(column).values.length <= MAX_KINDS;
  give("process", candidates.meaning("process").find(holdsKinds));
  if (identifier) give("parent", candidates.meaning("parent")[0]);
  if (fields.parent) give("component", candidates.meaning("component").find(holdsKinds));

  const [date] = candidates.meaning("date");
  const [time] = candidates.meaning("time");
  const times = [
    ...candidates.meaning("timestamp").map((column) => [column]),
    ...(date && time ? [[date, time]] : []),
    ...candidates.meaning("time", "date").map((column) => [column]),
  ];
  // A unit's time goes before those of its steps.
  const timestamp = [...times.filter(([column]) => isOuter(column) && isLong), ...times].find(isTimestamp);
  if (timestamp)
    fields.timestamp = timestamp.length > 1 ? timestamp.map(({ heading }) => heading) : timestamp[0].heading;
  return fields;
}
