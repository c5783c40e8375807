import type { NumberColumn, TextColumn } from "../../../model/columns.js";
import { MeasuresError } from "../../../model/errors.js";
import { valueKind } from "../../../model/field.js";
import type { MeasureType } from "../../../model/measure-key.js";
import { isOverload } from "../../../model/overload.js";
import type { TimeZone } from "../../../model/time-zone.js";
import {
  countRows,
  isNullWord,
  isNumberCells,
  quote,
  spread,
  textOf,
  writtenCells,
  type AnyCells,
  type Cells,
  type Raw,
} from "../columns/cells.js";
import { surveyOf } from "../columns/survey.js";
import type { RawColumn } from "../columns/table-builder.js";
import { badData } from "../limits.js";
import type { CheckedColumn, DecimalMark } from "../options.js";
import type { Conventions } from "./conventions.js";
import { inferType } from "./infer-type.js";
import { parseClock, parseNumber, scaleBareShares, splitUnit, toSeconds } from "./numbers.js";
import { doubtAboutResults, resultReader } from "./results.js";
import { isDateOnly, parseTimeNumber, timeParser } from "./times.js";

export interface TypedColumn {
  type: MeasureType;
  values: NumberColumn | TextColumn;
  unit?: string;
  dateOnly?: boolean;
  /** The decimal mark that its numbers were read with. */
  mark?: DecimalMark;
  /** The places of the values that were an instrument's overload code, and are blank now. */
  overloads?: number[];
}

const TEXT = "PARAMETRIC_QUALITATIVE";
const NUMBER = "PARAMETRIC_QUANTITATIVE";

/** The unit that a row of units gives the column. */
function statedUnit({ specified }: RawColumn): string | undefined {
  return specified
    ?.find(({ specification }) => specification.unit !== undefined)
    ?.specification.unit?.toString();
}

/** The unit that stands beside each value that is a number. */
function writtenUnits(values: Raw[], numbers: number[]): (string | undefined)[] {
  return values.map((value, code) =>
    typeof value === "string" && !Number.isNaN(numbers[code]) && /[^\d.,-]/.test(value)
      ? splitUnit(value).unit
      : undefined,
  );
}

/** Gives columns their types. */
export class ColumnReader {
  constructor(
    private readonly conventions: Conventions,
    private readonly zone: TimeZone,
    private readonly notify: (message: string) => void,
  ) {}

  /** An ambiguous column stays text, with a notice. If it has to have a type, it is an error. */
  read(column: RawColumn, declared: CheckedColumn = {}): TypedColumn {
    const { type, pass, fail, order, lsl, usl } = declared;
    const implied = pass || fail ? "PASSFAIL" : order ? TEXT : undefined;
    const stated =
      type ?? implied ?? column.stated?.type ?? ((lsl ?? usl) === undefined ? undefined : NUMBER);
    try {
      return this.readAs(column, stated ?? inferType(column, this.zone, this.notify), declared);
    } catch (error) {
      if (stated || !(error instanceof MeasuresError)) throw error;
      this.notify(`${error.message} Until then it is shown as text.`);
      return this.readAs(column, TEXT, declared);
    }
  }

  numbers(column: RawColumn, type: MeasureType, declared: CheckedColumn = {}): NumberColumn {
    return this.readAs(column, type, declared).values as NumberColumn;
  }

  /** As `numbers`, for a column of limits. An instrument's overload code is no limit, which needs no notice. */
  limits(column: RawColumn, declared: CheckedColumn = {}): NumberColumn {
    return this.readNumbers(column, declared, true).values as NumberColumn;
  }

  private readAs(column: RawColumn, type: MeasureType, declared: CheckedColumn): TypedColumn {
    const { cells, stated } = column;
    const kind = valueKind(type);
    if (kind === "text") return { type, values: textOf(cells) };
    if (kind === "number") return { type, ...this.readNumbers(column, declared) };
    const isParsed = stated?.type && valueKind(stated.type) === kind && !declared.pass && !declared.fail;
    if (isParsed && isNumberCells(cells) && cells.otherRows.length === 0)
      return { type, values: cells.numbers, dateOnly: stated.dateOnly };
    if (kind === "time") return { type, ...this.readTimes(column, declared) };
    return {
      type,
      values: kind === "duration" ? this.readSeconds(column, declared) : this.readResults(column, declared),
    };
  }

  private readNumbers(
    column: RawColumn,
    declared: CheckedColumn,
    areLimits = false,
  ): Omit<TypedColumn, "type"> {
    const mark = declared.decimal_mark ?? this.conventions.markOf(column);
    let { cells } = column;
    // Plain numbers were parsed as if their mark were the decimal one, and a bare share is measured against the rest.
    const hasPercents = surveyOf(cells).others.values.some((value) => /\d ?%$/.test(String(value)));
    if (
      isNumberCells(cells) &&
      (hasPercents || (mark && mark !== cells.mark && surveyOf(cells).examples.some(hasMark)))
    )
      cells = writtenCells(cells);
    const { others, hasHugeNumbers } = surveyOf(cells);
    const numbers = others.values.map((value) => parseNumber(value, mark));
    const units = writtenUnits(others.values, numbers);
    const [written, other] = [...new Set(units)].filter(Boolean);
    const where = `Column ${quote(column.heading)}`;
    if (other) throw badData(`${where} mixes the units ${written} and ${other}. Save it in one unit.`);
    const share = written === "%" ? scaleBareShares(others.values, numbers, units) : undefined;
    if (share !== undefined)
      this.notify(
        `${where} has percentages beside plain numbers such as ${quote(share)}, which were read as shares of 1. To settle that, format all of its cells alike.`,
      );
    const values = this.finish(column.heading, cells, numbers, "a number");
    const overloads = hasHugeNumbers || numbers.some(isOverload) ? blankOverloads(values) : [];
    if (overloads.length && !areLimits)
      this.notify(
        `${where}: ${overloads.length} ${overloads.length === 1 ? "value is" : "values are"} an instrument's code for an overload or no reading (9.9E37 or 9.91E37), and left blank. To see the codes, give it the "type" "text" in columns.`,
      );
    return { values, unit: declared.unit ?? statedUnit(column) ?? written, mark, overloads };
  }

