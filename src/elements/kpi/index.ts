import { define } from "../../ui/define.js";
import { MeasuresKpi } from "./kpi.js";

export { MeasuresKpi };

define("measures-kpi", MeasuresKpi);

declare global {
  interface HTMLElementTagNameMap {
    "measures-kpi": MeasuresKpi;
  }
}
