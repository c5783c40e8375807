// The whole of an execution above the seam. Whoever runs these computations answers their requests.
import { measureDescriptors, type ExecutionDescription } from "../../model/execution/result.js";
import { Axis } from "./axis.js";
import { ResultCells } from "./cells.js";
import { describePlan } from "./describe.js";
import { computeFacts } from "./facts.js";
import { outlineResult } from "./outline.js";
import { planExecution, type ExecutionRequest } from "./plan.js";
import type { Computation, Schema } from "./seam.js";
import type { ResultLayout } from "./window.js";

export { computeElements, type ElementsRequest } from "./elements.js";
export { readWindow, type ResultLayout } from "./window.js";

/** Checks a definition and says what its result will hold, without reading any data. */
export function describeExecution(schema: Schema, request: ExecutionRequest): ExecutionDescription {
  return describePlan(planExecution(schema, request));
}

export function* computeExecution(schema: Schema, request: ExecutionRequest): Computation<ResultLayout> {
  const plan = planExecution(schema, request);
  const cells = new ResultCells(plan, yield* computeFacts(plan));
  const measureNames = measureDescriptors(describePlan(plan)).map(
    ({ measureHeaderItem }) => measureHeaderItem.name,
  );
  const axes = [new Axis(cells, 0), new Axis(cells, 1)];
  return { cells, axes, measureNames, outline: outlineResult(cells, axes) };
}
