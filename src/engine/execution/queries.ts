import type { ExecutionDescription, ResultWindow } from "../../model/execution/result.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { aggregate } from "./aggregate.js";
import { computeExecution, describeExecution, type ElementsRequest } from "./execute.js";
import type { ExecutionRequest } from "./plan.js";
import { runSync } from "./seam.js";
import { readWindow, type ResultLayout } from "./window.js";

export type { ElementsRequest, ExecutionRequest };

/** Without `offset` and `size`, the whole result. */
export interface WindowRequest extends ExecutionRequest {
  offset?: number[];
  size?: number[];
}

/** Kept, so that scrolling reads windows of a result that is computed once. */
export function layoutOf(plant: Plant, { definition, scope, now, notes }: ExecutionRequest): ResultLayout {
  return plant.recent(["execution", definition, scope, now, notes], () =>
    runSync(computeExecution(plant, { definition, scope, now, notes }), (requests) =>
      aggregate(plant, requests, scope),
    ),
  );
}

export const executionQueries = {
  "execution.describe": ({ plant }: QueryContext, request: ExecutionRequest): ExecutionDescription =>
    describeExecution(plant, request),
  "execution.read": ({ plant }: QueryContext, request: WindowRequest): ResultWindow =>
    readWindow(layoutOf(plant, request), request.offset, request.size),
};
