// A station's export of the seeded table: a serial number, a time, a station and a result, and then measures.
import { measure, serials, stations, times, UPPER_LIMIT } from "./table.js";

export const CSV_FIELDS = { identifier: "serial", timestamp: "time", station: "station", result: "result" };

const measureCount = (columns) => columns - Object.keys(CSV_FIELDS).length;
export const lastMeasure = (columns) => `m${measureCount(columns) - 1}`;

/** What every contender must find in the last column, which shows that it has read them all. */
export const lastTotal = (rows, columns) =>
  measure(rows, measureCount(columns) - 1).reduce((sum, value) => sum + value);

export function csvFile(rows, columns) {
  const measures = Array.from({ length: measureCount(columns) }, (_, index) => measure(rows, index));
  const [tested, station] = [times(rows), stations(rows)];
  const headings = [...Object.values(CSV_FIELDS), ...measures.map((_, index) => `m${index}`)];
  const lines = serials(rows).map((serial, row) => {
    const time = new Date(tested[row]).toISOString().slice(0, 19).replace("T", " ");
    const result = measures[0][row] > UPPER_LIMIT ? "FAIL" : "PASS";
    return [serial, time, station[row], result, ...measures.map((values) => values[row])].join();
  });
  return new File([`${headings.join()}\n${lines.join("\n")}\n`], "tests.csv");
}
