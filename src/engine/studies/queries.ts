import { compare } from "./compare.js";
import { correlations } from "./correlations.js";
import { gaugeOrRefusal, gaugeStudy } from "./gauge.js";
import { cellMap } from "./map.js";

export const studyQueries = {
  "statistics.compare": compare,
  "statistics.correlations": correlations,
  "statistics.gauge": gaugeStudy,
  "chart.gauge": gaugeOrRefusal,
  "chart.map": cellMap,
};
