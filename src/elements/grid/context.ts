import type { MeasuresStore } from "../../state/store.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { Layout } from "./layout.js";
import type { SummaryChoice } from "./summaries.js";

/** What the element hands to the code that draws the grid. */
export interface GridContext {
  host: MeasuresElement;
  store: MeasuresStore;
  layout: Layout;
  changeLayout(changes: Partial<Layout>): void;
  /** For columns whose summary the user has not chosen. */
  defaultSummary: SummaryChoice | undefined;
}
