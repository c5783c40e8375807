// Arquero on columns, with each row's week worked out beforehand.
import { op, table } from "arquero";
import { measure, operatorName, operators, stations, times, weekName } from "../table.js";
import { meansOf, timed } from "./timing.js";

let tests;

export function openMeans(rows) {
  const weeks = new Map();
  // Equal names share one string, which is the quickest to compare.
  const shared = (name) => weeks.get(name) ?? weeks.set(name, name).get(name);
  const week = Array.from(times(rows), (time) => shared(weekName(time)));
  tests = table({ station: stations(rows), week, operator: operators(rows), value: measure(rows, 0) });
}

export async function mean(run) {
  const { result, ...timing } = await timed(() =>
    tests
      .params({ left: operatorName(run) })
      .filter("(row, $) => row.operator !== $.left")
      .groupby("station", "week")
      .rollup({ mean: op.mean("value") })
      .objects(),
  );
  return { ...timing, answer: meansOf(result.map(Object.values)) };
}
