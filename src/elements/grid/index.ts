import { define } from "../../ui/define.js";
import { MeasuresGrid } from "./grid.js";

export { MeasuresGrid };
export type { TableExportOptions } from "../../ui/exporter.js";
export type { CellRenderer, CellRenderers, GridCell } from "./host-cells.js";

define("measures-grid", MeasuresGrid);

declare global {
  interface HTMLElementTagNameMap {
    "measures-grid": MeasuresGrid;
  }
}
