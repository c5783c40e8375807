import { define } from "../../ui/define.js";
import { MeasuresPivot } from "./pivot.js";

export { MeasuresPivot };
export type { Arrangement as PivotArrangement } from "./arrangement.js";
export type { ColumnSizing, PivotConfig, PivotMenu } from "./config.js";
export type { PivotExportOptions } from "./export.js";
export {
  attributeColumnWidthItem,
  measureColumnWidthItem,
  newAttributeColumnLocator,
  newWidthForAllColumnsForMeasure,
  newWidthForAllMeasureColumns,
  newWidthForAttributeColumn,
  newWidthForSelectedColumns,
  type ColumnWidthItem,
} from "./width-items.js";

define("measures-pivot", MeasuresPivot);

declare global {
  interface HTMLElementTagNameMap {
    "measures-pivot": MeasuresPivot;
  }
}
