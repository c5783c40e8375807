import { oneOf } from "../../../model/nearest.js";
import type { TimeZone } from "../../../model/time-zone.js";
import { quote, type Raw } from "../columns/cells.js";
import { surveyOf } from "../columns/survey.js";
import type { RawColumn, RawTable } from "../columns/table-builder.js";
import { badData } from "../limits.js";
import {
  checkDecimalMark,
  DATE_ORDERS,
  type DateOrder,
  type DecimalMark,
  type FlatOptions,
} from "../options.js";
import { inferType } from "./infer-type.js";
import { markEvidence, parseNumber, type MarkEvidence } from "./numbers.js";
import { isDoubtfulDate, orderEvidence } from "./times.js";

/** A column's limits are written as its values are, so they tell its decimal mark too. */
function markExamples({ cells, specified = [] }: RawColumn): Raw[] {
  const { others, examples } = surveyOf(cells);
  const limits = specified.flatMap(({ specification }) =>
    Object.values({ ...specification, unit: undefined }),
  );
  const more = [...examples, ...limits.filter((limit) => typeof limit === "string")];
  return more.length ? more.concat(others.values) : others.values;
}

function note(used: Map<string, Set<string>>, heading: string, convention: string): void {
  used.set(heading, (used.get(heading) ?? new Set<string>()).add(convention));
}

/**
 * Finds how a column writes its numbers and dates. What the column leaves open, such as day or month first, its
 * earlier batches or the table's other columns may settle.
 */
export class Conventions {
  /** By heading, every decimal mark and every order of a date that has mattered to the column, in any batch. */
  readonly used = { marks: new Map<string, Set<string>>(), orders: new Map<string, Set<string>>() };
  private readonly mark: DecimalMark | undefined;
  private readonly order: DateOrder | undefined;
  private readonly earlierMarks = new Map<string, DecimalMark>();
  private readonly earlierOrders = new Map<string, DateOrder>();
  private table: Pick<RawTable, "columns" | "delimiter"> = { columns: [] };
  private marks: MarkEvidence[] | undefined;
  private orders: DateOrder[][] | undefined;

  constructor(
    { decimalMark, dateOrder }: FlatOptions,
    private readonly zone: TimeZone,
    private readonly notify: (message: string) => void,
  ) {
    this.mark = decimalMark ? checkDecimalMark(decimalMark, "decimal-mark") : undefined;
    this.order = dateOrder ? oneOf(dateOrder, DATE_ORDERS, "date-order") : undefined;
  }

  use(table: Pick<RawTable, "columns" | "delimiter">): void {
    this.table = table;
    this.marks = undefined;
    this.orders = undefined;
  }

  /** Undefined where values were typed with both marks, and each can be read in only one way. */
  markOf(column: RawColumn): DecimalMark | undefined {
    if (this.mark) return this.mark;
    const own = markEvidence(markExamples(column));
    const mark = this.chooseMark(column.heading, own);
    if (own["."] || own[","] || own.either) note(this.used.marks, column.heading, mark ?? "both");
    if (mark && own.either) this.reportGrouping(column, mark);
    return mark;
  }

  /** One file's numbers settle the mark for all, although another file may come from a station that writes the other. */
  private reportGrouping(column: RawColumn, mark: DecimalMark): void {
    if (!this.table.columns.some(({ origin }) => origin === "file")) return;
    const grouped = markExamples(column).find(
      (value) => !String(value).includes(mark) && markEvidence([value]).either,
    );
    if (grouped !== undefined)
      this.notify(
        `Column ${quote(column.heading)}: ${quote(grouped)} was read as ${parseNumber(grouped, mark)}. If the files differ in their decimal mark, open each kind by itself, and set decimal-mark.`,
      );
  }

  private chooseMark(heading: string, own: MarkEvidence): DecimalMark | undefined {
    const settle = 'Set decimal-mark to "." or ",".';
    if (own["."] && own[","] && own.either)
      throw badData(
        `Column ${quote(heading)} has both ${quote(own["."])} and ${quote(own[","])}, so ${quote(own.either)} is unclear. ${settle}`,
        "decimal-mark",
      );
    if (own["."] && own[","]) return undefined;
    if (own["."] || own[","]) this.earlierMarks.set(heading, own[","] ? "," : ".");
    if (own["."] || own[","] || !own.either) return own[","] ? "," : ".";
    if (this.earlierMarks.has(heading)) return this.earlierMarks.get(heading);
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

  orderOf({ heading, cells }: RawColumn): DateOrder {
    if (this.order) return this.order;
    const { orders, either, mixed } = orderEvidence(surveyOf(cells).others.values);
    const settle = 'Set date-order to "dmy", "mdy" or "ymd".';
    if (mixed)
      throw badData(
        `Column ${quote(heading)} has both ${mixed.map(quote).join(" and ")}, whose day and month are in different orders. ${settle}`,
        "date-order",
      );
    if (orders.length === 1) {
      this.earlierOrders.set(heading, orders[0]);
      note(this.used.orders, heading, orders[0]);
    }
    if (!either) return orders[0] ?? "dmy";
    const earlier = this.earlierOrders.get(heading);
    if (earlier && orders.includes(earlier)) return earlier;
    const agreed = orders.filter((order) => this.tableOrders().every((others) => others.includes(order)));
    if (agreed.length === 1) {
      note(this.used.orders, heading, agreed[0]);
      return agreed[0];
    }
    throw badData(
      `Column ${quote(heading)}: in ${quote(either)} it is unclear which is the day and which the month. ${settle}`,
      "date-order",
    );
  }

  /** Text such as a list or a version says nothing of how numbers are written. */
  private tableMarks(): MarkEvidence[] {
    return (this.marks ??= this.table.columns
      .filter((column) => inferType(column, this.zone, () => {}) === "PARAMETRIC_QUANTITATIVE")
      .map((column) => markEvidence(markExamples(column))));
  }

  private tableOrders(): DateOrder[][] {
    const isTelling = (value: Raw): boolean => !isDoubtfulDate(value) && !/^\d+\./.test(String(value));
    return (this.orders ??= this.table.columns
      .map(({ cells }) => orderEvidence(surveyOf(cells).others.values.filter(isTelling)).orders)
      .filter((orders) => orders.length));
  }
}
