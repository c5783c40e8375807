import type { FilterConditionOperator, MeasureFilterCondition } from "../../model/conditions.js";
import type { Field, ValueKind } from "../../model/field.js";
import { resultKind } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { MeasuresElement } from "../measures-element.js";
import { phrase, type Translate } from "../translate.js";
import { operandText } from "./operands.js";

type Operator = FilterConditionOperator;

const NAMES: Record<Operator, string> = {
  EQUALS: phrase("Equals"),
  NOT_EQUALS: phrase("Does not equal"),
  GREATER_THAN: phrase("Greater than"),
  GREATER_THAN_OR_EQUAL: phrase("At least"),
  LESS_THAN: phrase("Less than"),
  LESS_THAN_OR_EQUAL: phrase("At most"),
  BETWEEN: phrase("Between"),
  NOT_BETWEEN: phrase("Not between"),
  IN: phrase("Is one of"),
  NOT_IN: phrase("Is none of"),
  CONTAINS: phrase("Contains"),
  NOT_CONTAINS: phrase("Does not contain"),
  STARTS_WITH: phrase("Starts with"),
  IS_BLANK: phrase("Is blank"),
  IS_NOT_BLANK: phrase("Is not blank"),
  PASSED: phrase("Passed"),
  FAILED: phrase("Failed"),
  PASSED_ON_RETEST: phrase("Failed, then passed on retest"),
  ANY: phrase("Or"),
};

const TIME_NAMES: Partial<Record<Operator, string>> = {
  EQUALS: phrase("On"),
  NOT_EQUALS: phrase("Not on"),
  GREATER_THAN: phrase("After"),
  GREATER_THAN_OR_EQUAL: phrase("On or after"),
  LESS_THAN: phrase("Before"),
  LESS_THAN_OR_EQUAL: phrase("On or before"),
};

const SIGNS: Partial<Record<Operator, string>> = {
  EQUALS: "=",
  NOT_EQUALS: "≠",
  GREATER_THAN: ">",
  GREATER_THAN_OR_EQUAL: "≥",
  LESS_THAN: "<",
  LESS_THAN_OR_EQUAL: "≤",
  IN: "=",
  NOT_IN: "≠",
};

const ORDER: Operator[] = [
  "GREATER_THAN",
  "GREATER_THAN_OR_EQUAL",
  "LESS_THAN",
  "LESS_THAN_OR_EQUAL",
  "BETWEEN",
  "NOT_BETWEEN",
];
const EQUALITY: Operator[] = ["EQUALS", "NOT_EQUALS"];
const LISTS: Operator[] = ["IN", "NOT_IN"];
const SUBSTRINGS: Operator[] = ["CONTAINS", "NOT_CONTAINS", "STARTS_WITH"];
const VERDICTS: Operator[] = ["FAILED", "PASSED", "PASSED_ON_RETEST"];
const BLANKS: Operator[] = ["IS_BLANK", "IS_NOT_BLANK"];

export function operatorName(operator: Operator, kind: ValueKind, t: Translate): string {
  return t((kind === "time" && TIME_NAMES[operator]) || NAMES[operator]);
}

/** The operators that suit a key, in groups. The first of the first group is the default. */
export function operatorsFor(field: Field, key: MeasureKey): Operator[][] {
  const kind = resultKind(field, key);
  if (kind === "verdict") return [VERDICTS, BLANKS];
  const isJudged =
    field.dataset && !field.period && !["COUNT", "SUM"].includes(key.aggregation_operator ?? "");
  const byValue =
    kind === "text"
      ? [[...LISTS, ...EQUALITY], SUBSTRINGS, ORDER]
      : kind === "flag"
        ? [EQUALITY]
        : [ORDER, [...EQUALITY, ...LISTS]];
  return [...byValue, isJudged ? VERDICTS : [], BLANKS];
}

/** What an operator compares with. */
export function operandShape(operator: Operator): "none" | "one" | "substring" | "two" | "list" {
  if (VERDICTS.includes(operator) || BLANKS.includes(operator)) return "none";
  if (SUBSTRINGS.includes(operator)) return "substring";
  return LISTS.includes(operator) ? "list" : operator.endsWith("BETWEEN") ? "two" : "one";
}

export function operandsOf({ operator, value }: MeasureFilterCondition): string[] {
  const shape = operandShape(operator);
  if (shape !== "two" && shape !== "list") return shape === "none" ? [] : [value];
  try {
    return (JSON.parse(value) as unknown[]).map(String);
  } catch {
    // The engine reports it. Here it is kept as it is, to be shown and corrected.
    return [value];
  }
}

/** The first few of a list, and how many more there are. */
export function shortList(
  items: string[],
  t: Translate,
  write = (item: string): string => item,
  most = 3,
): string {
  const list = items.slice(0, most).map(write).join(", ");
  return items.length > most ? t("{list} and {n} more", { list, n: items.length - most }) : list;
}

/** A plain condition without its key: `> 9,000`, `Failed (all)`. */
export function conditionText(
  host: MeasuresElement,
  condition: MeasureFilterCondition,
  mostValues?: number,
): string {
  const { t } = host;
  const { key, operator, match } = condition;
  const kind = resultKind(host.store!.state.fields!.fieldOf(key), key);
  const shape = operandShape(operator);
  const write = (operand: string): string =>
    operandText(host, shape === "substring" ? "text" : kind, operand);
  const operands = operandsOf(condition);
  const name = (kind !== "time" && SIGNS[operator]) || operatorName(operator, kind, t);
  const range = (): string => operands.map(write).join(" – ");
  const text =
    operator === "NOT_BETWEEN"
      ? t("not {values}", { values: range() })
      : operator === "BETWEEN"
        ? range()
        : `${name} ${shortList(operands, t, write, mostValues)}`.trim();
  return match === "all" ? t("{condition} (all)", { condition: text }) : text;
}
