import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { measure, operators, stations, times, weekName } from "../table.js";

/** The columns that the means need, as Arrow with dictionary-coded text. */
export function meansTable(rows) {
  const week = Array.from(times(rows), weekName);
  const columns = { station: stations(rows), week, operator: operators(rows), value: measure(rows, 0) };
  return tableToIPC(tableFromArrays(columns), { format: "stream" });
}
