import { define } from "../../ui/define.js";
import "../chart/index.js";
import "../kpi/index.js";
import "../pivot/index.js";
import { MeasuresVisualization } from "./visualization.js";

export { MeasuresVisualization };

define("measures-visualization", MeasuresVisualization);

declare global {
  interface HTMLElementTagNameMap {
    "measures-visualization": MeasuresVisualization;
  }
}
