import type { Reducer } from "../../engine/execution/seam.js";
import { indices } from "../../engine/statistics/capability.js";
import { spreadFactors } from "../../engine/statistics/sigma.js";
import { Sum } from "../../model/sum.js";
import type { Dialect } from "../database/database.js";
import { sql, type Sql } from "../database/sql.js";

/** Aggregates over the rows `t`, and how their results, with NaN for null, make one value. */
export interface Reduction {
  columns: Sql[];
  finish(results: number[]): number;
}

const AMOUNT = sql`t.amount`;

/** Nulls make no value, whatever an engine gives for an aggregate of none. */
function ofValues(aggregate: Sql, value = AMOUNT, isMean = false): Reduction {
  return {
    columns: [aggregate, sql`count(${value})`],
    finish: ([result, count]) => (count ? result / (isMean ? count : 1) : NaN),
  };
}

function capability(dialect: Dialect, index: "cpk" | "ppk"): Reduction {
  const spread = index === "ppk" ? dialect.deviation(AMOUNT) : dialect.sum(sql`abs(${AMOUNT} - t.previous)`);
  const limits = [sql`t.lower`, sql`t.upper`].flatMap((limit) => {
    const counted = sql`CASE WHEN ${AMOUNT} IS NOT NULL THEN ${limit} END`;
    return [sql`count(${counted})`, sql`min(${counted})`, sql`max(${counted})`];
  });
  return {
    columns: [
      sql`count(${AMOUNT})`,
      dialect.sum(AMOUNT),
      sql`min(${AMOUNT})`,
      sql`max(${AMOUNT})`,
      spread,
      ...limits,
    ],
    finish([n, sum, least, greatest, scatter, ...found]) {
      const sides = [found.slice(0, 3), found.slice(3)];
      const changed = sides.some(([count, min, max]) => count > 0 && (count < n || min !== max));
      const sigma = index === "ppk" ? scatter : scatter / (n - 1) / spreadFactors("MOVING_RANGE", 2)[0];
      // Rounding could give equal values a spread, and with it a huge index.
      return indices(n, sum / n, least === greatest ? 0 : sigma, {
        lsl: sides[0][1],
        usl: sides[1][1],
        changed,
      })[3];
    },
  };
}

export function reductionOf(dialect: Dialect, reducer: Reducer): Reduction {
  switch (reducer) {
    case "records":
      return { columns: [sql`count(*)`], finish: ([count]) => count };
    case "count":
      return { columns: [sql`count(DISTINCT ${AMOUNT})`], finish: ([count]) => count };
    case "sum":
    case "avg":
      return ofValues(dialect.sum(AMOUNT), AMOUNT, reducer === "avg");
    case "min":
      return ofValues(sql`min(${AMOUNT})`);
    case "max":
      return ofValues(sql`max(${AMOUNT})`);
    case "median":
      return ofValues(dialect.median(AMOUNT));
    case "fail_rate":
      return ofValues(sql`sum(1 - t.verdict)`, sql`t.verdict`, true);
    case "retest_rate":
      return ofValues(sql`count(NULLIF(t.attempts, 1))`, sql`t.attempts`, true);
    case "cpk":
    case "ppk":
      return capability(dialect, reducer);
  }
}

type Merge = (figures: number[]) => number;

const total: Merge = (figures) => {
  const sum = new Sum();
  for (const figure of figures) sum.add(figure);
  return sum.value;
};
const lowest: Merge = (figures) => figures.reduce((a, b) => Math.min(a, b), Infinity);
const highest: Merge = (figures) => figures.reduce((a, b) => Math.max(a, b), -Infinity);

/** How each column of a reducer follows, for a union of groups, from those of the groups. The others' do not. */
export const MERGES: Partial<Record<Reducer, Merge[]>> = {
  records: [total],
  sum: [total, total],
  avg: [total, total],
  min: [lowest, total],
  max: [highest, total],
  fail_rate: [total, total],
  retest_rate: [total, total],
};
