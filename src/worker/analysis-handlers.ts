import { chartQueries } from "../engine/charts/queries.js";
import { executionQueries } from "../engine/execution/queries.js";
import { statisticsQueries } from "../engine/statistics/queries.js";

/** The requests that a grid never makes. */
export const analysisHandlers = { ...executionQueries, ...chartQueries, ...statisticsQueries };
