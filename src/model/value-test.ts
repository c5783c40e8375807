import { isLinearPeriod, periodNumber, type Calendar } from "./calendar.js";
import { valueText } from "./cell.js";
import { dictionaryEntry, dictionarySize, type Dictionary } from "./columns.js";
import type { MeasureFilterCondition } from "./conditions.js";
import { badRequest } from "./errors.js";
import type { Field, ValueKind } from "./field.js";
import { fold } from "./fold.js";
import { equalNumbers, noiseSpan } from "./rounding.js";
import type { Settings } from "./settings.js";
import { textComparer } from "./text-comparer.js";
import { isoSpan } from "./time-zone.js";

/** The zone that dates are read in, and the locale that orders text. */
interface Conventions {
  calendar: Calendar;
  settings: Pick<Settings, "locale">;
}

/** A key's aggregated value for each of some members. */
export interface MemberCells {
  field: Field;
  kind: ValueKind;
  /** NaN is a blank. Text is a code into `dictionary`. */
  values: Float64Array;
  dictionary: Dictionary | undefined;
  /** 1 pass, 0 fail, -1 neither. */
  verdicts: Int8Array;
  failedEarlier: Uint8Array;
}

type Column = Pick<MemberCells, "field" | "kind" | "dictionary">;
type Test<T> = (value: T) => boolean;
/** Negative, zero or positive as a value lies before, at or after an operand. */
type Position<T> = (value: T) => number;

const FLAG_WORDS = new Map([
  ...["true", "pass", "passed", "yes", "1"].map((word) => [word, 1] as const),
  ...["false", "fail", "failed", "no", "0"].map((word) => [word, 0] as const),
]);

const EXPECTED: Record<Exclude<ValueKind, "text">, string> = {
  number: "a number such as 12.5",
  duration: "a number of seconds",
  time: "a date such as 2025-01-31 or 2025-01-31T14:00",
  flag: "true or false",
  verdict: "PASS or FAIL",
};

export function operandsOf({ operator, value }: MeasureFilterCondition, reference: string): string[] {
  const isRange = operator === "BETWEEN" || operator === "NOT_BETWEEN";
  if (!isRange && operator !== "IN" && operator !== "NOT_IN") return [value];
  let list: unknown;
  try {
    list = JSON.parse(value);
  } catch {
    // Reported below, with what was expected.
  }
  if (Array.isArray(list) && (!isRange || list.length === 2)) return list.map(String);
  const expected = isRange ? "a JSON array of two values" : "a JSON array";
  throw badRequest(`${operator} on "${reference}" takes ${expected}, not ${value || "nothing"}.`, reference);
}

/** The first and last millisecond that an ISO text covers. */
export function timeSpan({ calendar }: Conventions, text: string): [number, number] {
  const { from, to } = isoSpan(text, calendar.zone);
  return [from, to - 1];
}

/** The least and greatest value that equal an operand. A time lasts as long as its last unit, and a number has its noise. */
export function spanOf(conventions: Conventions, { field, kind }: Column, operand: string): [number, number] {
  const text = operand.trim();
  const number =
    kind === "flag" || kind === "verdict" ? FLAG_WORDS.get(text.toLowerCase()) : Number(text || NaN);
  const span: [number, number] = kind === "time" ? timeSpan(conventions, text) : noiseSpan(number ?? NaN);
  if (!Number.isNaN(span[0])) return span;
  const expected = EXPECTED[kind as keyof typeof EXPECTED];
  throw badRequest(
    `The filter on "${field.reference}" needs ${expected}, not "${operand}".`,
    field.reference,
  );
}

/** Spans as single values, which can be looked up, and those that are too wide for that. */
export function splitSpans(
  kind: ValueKind,
  spans: [number, number][],
): { points: number[]; wide: [number, number][] } {
  if (kind !== "time") return { points: spans.flatMap(([least]) => equalNumbers(least)), wide: [] };
  return {
    points: spans.map(([least]) => least),
    wide: spans.filter(([least, greatest]) => least < greatest),
  };
}

/** Empty text is read as a blank, so a condition that asks for it finds the blanks. */
export function findsBlanks(
  { field, kind }: Omit<Column, "dictionary">,
  condition: MeasureFilterCondition,
): boolean {
  const { operator } = condition;
  if (operator === "IS_BLANK") return true;
  const asksForValues = operator === "IN" || operator === "EQUALS";
  return kind === "text" && asksForValues && operandsOf(condition, field.reference).includes("");
}

