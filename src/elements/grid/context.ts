import type { FieldIndex } from "../../model/field-index.js";
import type { MeasuresStore } from "../../state/store.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { Layout } from "./layout.js";
import type { SummaryChoice } from "./summaries.js";

/** What the element hands to the code that draws the grid. */
export interface GridContext {
  host: MeasuresElement;
  store: MeasuresStore;
  /** The table has those of its rows, which may name a column that new data lacks. */
  fields: FieldIndex;
  layout: Layout;
  changeLayout(changes: Partial<Layout>): void;
  /** For columns whose summary the user has not chosen. */
  defaultSummary: SummaryChoice | undefined;
}
