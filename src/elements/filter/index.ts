import { define } from "../../ui/define.js";
import { MeasuresFilter } from "./filter.js";

export { MeasuresFilter };

define("measures-filter", MeasuresFilter);

declare global {
  interface HTMLElementTagNameMap {
    "measures-filter": MeasuresFilter;
  }
}
