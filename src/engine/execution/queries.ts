import type { ExecutionDescription, ResultWindow } from "../../model/execution/result.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { aggregateOne } from "./aggregate.js";
import { computeExecution, describeExecution, type ElementsRequest } from "./execute.js";
import type { ExecutionRequest } from "./plan.js";
import type { Aggregated } from "./seam.js";
import { requireSources } from "./slices.js";
import { readWindow, type ResultLayout } from "./window.js";

export type { ElementsRequest, ExecutionRequest };

/** Without `offset` and `size`, the whole result. */
export interface WindowRequest extends ExecutionRequest {
  offset?: number[];
  size?: number[];
}

/** One step for each aggregate. */
function* layoutSteps(plant: Plant, request: ExecutionRequest): Generator<void, ResultLayout> {
  const work = computeExecution(plant, request);
  for (let step = work.next([]); ;) {
    if (step.done) return step.value;
    requireSources(plant, step.value, request.scope);
    const answers: Aggregated[] = [];
    for (const asked of step.value) {
      if (answers.length) yield;
      answers.push(aggregateOne(plant, asked, request.scope));
    }
    step = work.next(answers);
  }
}

/** The result is kept, so that scrolling reads windows of one that is computed once. */
async function read(
  { plant, pause }: QueryContext,
  { offset, size, ...request }: WindowRequest,
): Promise<ResultWindow> {
  const { definition, scope, now, notes, outline } = request;
  const name = ["execution", definition, scope, now, notes, outline];
  return readWindow(await plant.recentInSteps(name, () => layoutSteps(plant, request), pause), offset, size);
}

export const executionQueries = {
  "execution.describe": ({ plant }: QueryContext, request: ExecutionRequest): ExecutionDescription =>
    describeExecution(plant, request),
  "execution.read": read,
};
