import { charting } from "../../ui/charting.js";
import { define } from "../../ui/define.js";
import { requestChart } from "./chart-request.js";
import { MeasuresChart } from "./chart.js";

export { MeasuresChart };
export type { ChartKey, ChartType } from "./attributes.js";

define("measures-chart", MeasuresChart);
charting.request = requestChart;

declare global {
  interface HTMLElementTagNameMap {
    "measures-chart": MeasuresChart;
  }
}
