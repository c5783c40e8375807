import type { Reducer } from "../../engine/execution/seam.js";
import { indicesOf, reasonAgainst, type Specification } from "../../engine/statistics/capability.js";
import { spreadFactors } from "../../engine/statistics/sigma.js";
import { percentileOf } from "../../model/execution/definition.js";
import { noteMask } from "../../model/execution/notes.js";
import { denoise, isAbove } from "../../model/rounding.js";
import { Sum } from "../../model/sum.js";
import type { Dialect } from "../database/database.js";
import { sql, type Sql } from "../database/sql.js";

/** What a reducer's aggregates gave for one group, by name. NaN is null. */
export type Figures = Record<string, number>;

type Merge = (figures: number[]) => number;

interface AggregateColumn {
  sql: Sql;
  /** How it follows, for a union of groups, from those of the groups. Absent if it does not. */
  merge?: Merge;
}

/** Aggregates over the rows `t`, and how their results make one value. */
export interface Reduction {
  columns: Record<string, AggregateColumn>;
  finish(figures: Figures): number;
}

/** Null for a blank or an overload code. */
const READING = sql`t.reading`;

function addUp(figures: number[]): number {
  const sum = new Sum();
  for (const figure of figures) sum.add(figure);
  return sum.value;
}

const total = (aggregate: Sql): AggregateColumn => ({ sql: aggregate, merge: addUp });
const countOf = (value: Sql): AggregateColumn => total(sql`count(${value})`);
const countWhere = (test: Sql): AggregateColumn => countOf(sql`CASE WHEN ${test} THEN 1 END`);

const RANGE = {
  n: countOf(READING),
  least: { sql: sql`min(${READING})`, merge: (all) => all.reduce((a, b) => Math.min(a, b), Infinity) },
  greatest: { sql: sql`max(${READING})`, merge: (all) => all.reduce((a, b) => Math.max(a, b), -Infinity) },
} satisfies Reduction["columns"];

const counting = (count: AggregateColumn): Reduction => ({
  columns: { count },
  finish: (figures) => figures.count,
});

/** Nulls make no value, whatever an engine gives for an aggregate of none. */
const ofReadings = (result: AggregateColumn): Reduction => ({
  columns: { result, n: RANGE.n },
  finish: (figures) => (figures.n ? figures.result : NaN),
});

/** The share of the rows with a `value` that pass a test. */
const rate = (test: Sql, value: Sql): Reduction => ({
  columns: { passing: countWhere(test), n: countOf(value) },
  finish: ({ passing, n }) => (n ? denoise(passing / n) : NaN),
});

function summing(dialect: Dialect, asMean: boolean): Reduction {
  return {
    columns: { sum: total(dialect.sum(READING)), operandSize: total(sql`sum(abs(${READING}))`), n: RANGE.n },
    finish({ sum, operandSize, n }) {
      if (!n) return NaN;
      return asMean ? denoise(denoise(sum, operandSize) / n) : denoise(sum, operandSize);
    },
  };
}

function limitColumns(side: "lsl" | "usl"): Reduction["columns"] {
  const limit = sql`CASE WHEN ${READING} IS NOT NULL THEN ${side === "lsl" ? sql`t.lower` : sql`t.upper`} END`;
  return {
    [side]: { sql: sql`min(${limit})` },
    [`${side}Max`]: { sql: sql`max(${limit})` },
    [`${side}Count`]: countOf(limit),
  };
}

const SAMPLE = { ...RANGE, ...limitColumns("lsl"), ...limitColumns("usl") };

export function specificationFrom(figures: Figures): Specification {
  const changed = ["lsl", "usl"].some((side) => {
    const count = figures[`${side}Count`];
    return count > 0 && (count < figures.n || figures[side] !== figures[`${side}Max`]);
  });
  return { lsl: figures.lsl, usl: figures.usl, changed };
}

function capability(dialect: Dialect, index: "cpk" | "ppk"): Reduction {
  const spread =
    index === "ppk" ? dialect.deviation(READING) : dialect.sum(sql`abs(${READING} - t.previous)`);
  return {
    columns: { ...SAMPLE, sum: { sql: dialect.sum(READING) }, spread: { sql: spread } },
    finish(figures) {
      const { n, sum, least, greatest } = figures;
      const d2 = spreadFactors("MOVING_RANGE", 2).mean;
      const sigma = index === "ppk" ? figures.spread : figures.spread / (n - 1) / d2;
      // Rounding could give equal values a spread, and with it a huge index.
      return indicesOf(n, sum / n, isAbove(greatest, least) ? sigma : 0, specificationFrom(figures)).least;
    },
  };
}

/** `warnings` is added by `addWarnings`, unless the values are too many. */
const INDEX_NOTES: Reduction = {
  columns: {
    ...SAMPLE,
    withoutValue: countWhere(sql`t.overload = 1 OR (t.amount IS NULL AND t.verdict = 0)`),
  },
  finish(figures) {
    const { n, least, greatest, withoutValue, warnings } = figures;
    const reason = reasonAgainst(
      n,
      greatest,
      isAbove(greatest, least) ? greatest - least : 0,
      specificationFrom(figures),
    );
    if (reason) return noteMask(reason);
    return warnings ?? noteMask("UNCHECKED") | (withoutValue ? noteMask("FAILED_WITHOUT_VALUE") : 0);
  },
};

export function reductionOf(dialect: Dialect, reducer: Reducer): Reduction {
  switch (reducer) {
    case "records":
      return counting(total(sql`count(*)`));
    case "count":
      return counting({ sql: sql`count(DISTINCT t.element)` });
    case "values":
      return counting(countWhere(sql`t.amount IS NOT NULL OR t.verdict IS NOT NULL`));
    case "overloads":
      return counting(countWhere(sql`t.overload = 1`));
    case "sum":
    case "avg":
      return summing(dialect, reducer === "avg");
    case "min":
      return ofReadings(RANGE.least);
    case "max":
      return ofReadings(RANGE.greatest);
    case "stdev":
      return {
        columns: { ...RANGE, stdev: { sql: dialect.deviation(READING) } },
        finish: ({ n, least, greatest, stdev }) => (n < 2 ? NaN : isAbove(greatest, least) ? stdev : 0),
      };
    case "failures":
      return {
        columns: { failed: countWhere(sql`t.verdict = 0`), judged: countOf(sql`t.verdict`) },
        finish: ({ failed, judged }) => (judged ? failed : NaN),
      };
    case "fail_rate":
      return rate(sql`t.verdict = 0`, sql`t.verdict`);
    case "retest_rate":
      return rate(sql`t.attempts > 1`, sql`t.attempts`);
    case "final_yield":
      return rate(sql`t.final_result = 1`, sql`t.final_result`);
    case "cpk":
    case "ppk":
      return capability(dialect, reducer);
    case "cpk_notes":
    case "ppk_notes":
      return INDEX_NOTES;
    default: {
      const { columns, finish } = ofReadings({
        sql: dialect.percentile(READING, percentileOf(reducer) ?? 50),
      });
      return { columns, finish: (figures) => denoise(finish(figures)) };
    }
  }
}
