import { valueText } from "../../model/cell.js";
import { dictionaryEntries, dictionaryEntry, dictionarySize } from "../../model/columns.js";
import type { MeasureFilterCondition } from "../../model/conditions.js";
import { badRequest } from "../../model/errors.js";
import type { ValueKind } from "../../model/field.js";
import { fold } from "../../model/fold.js";
import { equalNumbers, noiseSpan } from "../../model/rounding.js";
import type { Plant } from "../plant.js";
import { textComparer } from "../text-order.js";
import type { Cells } from "./cells.js";
import { timeSpan } from "./time-bounds.js";

type Column = Pick<Cells, "field" | "kind" | "dictionary">;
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
  if (operator !== "BETWEEN" && operator !== "IN" && operator !== "NOT_IN") return [value];
  let list: unknown;
  try {
    list = JSON.parse(value);
  } catch {
    // Reported below, with what was expected.
  }
  if (Array.isArray(list) && (operator !== "BETWEEN" || list.length === 2)) return list.map(String);
  const expected = operator === "BETWEEN" ? "a JSON array of two values" : "a JSON array";
  throw badRequest(`${operator} on "${reference}" takes ${expected}, not ${value || "nothing"}.`, reference);
}

/** The least and greatest value that equal an operand. A time lasts as long as its last unit, and a number has its noise. */
export function spanOf(plant: Plant, { field, kind }: Column, operand: string): [number, number] {
  const text = operand.trim();
  const number =
    kind === "flag" || kind === "verdict" ? FLAG_WORDS.get(text.toLowerCase()) : Number(text || NaN);
  const span: [number, number] = kind === "time" ? timeSpan(plant, text) : noiseSpan(number ?? NaN);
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
    default:
      // BETWEEN, with its ends in either order.
      return (value) => first(value) * second(value) <= 0;
  }
}

/** Tests a value that is not blank against a condition that has operands. */
export function valueTest(plant: Plant, column: Column, condition: MeasureFilterCondition): Test<number> {
  const { field, kind, dictionary } = column;
  const operands = operandsOf(condition, field.reference);
  if (!dictionary) {
    return compile<number>(condition, operands, {
      text: (value) => valueText(value, kind),
      position(operand) {
        const [least, greatest] = spanOf(plant, column, operand);
        return (value) => (value < least ? -1 : value > greatest ? 1 : 0);
      },
      among() {
        const spans = operands.map((operand) => spanOf(plant, column, operand));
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
      // Weekdays and shifts follow the clock, not the alphabet, and so do their codes.
      const place = field.period ? dictionaryEntries(dictionary).indexOf(operand) : -1;
      const compare = textComparer(plant, field);
      return (code) => (place >= 0 ? code - place : compare(dictionaryEntry(dictionary, code), operand));
    },
    among() {
      const wanted = new Set(operands);
      return (code) => wanted.has(dictionaryEntry(dictionary, code));
    },
  });
  const passes = new Uint8Array(dictionarySize(dictionary)).map((_, code) => Number(test(code)));
  return (code) => passes[code] === 1;
}
