import type { MeasureKey } from "../../model/measure-key.js";
import type { QueryContext } from "../query.js";
import type { ColumnStyle } from "../units/describe.js";
import { aggregates } from "./aggregates.js";
import { points } from "./points.js";
import { styleOf } from "./style.js";

export const chartQueries = {
  "chart.points": points,
  "chart.aggregates": aggregates,
  "chart.style": ({ plant }: QueryContext, key: MeasureKey): ColumnStyle => styleOf(plant, key),
};
