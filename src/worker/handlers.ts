import { chartQueries } from "../engine/charts/queries.js";
import { dataFaults } from "../engine/data-faults.js";
import { fieldElements } from "../engine/execution/elements.js";
import { executionQueries } from "../engine/execution/queries.js";
import { exportQueries } from "../engine/export/queries.js";
import { previewFormula } from "../engine/formula/queries.js";
import { historyQueries } from "../engine/history/queries.js";
import { statisticsQueries } from "../engine/statistics/queries.js";
import { previewTrial } from "../engine/trial/preview.js";
import { summaryQueries } from "../engine/summary/queries.js";
import { studyQueries } from "../engine/studies/queries.js";
import { unitQueries } from "../engine/units/queries.js";
import { readUnits } from "../engine/units/read-units.js";
import type { Overlay } from "../model/overlay.js";
import type { Settings } from "../model/settings.js";
import { endpointHandlers } from "./endpoint-handlers.js";
import { flatHandlers } from "./flat-handlers.js";
import type { RequestContext } from "./session.js";

/** Every request that the engine answers. The types of both ends of the contract follow from this table. */
export const handlers = {
  settings: ({ session }: RequestContext, settings: Settings): void => session.setSettings(settings),
  overlay: ({ session }: RequestContext, overlay: Overlay): void => session.setOverlay(overlay),
  "data.faults": dataFaults,
  "formula.preview": previewFormula,
  "trial.preview": previewTrial,
  "units.read": readUnits,
  ...unitQueries,
  ...historyQueries,
  "execution.elements": fieldElements,
  ...executionQueries,
  ...chartQueries,
  ...statisticsQueries,
  ...studyQueries,
  ...summaryQueries,
  ...exportQueries,
  ...endpointHandlers,
  ...flatHandlers,
};
