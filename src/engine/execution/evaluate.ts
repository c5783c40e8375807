import { LINEAR_PERIODS, type LinearPeriod } from "../../model/calendar.js";
import type { ArithmeticOperator } from "../../model/execution/definition.js";
import { noteMask, REASONS_MASK, type MissingReason } from "../../model/execution/notes.js";
import { isQuantity, type Field } from "../../model/field.js";
import { denoise } from "../../model/rounding.js";
import { Sum } from "../../model/sum.js";
import { groupByOwner, keptPositions, listAt, sequence } from "../lists.js";
import { sortByKey } from "../radix-sort.js";
import type { Answer, Answers, Grain, Question } from "./answers.js";
import { leavesOf, type Formula, type Leaf } from "./formula.js";
import { groupRows, pickCodes, unite, type CodeTable } from "./groups.js";
import type { Plan } from "./plan.js";
import { combinesValues, type Reducer } from "./seam.js";

const orZero = (value: number): number => (Number.isNaN(value) ? 0 : value);
const divide = (a: number, b: number): number => (b === 0 ? NaN : denoise(a / b));
const add = (a: number, b: number): number => denoise(a + b, Math.abs(a) + Math.abs(b));

const OPERATORS: Record<ArithmeticOperator | "product", (a: number, b: number) => number> = {
  sum: (a, b) => add(orZero(a), orZero(b)),
  difference: (a, b) => add(orZero(a), -orZero(b)),
  multiplication: (a, b) => denoise(a * b),
  ratio: divide,
  change: (a, b) => divide(add(a, -b), b),
  // A process that a group never went through does not void its rolled yield.
  product: (a, b) => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : denoise(a * b)),
};

/** The reducer that gives what there is to note about a leaf's values. */
function noteReducer({ reducer, source }: Leaf): Reducer | undefined {
  if (reducer === "cpk" || reducer === "ppk") return `${reducer}_notes`;
  return source.field.dataset && isQuantity(source.field.kind) && combinesValues(reducer)
    ? "overloads"
    : undefined;
}

/** Why a leaf has no value in a group that has records. An index gives its own reasons. */
function missingReason({ reducer, source }: Leaf): MissingReason {
  if (reducer === "stdev") return "TOO_FEW_VALUES";
  return source.field.kind === "verdict" || !combinesValues(reducer) ? "NOT_JUDGED" : "NO_VALUES";
}

/** How finely a field follows time; -1 if it does not. */
function fineness({ kind, period }: Field): number {
  return kind === "time" ? LINEAR_PERIODS.length : LINEAR_PERIODS.indexOf(period as LinearPeriod);
}

/** A running sum goes along the finest time, or failing that the last attribute. */
function runningAttribute(attributes: Field[]): number {
  const levels = attributes.map(fineness);
  return levels.lastIndexOf(Math.max(...levels));
}

/** Formulas worked out for each combination of a grain's attributes that has records. */
export class GrainTable {
  private readonly asked = new Map<Question, Answer>();
  private united: (CodeTable & { places: Map<Answer, Int32Array> }) | undefined;

  /** Registers the aggregations it needs. Call no other method until `answers` has fetched them. */
  constructor(
    private readonly plan: Plan,
    private readonly answers: Answers,
    readonly grain: Grain,
    formulas: Formula[],
    others: Question[] = [],
  ) {
    for (const question of [...formulas.flatMap(leavesOf), ...others]) {
      this.asked.set(question, answers.ask(question, grain));
    }
    for (const leaf of plan.withNotes ? formulas.flatMap(leavesOf) : [])
      answers.ask({ ...leaf, reducer: noteReducer(leaf) }, grain);
  }

  get table(): CodeTable & { places: Map<Answer, Int32Array> } {
    if (this.united) return this.united;
    const answers = [...new Set(this.asked.values())];
    // Without attributes there is one combination, whether or not it has records.
    const always = this.grain.length ? [] : [{ length: 1, codes: [] }];
    const { places, ...table } = unite([...answers, ...always], this.answers.sizes(this.grain));
    return (this.united = {
      ...table,
      places: new Map(answers.map((answer, index) => [answer, places[index]])),
    });
  }

  /** `wholes` gives the divisor of each share. */
  values(formula: Formula, wholes: (share: Formula) => number): Float64Array {
    if (formula.type === "leaf") return this.leafValues(formula);
    const [first, ...rest] = formula.operands.map((operand) => this.values(operand, wholes));
    if (formula.type === "running") return this.accumulate(first);
    if (formula.type === "share") {
      const whole = wholes(formula);
      return first.map((value) => divide(value, whole));
    }
    const operate = OPERATORS[formula.type];
    return rest.reduce((left, right) => left.map((value, row) => operate(value, right[row])), first);
  }

