import { MeasuresError } from "../../model/errors.js";

/** Past these a flat table is refused. A browser tab would run out of memory not far beyond. */
export const FLAT_LIMITS = {
  bytes: 256 * 2 ** 20,
  "unpacked bytes": 2 ** 31,
  files: 200_000,
  rows: 5_000_000,
  columns: 16_384,
  cells: 60_000_000,
  datasets: 20_000,
  processes: 2000,
  components: 200,
  "levels of nesting": 32,
};

/** The table as a whole is too large. Leaving out the file that was being read would not help. */
export class TableTooLarge extends MeasuresError {}

export function checkLimit(what: keyof typeof FLAT_LIMITS, count: number): void {
  if (count <= FLAT_LIMITS[what]) return;
  const message = `The table has more than ${FLAT_LIMITS[what].toLocaleString("en-US")} ${what}, which is the limit.`;
  const isRole = what === "datasets" || what === "processes" || what === "components";
  const advice = isRole
    ? "Check that fields names the right column."
    : "Split it, or serve it as an endpoint.";
  const Failure = what === "rows" || what === "cells" ? TableTooLarge : MeasuresError;
  throw new Failure("DATA_TOO_LARGE_TO_COMPUTE", `${message} ${advice}`, "src");
}

export const isZip = (bytes: Uint8Array): boolean =>
  [0x50, 0x4b, 3, 4].every((byte, at) => bytes[at] === byte);

export function badData(message: string, part = "src"): MeasuresError {
  return new MeasuresError("BAD_DATA", message, part);
}
