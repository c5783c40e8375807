// Arquero on columns, with each row's week worked out beforehand.
import { op, table } from "arquero";
import { operatorName } from "../table.js";
import { meansColumns } from "./means-table.js";
import { meansOf, timed } from "./timing.js";

let tests;

export const openMeans = (shape) => void (tests = table(meansColumns(shape)));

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