  private readTimes(column: RawColumn, declared: CheckedColumn): Omit<TypedColumn, "type"> {
    const cells = writtenCells(column.cells);
    const parse = timeParser(declared.date_order ?? this.conventions.orderOf(column), this.zone);
    const times = cells.values.map((value) => {
      const time = parse(value);
      return Number.isNaN(time) ? parseTimeNumber(value, this.zone) : time;
    });
    const dateOnly = cells.values.every((value, code) => Number.isNaN(times[code]) || isDateOnly(value));
    return { values: this.finish(column.heading, cells, times, "a date or time"), dateOnly };
  }

  private readSeconds(column: RawColumn, declared: CheckedColumn): NumberColumn {
    const cells = writtenCells(column.cells);
    const mark = declared.decimal_mark ?? this.conventions.markOf(column);
    const numbers = cells.values.map((value) => parseNumber(value, mark));
    const units = writtenUnits(cells.values, numbers);
    const unit = declared.unit ?? statedUnit(column) ?? /[[(_ ](ms|min|h)[\])]?$/.exec(column.heading)?.[1];
    const seconds = cells.values.map((value, code) =>
      Number.isNaN(numbers[code])
        ? parseClock(String(value), unit)
        : toSeconds(numbers[code], units[code] ?? unit),
    );
    return this.finish(
      column.heading,
      cells,
      seconds,
      "a duration",
      ' For 1:30, say "unit": "h" or "min" in columns.',
    );
  }

  private readResults({ heading, cells: given }: RawColumn, declared: CheckedColumn): NumberColumn {
    const cells = writtenCells(given);
    const read = resultReader(declared);
    const isListed = (value: Raw): boolean => [declared.pass, declared.fail].flat().includes(String(value));
    const results = cells.values.map((value) => (isNullWord(value) && !isListed(value) ? NaN : read(value)));
    const advice = `List the values in columns, as {${JSON.stringify(heading)}: {"pass": […], "fail": […]}}.`;
    const isGuessed = !declared.pass && !declared.fail;
    // Among bins, or where -1 is a pass, a 1 need not mean what it does beside 0.
    const code = cells.values.find((value, at) => Number.isNaN(results[at]) && /^-?\d+$/.test(String(value)));
    if (code !== undefined && isGuessed)
      throw badData(
        `Column ${quote(heading)} has the result ${quote(code)}, so it is unclear which numbers pass. ${advice}`,
        "columns",
      );
    return this.finish(heading, cells, results, "a pass or a fail", ` ${advice}`);
  }

  /** As `numbers`, for a column that says whether units or values passed. */
  verdicts(column: RawColumn, declared: CheckedColumn = {}): NumberColumn {
    const results = this.numbers(column, "PROCESS_RESULT", declared);
    const isGuessed = !declared.pass && !declared.fail && column.stated?.type !== "PASSFAIL";
    const doubt = isGuessed && doubtAboutResults(column.heading, writtenCells(column.cells), results);
    if (doubt) this.notify(doubt);
    return results;
  }

  /** Gives each row its parsed value, and reports the values that could not be parsed. */
  private finish(
    heading: string,
    cells: AnyCells,
    parsed: number[],
    what: string,
    advice = "",
  ): NumberColumn {
    const { others, plainCount } = surveyOf(cells);
    const isLost = (_: Raw, code: number): boolean => Number.isNaN(parsed[code]);
    const lost = countRows(others, isLost);
    if (lost) {
      const examples = [...new Set(others.values.filter(isLost))].slice(0, 3).map(quote).join(", ");
      const count = `${lost} of ${plainCount + countRows(others, () => true)} values ${lost === 1 ? "is" : "are"}`;
      this.notify(`Column ${quote(heading)}: ${count} not ${what} and left blank (${examples}).${advice}`);
    }
    if (!isNumberCells(cells)) return spread(cells, parsed);
    // The cells may be read again in another way, so they stay as they are.
    const isChanged = lost < cells.otherRows.length || surveyOf(cells).hasHugeNumbers;
    return isChanged ? withOthers(cells.numbers, cells.otherRows, others, parsed) : cells.numbers;
  }
}

const hasMark = (example: Raw): boolean => typeof example === "string" && /[.,]/.test(example);

function withOthers(
  numbers: Float64Array,
  rows: Int32Array,
  { codes }: Cells,
  parsed: number[],
): Float64Array {
  const all = numbers.slice();
  rows.forEach((row, place) => (all[row] = parsed[codes[place]]));
  return all;
}

function blankOverloads(values: Float64Array): number[] {
  const places: number[] = [];
  for (let place = 0; place < values.length; place++) if (isOverload(values[place])) places.push(place);
  for (const place of places) values[place] = NaN;
  return places;
}
