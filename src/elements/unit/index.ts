import { define } from "../../ui/define.js";
import { MeasuresUnit } from "./unit.js";

export { MeasuresUnit };

define("measures-unit", MeasuresUnit);

declare global {
  interface HTMLElementTagNameMap {
    "measures-unit": MeasuresUnit;
  }
}
