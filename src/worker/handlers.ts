import { chartQueries } from "../engine/charts/queries.js";
import { dataFaults } from "../engine/data-faults.js";
import { executionQueries } from "../engine/execution/queries.js";
import { exportQueries } from "../engine/export/queries.js";
import { historyQueries } from "../engine/history/queries.js";
import { statisticsQueries } from "../engine/statistics/queries.js";
import { unitQueries } from "../engine/units/queries.js";
import { readUnits } from "../engine/units/read-units.js";
import type { Settings } from "../model/settings.js";
import { endpointHandlers } from "./endpoint-handlers.js";
import { flatHandlers } from "./flat-handlers.js";
import type { RequestContext } from "./session.js";

/** Every request that the worker answers. The message contract's types are derived from this table. */
export const handlers = {
  settings: ({ session }: RequestContext, settings: Settings): void => session.setSettings(settings),
  ...endpointHandlers,
  ...flatHandlers,
  "data.faults": dataFaults,
  "units.read": readUnits,
  ...unitQueries,
  ...historyQueries,
  ...executionQueries,
  ...chartQueries,
  ...statisticsQueries,
  ...exportQueries,
};
