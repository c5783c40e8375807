import type { NumberColumn, TextColumn } from "../../model/columns.js";
import { MeasuresError } from "../../model/errors.js";
import { valueKind } from "../../model/field.js";
import type { MeasureType } from "../../model/measure-key.js";
import { oneOf } from "../../model/nearest.js";
import type { TimeZone } from "../../model/time-zone.js";
import {
  countRows,
  isNullWord,
  quote,
  spread,
  textOf,
  type Raw,
  type RawColumn,
  type RawTable,
} from "./cells.js";
import { inferType } from "./infer-type.js";
import { badData } from "./limits.js";
import { markEvidence, parseClock, parseNumber, splitUnit, toSeconds, type MarkEvidence } from "./numbers.js";
import {
  checkDecimalMark,
  DATE_ORDERS,
  type CheckedColumn,
  type DateOrder,
  type DecimalMark,
  type FlatOptions,
} from "./options.js";
import { resultReader } from "./results.js";
import { isDateOnly, isDoubtfulDate, orderEvidence, parseTime, parseTimeNumber } from "./times.js";

export interface TypedColumn {
  type: MeasureType;
  values: NumberColumn | TextColumn;
  unit?: string;
  dateOnly?: boolean;
}

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

/** Gives columns their types. What one column leaves open, such as day or month first, the others may settle. */
export class ColumnReader {
  private readonly mark: DecimalMark | undefined;
  private readonly order: DateOrder | undefined;
  private readonly tableMarks = once((): MarkEvidence[] =>
    this.evidenceColumns().map(({ values }) => markEvidence(values)),
  );
  private readonly tableOrders = once((): DateOrder[][] =>
    this.table.columns
      .map(
        ({ values }) =>
          orderEvidence(values.filter((value) => !isDoubtfulDate(value) && !/^\d+\./.test(String(value))))
            .orders,
      )
      .filter((orders) => orders.length),
  );

  constructor(
    private readonly table: RawTable,
    { decimalMark, dateOrder }: FlatOptions,
    private readonly zone: TimeZone,
    private readonly notify: (message: string) => void,
  ) {
    this.mark = decimalMark ? checkDecimalMark(decimalMark, "decimal-mark") : undefined;
    this.order = dateOrder ? oneOf(dateOrder, DATE_ORDERS, "date-order") : undefined;
  }

  /** An ambiguous column stays text, with a notice. If it has to have a type, it is an error. */
  read(column: RawColumn, declared: CheckedColumn = {}): TypedColumn {
    const { type, pass, fail, order, lsl, usl } = declared;
    const implied = pass || fail ? "PASSFAIL" : order ? "PARAMETRIC_QUALITATIVE" : undefined;
    const stated = type ?? implied ?? ((lsl ?? usl) === undefined ? undefined : "PARAMETRIC_QUANTITATIVE");
    try {
      return this.readAs(column, stated ?? inferType(column, this.zone, this.notify), declared);
    } catch (error) {
      if (stated || !(error instanceof MeasuresError)) throw error;
      this.notify(`${error.message} Until then it is shown as text.`);
      return this.readAs(column, "PARAMETRIC_QUALITATIVE", declared);
    }
  }

  numbers(column: RawColumn, type: MeasureType, declared: CheckedColumn = {}): NumberColumn {
    return this.readAs(column, type, declared).values as NumberColumn;
  }

  private readAs(column: RawColumn, type: MeasureType, declared: CheckedColumn): TypedColumn {
    const { values } = column;
    const kind = valueKind(type);
    if (kind === "text") return { type, values: textOf(column) };
    if (kind === "time") {
      const order = declared.date_order ?? this.order ?? this.orderOf(column);
      const times = values.map((value) => {
        const time = parseTime(value, order, this.zone);
        return Number.isNaN(time) ? parseTimeNumber(value, this.zone) : time;
      });
      const dateOnly = values.every((value, code) => Number.isNaN(times[code]) || isDateOnly(value));
      return { type, values: this.finish(column, times, "a date or time"), dateOnly };
    }
    if (kind === "flag" || kind === "verdict") return { type, values: this.results(column, declared) };
    const mark = declared.decimal_mark ?? this.mark ?? this.markOf(column);
    const numbers = values.map((value) => parseNumber(value, mark));
    const units = values.map((value, code) =>
      typeof value === "string" && !Number.isNaN(numbers[code]) && /[^\d.,-]/.test(value)
        ? splitUnit(value).unit
        : undefined,
    );
    const unit = declared.unit ?? column.unit;
    if (kind === "duration") {
      const seconds = values.map((value, code) =>
        Number.isNaN(numbers[code])
          ? parseClock(String(value), unit)
          : toSeconds(numbers[code], units[code] ?? unit),
      );
      const advice = ' For 1:30, say "unit": "h" or "min" in columns.';
      return { type, values: this.finish(column, seconds, "a duration", advice) };
    }
    const [written, other] = [...new Set(units)].filter(Boolean);
    if (other)
      throw badData(
        `Column ${quote(column.heading)} mixes the units ${written} and ${other}. Save it in one unit.`,
      );
    return { type, values: this.finish(column, numbers, "a number"), unit: unit ?? written };
  }

