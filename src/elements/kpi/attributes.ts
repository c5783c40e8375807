import { property } from "lit/decorators.js";
import type { MeasureInput } from "../../model/execution/definition.js";
import type { DrillableItem } from "../../model/execution/drill.js";
import type { FilterInput } from "../../model/execution/filters.js";
import type { Separators } from "../../model/format.js";
import type { ListInput } from "../../model/plain.js";
import { MeasuresElement } from "../../ui/measures-element.js";

/** What a page can set on a KPI. */
export class KpiAttributes extends MeasuresElement {
  /** The figure to show, such as `spin-test.first_pass_yield` or `max-rpm:avg`. */
  @property() measure?: MeasureInput;

  /** A second figure, such as a target, to compare the first with. It may be derived from the first. */
  @property({ attribute: "secondary-measure" }) secondaryMeasure?: MeasureInput;

  /** Compares the figure with itself in the `previous-period` or the `previous-year`. It needs `period` or a date filter. */
  @property() compare?: "previous-period" | "previous-year";

  /** Narrows the figure to the current `day`, `week`, `month`, `quarter` or `year`, or to the latest few, as `30 days`. */
  @property() period?: string;

  /** The time for `period` and `compare`. The default is that of the narrowest date filter, else the time of the measure's records. */
  @property({ attribute: "date-field" }) dateField?: string;

  /** Which way is good news: `higher`, `lower` or `neither`. Yields, rates and capability indices know their own. */
  @property() better?: "higher" | "lower" | "neither";

  /** A number format such as `#,##0.0`, in place of the measure's. */
  @property() format?: string;

  /** `{ thousand, decimal }` for the numbers. The default is the locale's. */
  @property() separators?: Separators | string;

  /** Replaces the measure's name. */
  @property() heading?: string;

  /** Execution filters for this figure alone, on top of the provider's. */
  @property() filters?: ListInput<FilterInput>;

  /** The measures or predicates whose figures send `measures-drill`. */
  @property({ attribute: "drillable-items" }) drillableItems?: ListInput<DrillableItem>;
}
