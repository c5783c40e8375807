import { define } from "../../ui/define.js";
import "../chart/index.js";
import { MeasuresSummary } from "./summary.js";

export { MeasuresSummary };

define("measures-summary", MeasuresSummary);

declare global {
  interface HTMLElementTagNameMap {
    "measures-summary": MeasuresSummary;
  }
}
