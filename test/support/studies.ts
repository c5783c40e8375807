import { studyQueries } from "../../src/engine/studies/queries.js";
import { contextOf, scopeOf } from "./plant.js";

/** The provider's studies on a plant, with its first component as the rows. */
export function studiesOf(plant, scope = {}) {
  const ask = (name) => async (options) =>
    studyQueries[name](contextOf(plant), {
      scope: scopeOf(plant.catalog.components[0].id, scope),
      ...options,
    });
  return {
    compare: ask("statistics.compare"),
    correlations: ask("statistics.correlations"),
    gaugeStudy: ask("statistics.gauge"),
    map: ask("chart.map"),
  };
}