  private results(column: RawColumn, declared: CheckedColumn): NumberColumn {
    const read = resultReader(declared);
    const isListed = (value: Raw): boolean => [declared.pass, declared.fail].flat().includes(String(value));
    const results = column.values.map((value) => (isNullWord(value) && !isListed(value) ? NaN : read(value)));
    const advice = `List the values in columns, as {${JSON.stringify(column.heading)}: {"pass": […], "fail": […]}}.`;
    // Among bins, or where -1 is a pass, a 1 need not mean what it does beside 0.
    const code = column.values.find(
      (value, at) => Number.isNaN(results[at]) && /^-?\d+$/.test(String(value)),
    );
    if (code !== undefined && !declared.pass && !declared.fail)
      throw badData(
        `Column ${quote(column.heading)} has the result ${quote(code)}, so it is unclear which numbers pass. ${advice}`,
        "columns",
      );
    return this.finish(column, results, "a pass or a fail", ` ${advice}`);
  }

  /** Spreads the parsed values over the rows, and reports those that could not be parsed. */
  private finish(column: RawColumn, parsed: number[], what: string, advice = ""): NumberColumn {
    const isLost = (_: Raw, code: number): boolean => Number.isNaN(parsed[code]);
    const lost = countRows(column, isLost);
    if (lost) {
      const examples = [...new Set(column.values.filter(isLost))].slice(0, 3).map(quote).join(", ");
      const count = `${lost} of ${countRows(column, () => true)} values ${lost === 1 ? "is" : "are"}`;
      this.notify(
        `Column ${quote(column.heading)}: ${count} not ${what} and left blank (${examples}).${advice}`,
      );
    }
    return spread(column, parsed);
  }

  /** Text such as a list or a version says nothing of how numbers are written. */
  private evidenceColumns(): RawColumn[] {
    return this.table.columns.filter(
      (column) => inferType(column, this.zone, () => {}) === "PARAMETRIC_QUANTITATIVE",
    );
  }

  /** Undefined where values were typed with both marks, and each can be read in only one way. */
  private markOf({ heading, values }: RawColumn): DecimalMark | undefined {
    const own = markEvidence(values);
    const settle = 'Set decimal-mark to "." or ",".';
    if (own["."] && own[","] && own.either)
      throw badData(
        `Column ${quote(heading)} has both ${quote(own["."])} and ${quote(own[","])}, so ${quote(own.either)} is unclear. ${settle}`,
        "decimal-mark",
      );
    if (own["."] && own[","]) return undefined;
    if (own["."] || own[","] || !own.either) return own[","] ? "," : ".";
    const [point, comma] = ([".", ","] as const).map((mark) =>
      this.tableMarks().some((evidence) => evidence[mark]),
    );
    if (point !== comma) return comma ? "," : ".";
    const readings = `${parseNumber(own.either, ".")} or ${parseNumber(own.either, ",")}`;
    const message = `Column ${quote(heading)}: ${quote(own.either)} could be ${readings}.`;
    if (comma || own.either.includes(",")) throw badData(`${message} ${settle}`, "decimal-mark");
    // Programs that write semicolons mostly write decimal commas too.
    if (this.table.delimiter === ";") this.notify(`${message} It was read as the first. ${settle}`);
    return ".";
  }

  private orderOf({ heading, values }: RawColumn): DateOrder {
    const { orders, either, mixed } = orderEvidence(values);
    const settle = 'Set date-order to "dmy", "mdy" or "ymd".';
    if (mixed)
      throw badData(
        `Column ${quote(heading)} has both ${mixed.map(quote).join(" and ")}, whose day and month are in different orders. ${settle}`,
        "date-order",
      );
    if (!either) return orders[0] ?? "dmy";
    const agreed = orders.filter((order) => this.tableOrders().every((others) => others.includes(order)));
    if (agreed.length === 1) return agreed[0];
    throw badData(
      `Column ${quote(heading)}: in ${quote(either)} it is unclear which is the day and which the month. ${settle}`,
      "date-order",
    );
  }
}
