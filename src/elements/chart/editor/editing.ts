import type { FieldIndex } from "../../../model/field-index.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import type { Figure } from "../../../ui/chart/figure.js";
import type { MeasuresElement } from "../../../ui/measures-element.js";
import type { ChartOption, ChartOptions, OptionChanges, OptionName } from "../options.js";

/** What the editor's controls show and change. */
export interface Editing {
  host: MeasuresElement;
  fields: FieldIndex;
  chart: ChartOptions;
  /** The measure on show, also where the chart names none. */
  measure: MeasureKey | undefined;
  figure: Figure | undefined;
  edit(changes: OptionChanges): void;
  /** Absent while the user has changed nothing. */
  reset?(): void;
}

/** One option, as its control sees it. */
export interface Control<Takes extends ChartOption["takes"] = ChartOption["takes"]> extends Editing {
  name: OptionName;
  option: ChartOption & { takes: Takes };
  /** Translated, as is `unset`. */
  label: string;
  unset: string;
  value: unknown;
  set(value: unknown): void;
}
