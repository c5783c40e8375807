// What the explorer's first tab shows, in SQL on a wide table whose first attempts are marked beforehand. It leaves out
// the search for shifts, the warnings and the Nelson rules.
import { testsOf } from "../shapes.js";
import { measure, MEASURES, operatorName, operators, UPPER_LIMIT } from "../table.js";

export function explorerColumns({ rows, shape }) {
  const values = MEASURES.map((id, index) => [id, measure(rows, index)]);
  return { ...testsOf(rows, shape), operator: operators(rows), ...Object.fromEntries(values) };
}

export const MARK_FIRST_ATTEMPTS = `CREATE TABLE marked AS
  SELECT *, row_number() OVER (PARTITION BY unit ORDER BY time) = 1 AS is_first FROM tests`;

export function explorerQueries(run) {
  const kept = `FROM marked WHERE is_first AND operator <> '${operatorName(run)}'::operators`;
  const each = (column) => MEASURES.map(column).join(", ");
  const ranges = (ids) => ids.map((id) => `abs(${id} - lag(${id}) OVER by_time) AS ${id}_range`).join(", ");
  const inOrder = (ids) =>
    `(SELECT ${ids}, ${ranges(ids)}, row_number() OVER by_time AS place ${kept} WINDOW by_time AS (ORDER BY time))`;
  return {
    summary: `SELECT ${each(
      (
        id,
      ) => `count(${id}) AS ${id}_n, avg(${id}) AS ${id}_mean, stddev(${id}) AS ${id}_stdev, min(${id}), max(${id}),
        count_if(${id} > ${UPPER_LIMIT}), avg(${id}_range), histogram((${id} / 4)::INTEGER)`,
    )} FROM ${inOrder(MEASURES)}`,
    histogram: `SELECT floor(m0) AS bin, count(*), count_if(m0 > ${UPPER_LIMIT}) ${kept} GROUP BY bin`,
    run: `SELECT place // 100 AS step, min(m0), max(m0), max(m0_range) FROM ${inOrder(["m0"])} GROUP BY step`,
  };
}
