import { define } from "../../ui/define.js";
import { MeasuresGrid } from "./grid.js";

export { MeasuresGrid };
export type { GridExportOptions } from "./export.js";
export type { CellRenderer, GridCell } from "./host-cells.js";

define("measures-grid", MeasuresGrid);

declare global {
  interface HTMLElementTagNameMap {
    "measures-grid": MeasuresGrid;
  }
}
