import { dateText } from "./builtins.js";
import { badRequest } from "./errors.js";

const MAX_DEPTH = 64;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A deep copy of a host's value that can be sent to a worker: no reactive proxies, dates as ISO text. */
export function plainCopy<T>(value: T, depth = 0): T {
  if (typeof value !== "object" || value === null) return value;
  if (depth > MAX_DEPTH) throw badRequest(`A value is nested more than ${MAX_DEPTH} deep, or holds itself.`);
  if (value instanceof Date) return dateText(value) as T;
  if (Array.isArray(value)) return Array.from(value, (item) => plainCopy(item, depth + 1)) as T;
  const entries = Object.entries(value).filter(
    ([, item]) => item !== undefined && typeof item !== "function",
  );
  return Object.fromEntries(entries.map(([name, item]) => [name, plainCopy(item, depth + 1)])) as T;
}

function parseJson(text: string, attribute: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw badRequest(`${attribute} is not valid JSON: ${(error as Error).message}`, attribute);
  }
}

/** What a list attribute or its property may hold. */
export type ListInput<T> = string | readonly T[] | null | undefined;

/** Reads comma-separated references, a JSON array, one JSON object, or an array set as a property. */
export function readList<T>(input: ListInput<T>, attribute: string): (T | string)[] {
  if (input == null) return [];
  if (typeof input === "string" && !/^\s*[[{]/.test(input)) {
    return input
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean);
  }
  const value = typeof input === "string" ? parseJson(input, attribute) : plainCopy(input);
  return (Array.isArray(value) ? value : [value]) as T[];
}

/** Reads a JSON object attribute, or an object set as a property. */
export function readObject<T extends object>(
  input: string | T | null | undefined,
  attribute: string,
): T | undefined {
  if (input == null || input === "") return undefined;
  const value = typeof input === "string" ? parseJson(input, attribute) : plainCopy(input);
  if (!isRecord(value)) throw badRequest(`${attribute} must be a JSON object.`, attribute);
  return value as T;
}

/** Whether two lists hold the very same items, in the same order. */
export const haveSameItems = (one: readonly unknown[] = [], other: readonly unknown[] = []): boolean =>
  one.length === other.length && one.every((item, index) => item === other[index]);
