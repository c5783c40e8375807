// A test executive's report is a tree of steps, with measurements at any depth. Each of those becomes a row.
import { isRecord } from "../../../model/plain.js";
import { checkLimit } from "../limits.js";
import { means } from "../words.js";
import { isList, type JsonObject } from "./object-writer.js";

/** The columns that each row is given: its own name or its step's, and the names of the steps around that. */
const STEP_NAME = "name";
export const STEP_PATH = "step path";

const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;

const hasKey = (step: JsonObject, ...meanings: Parameters<typeof means>[1][]): boolean =>
  Object.keys(step).some((key) => isScalar(step[key]) && means(key, ...meanings));

function nameKeyOf(step: JsonObject): string | undefined {
  const keys = Object.keys(step).filter((key) => typeof step[key] === "string" && step[key]);
  return (
    keys.find((key) => /^name$/i.test(key) || means(key, "dataset")) ??
    keys.find((key) => /^(title|label|step)$/i.test(key))
  );
}

/** Whether there is a measurement in a list, below this many other lists. */
export function hasMeasurements(value: unknown, listsAbove: number, depth = 0): boolean {
  if (isScalar(value) || depth > 32) return false;
  if (!Array.isArray(value))
    return Object.values(value as JsonObject).some((inner) => hasMeasurements(inner, listsAbove, depth + 1));
  return value.some(
    (item) =>
      isRecord(item) &&
      ((listsAbove <= 0 && hasKey(item, "value")) || hasMeasurements(item, listsAbove - 1, depth + 1)),
  );
}

/** Whether measurements stand under their names, as in `{"volts": {"value": 3.3}}`. */
const isKeyedMeasurements = (value: JsonObject): boolean =>
  Object.values(value).some((inner) => isRecord(inner) && hasKey(inner, "value"));

const holdsSteps = (value: unknown, depth = 0): boolean =>
  isList(value) ||
  (isRecord(value) &&
    depth < 32 &&
    (isKeyedMeasurements(value) || Object.values(value).some((inner) => holdsSteps(inner, depth + 1))));

/** An object without the steps in it. */
export function ownValues(step: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(step).filter(([, value]) => !holdsSteps(value)));
}

/** Gives a row for each measurement under a unit's record, and for each step that has only a verdict. */
export function walkSteps(record: JsonObject, onRow: (row: JsonObject) => void): void {
  /** Gives the number of rows that it found. */
  function visit(
    step: JsonObject,
    path: string[],
    key: string | undefined,
    parent: JsonObject,
    depth: number,
  ): number {
    const nameKey = nameKeyOf(step);
    const name = nameKey ? String(step[nameKey]) : key;
    const names = name === undefined ? path : [...path, name];
    const own = ownValues(step);
    if (nameKey) delete own[nameKey];
    const count = visitInner(step, names, own, depth);
    if (!hasKey(step, "value") && (count > 0 || names.length === 0 || !hasKey(step, "result", "status")))
      return count;
    // A measurement without a name is its step's, and so shares what the step says.
    const values = name === undefined ? { ...parent, ...own } : own;
    onRow({ [STEP_NAME]: names.at(-1), [STEP_PATH]: names.slice(0, -1).join(" / "), ...values });
    return count + 1;
  }

  function visitInner(step: JsonObject, path: string[], own: JsonObject, depth: number): number {
    checkLimit("levels of nesting", depth);
    let count = 0;
    const isKeyed = depth > 0 && isKeyedMeasurements(step);
    for (const [key, inner] of Object.entries(step)) {
      if (Array.isArray(inner)) {
        for (const item of inner) if (isRecord(item)) count += visit(item, path, undefined, own, depth + 1);
      } else if (isRecord(inner) && isKeyed && hasKey(inner, "value"))
        count += visit(inner, path, key, own, depth + 1);
      else if (holdsSteps(inner)) count += visitInner(inner as JsonObject, path, own, depth + 1);
    }
    return count;
  }

  // A unit that was stopped before its first measurement is still a unit.
  if (visitInner(record, [], {}, 0) === 0) onRow({});
}
