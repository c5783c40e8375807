// One pivot, as the server is asked for it and as someone would write it in SQL.
import { newAttribute, newDimension, newTotal } from "../../src/model/execution/factories.js";

const [station, week] = ["spin-test.station", "spin-test.timestamp.week"].map((field) => newAttribute(field));
export const DEFINITION = {
  attributes: [station, week],
  measures: ["max-rpm:avg"],
  dimensions: [
    newDimension([station, newTotal("nat", "max-rpm:avg", station)]),
    newDimension([week, "measureGroup", newTotal("nat", "max-rpm:avg", week)]),
  ],
};

/** The cells alone, with each engine's own calendar. It works out no totals and does not look for stray entries. */
export function handWritten(name, zone) {
  const local =
    zone === "UTC" && name === "DuckDB"
      ? "make_timestamp(epoch_us(e.recorded_at))"
      : `e.recorded_at AT TIME zone '${zone}'`;
  const monday =
    name === "ClickHouse" ? `toMonday(e.recorded_at, '${zone}')` : `date_trunc('week', ${local})`;
  return `SELECT e.station AS station, ${monday} AS monday, avg(v.number_value) AS average
    FROM measures_values AS v JOIN measures_entries AS e ON e.id = v.entry_id
    WHERE v.dataset_id = 'max-rpm' AND e.process_id = 'spin-test' GROUP BY 1, 2`;
}

/** The averages by station and week. An ORDER BY would make PostgreSQL sort every row before it groups them. */
export function inPivotOrder(rows) {
  const cells = rows.map(([station, monday, average]) => ({ station, week: +new Date(monday), average }));
  cells.sort((a, b) => a.station.localeCompare(b.station) || a.week - b.week);
  return cells.map(({ average }) => average);
}
