import { dataFaults } from "../engine/data-faults.js";
import { fieldElements } from "../engine/execution/elements.js";
import { exportQueries } from "../engine/export/queries.js";
import { historyQueries } from "../engine/history/queries.js";
import { unitQueries } from "../engine/units/queries.js";
import { readUnits } from "../engine/units/read-units.js";
import type { Settings } from "../model/settings.js";
import type { RequestContext } from "./session.js";

/** The requests that every worker answers. The others are in `parts.ts`. */
export const handlers = {
  settings: ({ session }: RequestContext, settings: Settings): void => session.setSettings(settings),
  "data.faults": dataFaults,
  "units.read": readUnits,
  // Only an endpoint has a first page to show early.
  "units.preview": (): null => null,
  ...unitQueries,
  ...historyQueries,
  "execution.elements": fieldElements,
  ...exportQueries,
};
