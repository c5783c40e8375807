// Reads the parts of a definition, which come from a host page and may be anything.
import { badRequest, type MeasuresError } from "../errors.js";
import { suggestion } from "../nearest.js";
import { isRecord } from "../plain.js";

export type Json = Record<string, unknown>;

export function malformed(value: unknown, part: string, expected: string): MeasuresError {
  return badRequest(`${part} must be ${expected}, not ${JSON.stringify(value)?.slice(0, 120)}.`, part);
}

export function objectAt(value: unknown, part: string): Json {
  if (isRecord(value)) return value;
  throw malformed(value, part, "an object");
}

export function textOf(value: unknown, part: string): string {
  if (typeof value === "number" || (typeof value === "string" && value)) return String(value);
  throw malformed(value, part, "text");
}

/** A missing list is empty, and so are the holes that `condition && item` leaves in one. */
export function listOf(value: unknown, part: string): unknown[] {
  if (value == null || Array.isArray(value))
    return value?.filter((item) => item != null && item !== false) ?? [];
  throw malformed(value, part, "a list");
}

export function numberOf(value: unknown, part: string, whole = false): number {
  const number = typeof value === "string" && value.trim() ? Number(value) : value;
  if ((whole ? Number.isInteger : Number.isFinite)(number)) return number as number;
  throw malformed(value, part, whole ? "a whole number" : "a number");
}

/** Reads an optional part. */
export function maybe<T>(value: unknown, read: (value: unknown) => T): T | undefined {
  return value == null ? undefined : read(value);
}

/** Parts `{ kind: body }`, where `kind` must be one of `kinds`. */
export function variantOf<Kind extends string>(
  value: unknown,
  kinds: readonly Kind[],
  part: string,
): [Kind, Json] {
  const object = objectAt(value, part);
  const kind = kinds.find((name) => name in object);
  if (kind) return [kind, objectAt(object[kind], kind)];
  const [found = ""] = Object.keys(object);
  throw badRequest(`"${found}" is not a kind of ${part}.${suggestion(found, kinds)}`, part);
}

/** The reference in `{ identifier }` or `{ uri }`, or one given bare. */
export function referenceOf(value: unknown, part: string): string {
  return textOf(isRecord(value) ? (value.identifier ?? value.uri ?? value) : value, part);
}
