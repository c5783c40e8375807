import { define } from "../../ui/define.js";
import { MeasuresChart } from "./chart.js";

export { MeasuresChart };
export type { ChartKey, ChartType } from "./attributes.js";

define("measures-chart", MeasuresChart);

declare global {
  interface HTMLElementTagNameMap {
    "measures-chart": MeasuresChart;
  }
}
