import { define } from "../../ui/define.js";
import "../chart/index.js";
import "../drivers/index.js";
import "../filter/index.js";
import "../grid/index.js";
import "../pivot/index.js";
import "../summary/index.js";
import "../unit/index.js";
import "../views/index.js";
import { MeasuresExplorer } from "./explorer.js";

export { MeasuresExplorer };

define("measures-explorer", MeasuresExplorer);

declare global {
  interface HTMLElementTagNameMap {
    "measures-explorer": MeasuresExplorer;
  }
}
