import type { Containment, ContainmentOptions, Drivers, DriversOptions } from "../../model/drivers.js";
import type { AttributeInput, DefinitionInput } from "../../model/execution/definition.js";
import type { ElementsOptions, ElementsPage } from "../../model/execution/result.js";
import type {
  BoxOptions,
  BoxPlot,
  ControlChart,
  ControlOptions,
  Histogram,
  HistogramOptions,
  Pareto,
  ParetoOptions,
  Statistics,
  StatisticsOptions,
} from "../../model/statistics.js";
import type {
  CompareOptions,
  Comparison,
  Correlations,
  CorrelationsOptions,
  GaugeOptions,
  GaugeStudy,
} from "../../model/studies.js";
import type { MeasureSummary, SummaryOptions } from "../../model/summary.js";
import type { UnitPage } from "../../model/unit-with-measures.js";
import {
  executeShared,
  executionFactory,
  type ExecutionFactory,
  type ExecutionOptions,
} from "../../state/execution-api.js";
import { attributeElements, type ExecutionResult } from "../../state/execution.js";
import { readUnits } from "../../state/read-units.js";
import { analyse } from "../../state/statistics.js";
import { MeasuresStore } from "../../state/store.js";
import { summarizeMeasures } from "../../state/summary.js";
import { ProviderAttributes } from "./attributes.js";

/** What a script can ask of a provider's data. */
export class ProviderQueries extends ProviderAttributes {
  /** @internal */
  readonly store = new MeasuresStore();

  /** A page of the filtered, sorted rows, each with its genealogy and every key's values. */
  readUnits(offset?: number, limit?: number): Promise<UnitPage> {
    return readUnits(this.store, offset, limit);
  }

  /** Checks a definition in any GoodData.UI dialect. The result has `readAll` and `readWindow`, and obeys the provider's filters. */
  execute(definition: DefinitionInput, options?: ExecutionOptions): Promise<ExecutionResult> {
    return executeShared(this.store, definition, options);
  }

  /** Starts an execution in the fluent form: `execution().forItems(items, filters).execute()`. */
  execution(): ExecutionFactory {
    return executionFactory(this.store);
  }

  /** The provider itself, whatever the id, so that `backend.workspace(id).execution()` runs as written. */
  workspace(_id?: string): this {
    return this;
  }

  /** A page of a field's distinct values, whatever the provider's filters. */
  attributeElements(field: AttributeInput, options?: ElementsOptions): Promise<ElementsPage> {
    return attributeElements(this.store, field, options);
  }

  /** A measure's mean, sigmas, capability indices and control limits, under the shared filters. */
  statistics(options: StatisticsOptions): Promise<Statistics> {
    return analyse(this.store, "summary", options);
  }

  /** The points and limits of a control chart, with the Nelson rules that each point breaks. */
  controlChart(options: ControlOptions): Promise<ControlChart> {
    return analyse(this.store, "control", options);
  }

  /** A measure's bins, with fitted normal curves and its statistics. */
  histogram(options: HistogramOptions): Promise<Histogram> {
    return analyse(this.store, "histogram", options);
  }

  /** A measure's quartiles and outliers for each value of another field. */
  boxPlot(options: BoxOptions): Promise<BoxPlot> {
    return analyse(this.store, "box", options);
  }

  /** A row for every measure, with its failures, capability and change of level. It counts first attempts by default. */
  summary(options: SummaryOptions = {}): Promise<MeasureSummary> {
    return summarizeMeasures(this.store, options);
  }

  /** Whether a measure differs between the values of a field, or before and after a date, and by how much. */
  compare(options: CompareOptions): Promise<Comparison> {
    return analyse(this.store, "compare", options);
  }

  /** Pearson's r of each pair of measures, across the genealogy. */
  correlations(options: CorrelationsOptions): Promise<Correlations> {
    return analyse(this.store, "correlations", options);
  }

  /** A crossed gauge R&R study, with units as its parts and their retests as its trials. */
  gaugeStudy(options: GaugeOptions): Promise<GaugeStudy> {
    return analyse(this.store, "gauge", options);
  }

  /** The measures that fail, most failures first. */
  pareto(options: ParetoOptions = {}): Promise<Pareto> {
    return analyse(this.store, "pareto", options);
  }

  /** What sets apart the units that fail a process or measure, across their genealogy. */
  drivers(options: DriversOptions): Promise<Drivers> {
    return analyse(this.store, "drivers", options);
  }

  /** Every top-level unit that holds a suspect lot or serial number. */
  containment(options: ContainmentOptions): Promise<Containment> {
    return analyse(this.store, "containment", options);
  }
}
