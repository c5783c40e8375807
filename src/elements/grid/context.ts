import type { MeasuresStore } from "../../state/store.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { Layout } from "./layout.js";
import type { SummaryChoice } from "./summaries.js";

/** What the parts of the grid are given by the element. */
export interface GridContext {
  host: MeasuresElement;
  store: MeasuresStore;
  layout: Layout;
  changeLayout(changes: Partial<Layout>): void;
  /** For columns whose summary the user has not chosen. */
  defaultSummary: SummaryChoice | undefined;
}
