import { badRequest } from "../../model/errors.js";
import type { Scope } from "../../model/scope.js";

export type Scoped<Options> = Options & { scope: Scope };

const NUMBER_KINDS = {
  any: ["a number", Number.isFinite],
  positive: ["a number above 0", (value: number) => value > 0 && value < Infinity],
  count: ["a whole number of 1 or more", (value: number) => Number.isInteger(value) && value > 0],
  share: ["a number between 0 and 1", (value: number) => value > 0 && value < 1],
  rule: ["numbers from 1 to 8", (value: number) => Number.isInteger(value) && value > 0 && value < 9],
} as const;
type NumberKind = keyof typeof NUMBER_KINDS;

/** An optional number that a script or an attribute gave. */
export function checkNumber(value: unknown, name: string, kind: NumberKind = "any"): number | undefined {
  if (value == null) return undefined;
  const [expected, isValid] = NUMBER_KINDS[kind];
  if (typeof value === "number" && isValid(value)) return value;
  const given = typeof value === "number" ? value : JSON.stringify(value);
  throw badRequest(`${name} takes ${expected}, not ${given}.`, name);
}

export function checkList<Item>(list: Item[] | undefined, name: string): Item[] | undefined {
  if (list == null || Array.isArray(list)) return list ?? undefined;
  throw badRequest(`${name} takes an array, not ${JSON.stringify(list)}.`, name);
}