  /** Each combination's `noteMask`: the warnings of a value, or the reasons for having none. */
  notes(formula: Formula, wholes: (share: Formula) => number): Float64Array {
    const values = this.values(formula, wholes);
    const sources =
      formula.type === "leaf"
        ? [this.leafNotes(formula)]
        : formula.operands.map((operand) => this.notes(operand, wholes));
    const dividedByZero = noteMask("DIVIDED_BY_ZERO");
    return values.map((value, row) => {
      const mask = sources.reduce((all, notes) => all | notes[row], 0);
      return Number.isNaN(value) ? mask & REASONS_MASK || dividedByZero : mask & ~REASONS_MASK;
    });
  }

  /** A time shift adds a combination only if it has a value, and past the end of the data only if a filter asks. */
  rowsToShow(): Int32Array {
    const { length, codes, places } = this.table;
    const answers = [...places.keys()];
    if (this.grain.length === 0 || answers.every(({ request }) => !request.shifts.length))
      return sequence(length);
    const isShown = new Uint8Array(length);
    for (const [{ request, values }, rowPlaces] of places) {
      rowPlaces.forEach((place, row) => {
        if (!request.shifts.length || values.some((column) => !Number.isNaN(column[row]))) isShown[place] = 1;
      });
    }
    let rows = keptPositions(isShown, length);
    this.grain.forEach((attribute, column) => {
      const field = this.plan.attributes[attribute];
      const time = field.base ?? field;
      const isOpenEnded = ({ request }: Answer): boolean =>
        request.shifts.some((shift) => shift.field === time) &&
        !request.filters.some(
          (filter) => filter.type === "range" && filter.field === time && filter.to < Infinity,
        );
      if (fineness(field) < 0 || !answers.some(isOpenEnded)) return;
      const blank = this.answers.keys[attribute].length - 1;
      let latest = -1;
      for (const answer of answers.filter((other) => !isOpenEnded(other))) {
        for (const code of answer.codes[column]) if (code > latest && code < blank) latest = code;
      }
      if (answers.every(isOpenEnded)) latest = blank;
      rows = rows.filter((row) => codes[column][row] <= latest || codes[column][row] === blank);
    });
    return rows;
  }

  /** One of a leaf's reducers for each combination; `absent` where the leaf has no records. */
  private reduced(leaf: Leaf, reducer: Reducer, absent: number): Float64Array {
    const answer = this.asked.get(leaf)!;
    const values = new Float64Array(this.table.length).fill(absent);
    const given = answer.values[answer.request.reducers.indexOf(reducer)];
    const places = this.table.places.get(answer)!;
    for (let row = 0; row < places.length; row++) values[places[row]] = given[row];
    return values;
  }

  private leafValues(leaf: Leaf): Float64Array {
    const isCount = ["count", "records", "values"].includes(leaf.reducer) && leaf.shifts.length === 0;
    return this.reduced(leaf, leaf.reducer, isCount ? 0 : NaN);
  }

  /** Holds a reason even beside a value, where `notes` drops it. */
  private leafNotes(leaf: Leaf): Float64Array {
    const reducer = noteReducer(leaf);
    const noRecords = noteMask("NO_RECORDS");
    if (reducer && reducer !== "overloads") return this.reduced(leaf, reducer, noRecords);
    const overloads = reducer && this.reduced(leaf, reducer, 0);
    const reason = noteMask(missingReason(leaf));
    const warning = noteMask("FAILED_WITHOUT_VALUE");
    const masks = new Float64Array(this.table.length).fill(noRecords);
    for (const place of this.table.places.get(this.asked.get(leaf)!)!)
      masks[place] = reason | (overloads?.[place] ? warning : 0);
    return masks;
  }

  private accumulate(values: Float64Array): Float64Array {
    const along = this.grain.indexOf(runningAttribute(this.plan.attributes));
    if (along < 0) return values;
    const { length, codes } = this.table;
    const order = sortByKey(sequence(length), Float64Array.from(codes[along]));
    const columns = this.answers
      .sizes(this.grain)
      .map((size, column) => ({ size, codes: codes[column], rows: order }));
    const { ids, count } = groupRows(
      length,
      columns.filter((_, column) => column !== along),
    );
    const { offsets, items } = groupByOwner(ids, count);
    const runs = { offsets, items: pickCodes(order, items) };
    const totals = values.slice();
    for (let run = 0; run < count; run++) {
      let sum: Sum | undefined;
      for (const row of listAt(runs, run)) {
        if (!Number.isNaN(values[row])) (sum ??= new Sum()).add(values[row]);
        totals[row] = sum?.denoised ?? NaN;
      }
    }
    return totals;
  }
}
