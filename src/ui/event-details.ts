import type { UnitRef } from "../model/cell.js";
import type { Driver } from "../model/drivers.js";
import type { ErrorCode, MeasuresError } from "../model/errors.js";
import type { FieldFilter } from "../model/execution/definition.js";
import type { DrillEvent } from "../model/execution/drill.js";
import type { MeasureKey } from "../model/measure-key.js";
import type { ControlSignal } from "../model/statistics.js";
import type { Shift } from "../model/summary.js";
import type { View } from "../state/view.js";

export interface ChangeDetail {
  /** Which members of the state changed, such as `keys` or `sortBy`. */
  changed: string[];
  view: View;
}

export interface LoadingDetail {
  isLoading: boolean;
}

export interface ErrorDetail {
  error: MeasuresError;
  code: ErrorCode;
  message: string;
}

export interface UnitSelectDetail {
  unit: UnitRef;
  /** For a chart's point, the parts that its values were recorded on. */
  members?: UnitRef[];
}

export interface KeySelectDetail {
  key: MeasureKey;
}

export interface FilterSelectDetail {
  field: string;
  filter: FieldFilter;
  /** The same as `field`. */
  id: string;
  /** The values that were ticked, or else those that were unticked. A time field has neither. */
  in?: string[];
  notIn?: string[];
}

export interface FindingDrillDetail {
  finding: Driver;
}

export interface OpenDetail {
  key: MeasureKey;
  /** Set where the user asked to see this shift over time. */
  shift?: Shift;
  /** With a shift, the options of a chart that shows it, for the chart's `edit`. */
  options?: { type: "control"; stages: string | null };
}

export interface ExportReadyDetail {
  /** Takes the options of the element's `export`. The page revokes the URL when it is done with it. */
  exportFunction(options?: object): Promise<{ uri: string; objectUrl: string; fileName: string }>;
}

export interface ChartRequestDetail {
  key: MeasureKey;
  /** The chart that suits the key, ready to be given to a chart's `edit`. */
  options: object;
}

export interface GridResizeDetail {
  key: MeasureKey;
  width: number | "auto";
}

export interface PivotResizeDetail {
  /** Ready to be given back as `columnSizing.columnWidths`. */
  columnWidths: object[];
}

/** One of several details. Any of their properties may be read, and is undefined on the others. */
type OneOf<
  Detail,
  Names extends PropertyKey = Detail extends unknown ? keyof Detail : never,
> = Detail extends unknown ? Detail & Partial<Record<Exclude<Names, keyof Detail>, undefined>> : never;

/** The events as any ancestor hears them, whichever element sent them. */
export interface MeasuresEventMap {
  "measures-change": CustomEvent<ChangeDetail>;
  "measures-loading": CustomEvent<LoadingDetail>;
  "measures-error": CustomEvent<ErrorDetail>;
  "measures-select": CustomEvent<OneOf<UnitSelectDetail | KeySelectDetail | FilterSelectDetail>>;
  "measures-drill": CustomEvent<OneOf<DrillEvent | FindingDrillDetail>>;
  "measures-signal": CustomEvent<ControlSignal>;
  "measures-open": CustomEvent<OpenDetail>;
  "measures-export-ready": CustomEvent<ExportReadyDetail>;
  "measures-chart-request": CustomEvent<ChartRequestDetail>;
  "measures-column-resize": CustomEvent<OneOf<GridResizeDetail | PivotResizeDetail>>;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges into the DOM's own map
  interface GlobalEventHandlersEventMap extends MeasuresEventMap {}
}
