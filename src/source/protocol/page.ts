import { MeasuresError } from "../../model/errors.js";
import type { FieldReader } from "./field-reader.js";

/** The rows of one reply, in whatever format it came. */
export interface PageRows {
  length: number;
  /** The fields of its first row. */
  names: string[];
  /** Something that is equal for two pages only if their rows are, or nearly. */
  sample(): unknown;
  /** Gives the field at `path` to a reader, as blanks if there is none. Returns whether there is. */
  feed(path: string, reader: FieldReader): boolean;
}

export interface Page {
  rows: PageRows;
  /** It is an array with nothing around it, so it cannot say that it holds changes only. */
  isBare: boolean;
  next?: string;
  cursor?: string;
  deleted: unknown[];
  /** How many rows the server says there are in all; Infinity if it only says that there are more. */
  total?: number;
}

export function badData(name: string, problem: string): MeasuresError {
  return new MeasuresError("BAD_DATA", `${name} ${problem}`, name);
}

export function cutOff(name: string): MeasuresError {
  return badData(
    name,
    "was cut off before its end. Try again; if it recurs, check the server's limits and log.",
  );
}

export function listNames(names: string[]): string {
  const shown = names.slice(0, 12).map((name) => JSON.stringify(name.slice(0, 40)));
  return (shown.join(", ") || "no fields") + (names.length > shown.length ? " and more" : "");
}
