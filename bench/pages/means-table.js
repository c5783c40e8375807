import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { testsOf } from "../shapes.js";
import { measure, operators, stations, weekName } from "../table.js";

/** The columns that the means need. */
export function meansColumns({ rows, shape }) {
  const { unit, time } = testsOf(rows, shape);
  const weeks = new Map();
  // Equal names share one string, which is the quickest to compare.
  const shared = (name) => weeks.get(name) ?? weeks.set(name, name).get(name);
  const week = Array.from(time, (instant) => shared(weekName(instant)));
  return { unit, station: stations(rows), week, operator: operators(rows), value: measure(rows, 0) };
}

/** Text is dictionary-coded. */
export const asArrow = (columns) => tableToIPC(tableFromArrays(columns), { format: "stream" });
