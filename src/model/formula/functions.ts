// What each function and operator takes and gives. `engine/formula/operations.ts` computes them.
import type { ValueKind } from "../field.js";

/** The constant `blank` goes with every kind. */
export type FormulaKind = ValueKind | "blank";

/** The kind of the result, or undefined if the arguments do not suit. */
type KindRule = (kinds: FormulaKind[]) => FormulaKind | undefined;

export interface Signature {
  least: number;
  most: number;
  gives: KindRule;
  /** The result is in the unit of measurement that the arguments share. */
  keepsUnit?: boolean;
}

/** As in a spreadsheet, true counts as 1. A duration counts as its seconds. */
const isNumeric = (kind: FormulaKind): boolean => kind !== "text" && kind !== "time";

const numeric =
  (result: FormulaKind): KindRule =>
  (kinds) =>
    kinds.every(isNumeric) ? result : undefined;

const amount: KindRule = (kinds) => numeric(kinds.includes("duration") ? "duration" : "number")(kinds);

/** The kind that all the arguments can be taken as. */
const shared: KindRule = (kinds) => {
  const [first = "blank", ...others] = kinds.filter((kind) => kind !== "blank");
  return others.every((kind) => kind === first) ? first : amount(kinds);
};

const extreme: KindRule = (kinds) => (shared(kinds) === "time" ? "time" : amount(kinds));
const difference: KindRule = (kinds) => (shared(kinds) === "time" ? "duration" : amount(kinds));
const shifted: KindRule = ([time, by]) => (time === "time" && by === "duration" ? "time" : undefined);
const textPart: KindRule = ([text, ...rest]) => (text === "text" ? numeric("text")(rest) : undefined);

const takes = (least: number, most: number, gives: KindRule): Signature => ({ least, most, gives });
const inUnit = (least: number, most: number, gives: KindRule): Signature => ({
  least,
  most,
  gives,
  keepsUnit: true,
});

const ofNumber = takes(1, 1, numeric("number"));
const ofTwoNumbers = takes(2, 2, numeric("number"));
const ofDuration = takes(1, 1, ([kind]) => (kind === "duration" ? "number" : undefined));
const comparison = takes(2, 2, (kinds) => shared(kinds) && "flag");

/** With one argument these go over a unit's members, and with several over the arguments. */
export const AGGREGATES = {
  min: inUnit(1, Infinity, extreme),
  max: inUnit(1, Infinity, extreme),
  spread: inUnit(1, Infinity, difference),
  sum: inUnit(1, Infinity, amount),
  avg: inUnit(1, Infinity, amount),
  median: inUnit(1, Infinity, amount),
  stdev: inUnit(1, Infinity, amount),
  count: takes(1, Infinity, () => "number"),
};
export type AggregateName = keyof typeof AGGREGATES;

export const COMPARISONS = {
  "=": comparison,
  "<>": comparison,
  "<": comparison,
  "<=": comparison,
  ">": comparison,
  ">=": comparison,
};

export const FUNCTIONS = {
  ...AGGREGATES,
  ...COMPARISONS,
  "+": inUnit(2, 2, (kinds) => shifted(kinds) ?? shifted([kinds[1], kinds[0]]) ?? amount(kinds)),
  "-": inUnit(1, 2, (kinds) => (kinds[1] ? (shifted(kinds) ?? difference(kinds)) : amount(kinds))),
  "*": takes(2, 2, (kinds) => (kinds[0] === kinds[1] ? numeric("number") : amount)(kinds)),
  "/": takes(2, 2, (kinds) => (kinds[1] === "duration" ? numeric("number") : amount)(kinds)),
  "^": ofTwoNumbers,
  and: takes(2, Infinity, numeric("flag")),
  or: takes(2, Infinity, numeric("flag")),
  not: takes(1, 1, numeric("flag")),
  if: takes(2, 3, ([condition, ...results]) => (isNumeric(condition) ? shared(results) : undefined)),
  coalesce: inUnit(2, Infinity, shared),
  isblank: takes(1, 1, () => "flag"),
  abs: inUnit(1, 1, amount),
  round: inUnit(1, 2, amount),
  floor: inUnit(1, 1, amount),
  ceil: inUnit(1, 1, amount),
  mod: takes(2, 2, amount),
  power: ofTwoNumbers,
  sign: ofNumber,
  sqrt: ofNumber,
  exp: ofNumber,
  ln: ofNumber,
  log10: ofNumber,
  sin: ofNumber,
  cos: ofNumber,
  tan: ofNumber,
  asin: ofNumber,
  acos: ofNumber,
  atan: ofNumber,
  atan2: ofTwoNumbers,
  degrees: ofNumber,
  radians: ofNumber,
  seconds: ofDuration,
  minutes: ofDuration,
  hours: ofDuration,
  days: ofDuration,
  contains: takes(2, 2, (kinds) => (shared(kinds) === "text" ? "flag" : undefined)),
  left: takes(2, 2, textPart),
  right: takes(2, 2, textPart),
  mid: takes(3, 3, textPart),
};
export type FunctionName = keyof typeof FUNCTIONS;

/** What spreadsheets call them. */
export const SYNONYMS = new Map<string, FunctionName>([
  ["average", "avg"],
  ["mean", "avg"],
  ["range", "spread"],
  ["ceiling", "ceil"],
]);

export const CONSTANTS = new Map<string, { kind: FormulaKind; value: number }>([
  ["true", { kind: "flag", value: 1 }],
  ["false", { kind: "flag", value: 0 }],
  ["pass", { kind: "verdict", value: 1 }],
  ["fail", { kind: "verdict", value: 0 }],
  ["pi", { kind: "number", value: Math.PI }],
  ["blank", { kind: "blank", value: NaN }],
]);
