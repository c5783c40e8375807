import { analysisHandlers } from "./analysis-handlers.js";
import { endpointHandlers } from "./endpoint-handlers.js";
import { flatHandlers } from "./flat-handlers.js";

/** Each has a `<part>-handlers.ts`. An app that is built from the ES modules loads only those that it needs. */
export type Part = "analysis" | "endpoint" | "flat";

export const allParts = { ...analysisHandlers, ...endpointHandlers, ...flatHandlers };
