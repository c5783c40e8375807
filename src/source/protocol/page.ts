import { MeasuresError } from "../../model/errors.js";
import type { PagingHints } from "../http/paging-hints.js";
import type { FieldReader } from "./field-reader.js";

/** The rows of one reply, in whatever format it came. */
export interface PageRows {
  length: number;
  /** The fields of its first row. */
  names: string[];
  /** The first, middle and last row, by which a repeated page is recognised. */
  sample(): unknown;
  /** Gives the field at `path` to a reader, or blanks if the rows lack it. Returns whether they have it. */
  feed(path: string, reader: FieldReader): boolean;
}

export interface ResourcePage extends PagingHints {
  rows: PageRows;
  /** The reply is a plain array. It has no place for a cursor, so it cannot be taken for a list of changes. */
  isBare: boolean;
  cursor?: string;
  deleted: unknown[];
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
