import type { Statistics, StatisticsOptions } from "../../model/statistics.js";
import { containment, exportContainment } from "../drivers/containment.js";
import { drivers } from "../drivers/drivers.js";
import { traitHolders } from "../drivers/holders.js";
import type { QueryContext } from "../query.js";
import { boxPlot } from "./box.js";
import { controlChart, watchedChart } from "./control.js";
import { histogram } from "./histogram.js";
import type { Scoped } from "./options.js";
import { pareto } from "./pareto.js";
import { probabilityPlot } from "./probability.js";
import { summarize } from "./summary.js";

export const statisticsQueries = {
  "statistics.summary": ({ plant }: QueryContext, options: Scoped<StatisticsOptions>): Statistics =>
    summarize(plant, options).statistics,
  "statistics.control": controlChart,
  "statistics.watch": watchedChart,
  "statistics.histogram": histogram,
  "statistics.probability": probabilityPlot,
  "statistics.box": boxPlot,
  "statistics.pareto": pareto,
  "statistics.drivers": drivers,
  "statistics.traitHolders": traitHolders,
  "statistics.containment": containment,
  "export.containment": exportContainment,
};
