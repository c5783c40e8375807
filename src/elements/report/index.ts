import { define } from "../../ui/define.js";
import { MeasuresReport } from "./report.js";

export { MeasuresReport };

define("measures-report", MeasuresReport);

declare global {
  interface HTMLElementTagNameMap {
    "measures-report": MeasuresReport;
  }
}