function compile<T>(
  { operator }: MeasureFilterCondition,
  operands: string[],
  kind: { position(operand: string): Position<T>; among(): Test<T>; text(value: T): string },
): Test<T> {
  if (operator === "CONTAINS" || operator === "NOT_CONTAINS" || operator === "STARTS_WITH") {
    const sought = fold(operands[0]);
    if (operator === "STARTS_WITH") return (value) => fold(kind.text(value)).startsWith(sought);
    return (value) => fold(kind.text(value)).includes(sought) === (operator === "CONTAINS");
  }
  if (operator === "EQUALS" || operator === "IN") return kind.among();
  if (operator === "NOT_EQUALS" || operator === "NOT_IN") {
    const among = kind.among();
    return (value) => !among(value);
  }
  const [first, second] = operands.map(kind.position);
  switch (operator) {
    case "GREATER_THAN":
      return (value) => first(value) > 0;
    case "GREATER_THAN_OR_EQUAL":
      return (value) => first(value) >= 0;
    case "LESS_THAN":
      return (value) => first(value) < 0;
    case "LESS_THAN_OR_EQUAL":
      return (value) => first(value) <= 0;
    case "NOT_BETWEEN":
      return (value) => first(value) * second(value) > 0;
    default:
      // BETWEEN, with its ends in either order.
      return (value) => first(value) * second(value) <= 0;
  }
}

/** Tests a value that is not blank against a condition that has operands. */
export function valueTest(
  conventions: Conventions,
  column: Column,
  condition: MeasureFilterCondition,
): Test<number> {
  const { field, kind, dictionary } = column;
  const operands = operandsOf(condition, field.reference);
  if (!dictionary) {
    return compile<number>(condition, operands, {
      text: (value) => valueText(value, kind),
      position(operand) {
        const [least, greatest] = spanOf(conventions, column, operand);
        return (value) => (value < least ? -1 : value > greatest ? 1 : 0);
      },
      among() {
        const spans = operands.map((operand) => spanOf(conventions, column, operand));
        const { points, wide } = splitSpans(kind, spans);
        const exact = new Set(points);
        return (value) =>
          exact.has(value) || wide.some(([least, greatest]) => value >= least && value <= greatest);
      },
    });
  }

  const test = compile<number>(condition, operands, {
    text: (code) => dictionaryEntry(dictionary, code),
    position(operand) {
      // Months, weekdays and shifts follow the calendar, not the alphabet. The names of other periods sort as text.
      const { period } = field;
      const placeOf = (name: string): number =>
        period && !isLinearPeriod(period) ? periodNumber(conventions.calendar, period, name) : NaN;
      const place = placeOf(operand);
      const compare = textComparer(conventions, field);
      return (code) => {
        const text = dictionaryEntry(dictionary, code);
        return Number.isNaN(place) ? compare(text, operand) : placeOf(text) - place;
      };
    },
    among() {
      const wanted = new Set(operands);
      return (code) => wanted.has(dictionaryEntry(dictionary, code));
    },
  });
  const passes = new Uint8Array(dictionarySize(dictionary)).map((_, code) => Number(test(code)));
  return (code) => passes[code] === 1;
}

/** Tests the member in a slot of `cells`. */
export function slotTest(
  conventions: Conventions,
  cells: MemberCells,
  condition: MeasureFilterCondition,
): (slot: number) => boolean {
  const { values, verdicts, failedEarlier } = cells;
  switch (condition.operator) {
    case "IS_BLANK":
      return (slot) => Number.isNaN(values[slot]) && verdicts[slot] < 0;
    case "IS_NOT_BLANK":
      return (slot) => !Number.isNaN(values[slot]) || verdicts[slot] >= 0;
    case "PASSED":
      return (slot) => verdicts[slot] === 1;
    case "FAILED":
      return (slot) => verdicts[slot] === 0;
    case "PASSED_ON_RETEST":
      return (slot) => verdicts[slot] === 1 && failedEarlier[slot] === 1;
    default: {
      const test = valueTest(conventions, cells, condition);
      const blankPasses = findsBlanks(cells, condition);
      return (slot) => (Number.isNaN(values[slot]) ? blankPasses : test(values[slot]));
    }
  }
}
