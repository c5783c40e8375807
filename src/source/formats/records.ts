// What every format's reader yields. It is plain data, so that it can be sent to the worker as it is.
import type { FieldRoles } from "../flat/options.js";

interface ColumnOf<Type extends string, Cells> {
  heading: string;
  type: Type;
  /** One for each row. NaN and null are blanks. */
  cells: Cells;
  unit?: string;
  /** Inclusive limits: one number for all rows, or one for each row, with NaN for none. */
  lsl?: number | Float64Array;
  usl?: number | Float64Array;
  /** The tester's verdict on each cell, blank ones included: 1 passed, 0 failed, -1 not judged. */
  verdicts?: Int8Array;
}

/**
 * A column whose type the file states. A `duration` is in seconds. A `result` or `boolean` is 1 or 0. An `instant` is
 * in milliseconds since 1970. So are a `wall-time` and a `date`, counted as if the provider's time zone were UTC. The type of
 * an `untyped` column is told from its cells, as in a CSV file.
 */
export type RecordColumn =
  | ColumnOf<"number" | "duration" | "result" | "boolean" | "instant" | "wall-time" | "date", Float64Array>
  | ColumnOf<"text" | "untyped", (string | null)[]>;

/** A table with a row for each test run and a column for each measure. */
export interface Records {
  length: number;
  columns: RecordColumn[];
  /** The roles that the format gives its columns. The page's `fields` win, role by role. */
  fields: FieldRoles;
}

export interface ReadContext {
  /** Says what was assumed or left out. */
  notify(message: string): void;
  /** Lets other work in, and throws if the reading was cancelled. Readers call it every few milliseconds. */
  pause(): Promise<void>;
  /** Turns a text file's bytes into text, by its mark, the `encoding` attribute, what it declares, or the locale's code page. */
  decode(bytes: Uint8Array, declaredEncoding?: string): string;
}

/** What each file in `readers/` exports as `read`. */
export type FormatReader = (bytes: Uint8Array, context: ReadContext) => Promise<Records>;
