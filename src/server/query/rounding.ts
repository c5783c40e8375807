// The rules of `src/model/rounding.ts` and `src/model/overload.ts`, in SQL.
import { OVERLOAD_RANGE } from "../../model/overload.js";
import { MAX_NOISE, RELATIVE_NOISE, SHORT_DIGITS } from "../../model/rounding.js";
import { integer, raw, sql, type Sql } from "../database/sql.js";

/** All three engines know this name of the type. Without it PostgreSQL would work in decimals. */
const double = (value: number): Sql => raw(`CAST('${value}' AS DOUBLE PRECISION)`);

/** Below 1e-11 the result may be a bit off the short decimal, but by the same bit for all that equal it. */
export function denoised(value: Sql, operandSize = sql`abs(${value})`): Sql {
  // The bounds keep the logarithm and the power within range.
  const magnitude = sql`least(greatest(${operandSize}, ${double(1e-280)}), ${double(10 ** (SHORT_DIGITS - 1))})`;
  const scale = sql`power(${double(10)}, ${integer(SHORT_DIGITS - 1)} - floor(log10(${magnitude})))`;
  const short = sql`(floor(${value} * ${scale} + ${double(0.5)}) / ${scale})`;
  const noise = sql`least(${double(RELATIVE_NOISE)} * ${magnitude}, ${double(MAX_NOISE)})`;
  return sql`CASE WHEN abs(${short} - ${value}) <= ${noise} THEN ${short} ELSE ${value} END`;
}

export function isAbove(value: Sql, limit: Sql): Sql {
  return sql`(${value} > ${limit} AND ${denoised(value)} > ${denoised(limit)})`;
}

export function isOverload(value: Sql): Sql {
  return sql`(abs(${value}) BETWEEN ${double(OVERLOAD_RANGE.least)} AND ${double(OVERLOAD_RANGE.greatest)})`;
}

/** The value, or null for an overload code. */
export function readingOf(value: Sql): Sql {
  return sql`CASE WHEN NOT ${isOverload(value)} THEN ${value} END`;
}

/** Limits are inclusive. */
export function verdictByLimits(value: Sql, lsl: Sql, usl: Sql): Sql {
  return sql`CASE WHEN ${isAbove(lsl, value)} OR ${isAbove(value, usl)} THEN 0
    WHEN ${value} IS NOT NULL AND COALESCE(${lsl}, ${usl}) IS NOT NULL THEN 1 END`;
}
