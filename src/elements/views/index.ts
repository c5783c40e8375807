import { define } from "../../ui/define.js";
import { MeasuresViews } from "./views.js";

export { MeasuresViews };

define("measures-views", MeasuresViews);

declare global {
  interface HTMLElementTagNameMap {
    "measures-views": MeasuresViews;
  }
}
