// Turns what a file says of a column's limits into numbers: one for all rows where they agree, else one for each row.
import { textColumn, type TextColumn } from "../../../model/columns.js";
import { isOverload } from "../../../model/overload.js";
import { denoise } from "../../../model/rounding.js";
import { quote, type Raw } from "../columns/cells.js";
import type { RawColumn, Specification } from "../columns/table-builder.js";
import type { DecimalMark } from "../options.js";
import { parseNumber } from "../types/numbers.js";

/** NaN is no limit. */
export type Limit = number | Float64Array;

export interface ColumnLimits {
  lsl: Limit;
  usl: Limit;
  /** Each row's unit, where files differ in it. */
  units?: TextColumn;
}

export const limitAt = (limit: Limit | undefined, row: number): number =>
  typeof limit === "object" ? limit[row] : (limit ?? NaN);

/**
 * A lower tolerance is an offset, such as -0.05. Gauges also write its size alone, which shows where adding it would
 * leave no room below the upper limit.
 */
export function limitsAround(nominal: number, lower: number, upper: number): { lsl: number; usl: number } {
  const offset = lower > 0 && !(lower < upper) ? -lower : lower;
  return {
    lsl: denoise(nominal + offset, Math.abs(nominal)),
    usl: denoise(nominal + upper, Math.abs(nominal)),
  };
}

/** The one kind of tolerances that can be read in two ways. */
export const areBothAbove = (lower: number, upper: number): boolean => lower > 0 && lower < upper;

export const BOTH_ABOVE =
  "has two positive tolerances, and both were added to the nominal. If the lower one is a size, write it with a minus, or set lsl in columns.";

export function limitsOf(
  { heading, specified = [] }: RawColumn,
  length: number,
  mark: DecimalMark | undefined,
  notify: (message: string) => void,
): ColumnLimits {
  const where = `Column ${quote(heading)}`;
  const parse = (cell: Raw | undefined): number => {
    const number = cell === undefined ? NaN : parseNumber(cell, mark);
    if (cell !== undefined && Number.isNaN(number))
      notify(`${where}: the limit ${quote(cell)} is not a number, and was left out. Set it in columns.`);
    return isOverload(number) ? NaN : number;
  };
  const read = (given: Specification): { lsl: Limit; usl: Limit } => {
    const [nominal, lower, upper] = [given.nominal, given.lower_tolerance, given.upper_tolerance].map(parse);
    const around = limitsAround(nominal, lower, upper);
    const [lsl, usl] = (["lsl", "usl"] as const).map((side) => {
      const limit = given[side];
      return typeof limit === "object" ? limit : limit === undefined ? around[side] : parse(limit);
    });
    if (areBothAbove(lower, upper) && given.lsl === undefined) notify(`${where} ${BOTH_ABOVE}`);
    if (Number.isNaN(nominal) && (lower || upper) && (given.lsl ?? given.usl) === undefined)
      notify(`${where} has a tolerance and no nominal, so it has no limits. Set them in columns.`);
    if (typeof lsl === "number" && typeof usl === "number" && lsl > usl)
      notify(`${where} has its lower limit, ${lsl}, above its upper limit, ${usl}. Set them in columns.`);
    return { lsl, usl };
  };
  const limits = specified.map(({ specification }) => read(specification));
  const covered = specified.reduce((count, { start, end }) => count + end - start, 0);

  const spread = (side: "lsl" | "usl"): Limit => {
    const first = limits[0]?.[side] ?? NaN;
    const isOne = typeof first === "number" && limits.every((other) => Object.is(other[side], first));
    if (isOne && (covered === length || Number.isNaN(first))) return first;
    const byRow = new Float64Array(length).fill(NaN);
    specified.forEach(({ start, end }, at) => {
      const limit = limits[at][side];
      if (typeof limit === "number") byRow.fill(limit, start, end);
      else byRow.set(limit, start);
    });
    return byRow;
  };

  const result: ColumnLimits = { lsl: spread("lsl"), usl: spread("usl") };
  if (new Set(specified.flatMap(({ specification }) => specification.unit ?? [])).size > 1) {
    const units = new Array<string | null>(length).fill(null);
    for (const { start, end, specification } of specified)
      units.fill(specification.unit?.toString() ?? null, start, end);
    result.units = textColumn(length, (row) => units[row]);
  }
  return result;
}
