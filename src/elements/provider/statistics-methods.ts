import type { Containment, ContainmentOptions, Drivers, DriversOptions } from "../../model/drivers.js";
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
import { analyse } from "../../state/statistics.js";
import type { MeasuresStore } from "../../state/store.js";
import { FlatAttributes } from "./flat-attributes.js";

/** The provider's methods for process control and for finding causes. */
export abstract class StatisticsMethods extends FlatAttributes {
  /** @internal */
  abstract readonly store: MeasuresStore;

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
