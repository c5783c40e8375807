import { MeasuresError } from "../model/errors.js";

/** A browser cannot hold a longer text, so a larger JSON reply could never be parsed. */
export const MAX_REPLY_BYTES = 500_000_000;
export const MAX_ROWS = 20_000_000;
export const MAX_PAGES = 100_000;
/** Pages in a row that hold nothing and still name a next one. */
export const MAX_EMPTY_PAGES = 100;

export function overLimit(name: string, limit: number, what: string, advice: string): MeasuresError {
  const message = `${name} has more than ${limit.toLocaleString("en-US")} ${what}, which is the limit. ${advice}`;
  return new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message, name);
}
