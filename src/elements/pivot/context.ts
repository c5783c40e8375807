import type { MeasuresElement } from "../../ui/measures-element.js";
import type { Arrangement } from "./arrangement.js";
import type { PivotOptions } from "./config.js";
import type { Display } from "./display.js";
import type { PivotText } from "./wording.js";

/** What a pivot table is drawn from, and how the user changes it. */
export interface Context {
  host: MeasuresElement;
  arrangement: Arrangement;
  options: PivotOptions;
  display: Display;
  edit(changes: Partial<Arrangement>): void;
}

/** The same, once there is a result to show. */
export interface TableContext extends Context {
  wording: PivotText;
}
