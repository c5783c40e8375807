import type { DefinitionInput } from "../../model/execution/definition.js";
import type {
  ElementsOptions,
  ElementsPage,
  ExecutionDescription,
  ResultWindow,
} from "../../model/execution/result.js";
import type { Scope } from "../../model/scope.js";
import type { QueryContext } from "../query.js";

export interface ExecutionRequest {
  definition: DefinitionInput;
  /** Without one, nothing but the definition narrows the data. */
  scope?: Scope;
  /** The instant from which relative dates count. */
  now: number;
}

/** Without `offset` and `size`, the whole result. */
export interface WindowRequest extends ExecutionRequest {
  offset?: number[];
  size?: number[];
}

export interface ElementsRequest extends ElementsOptions {
  field: string | object;
  scope?: Scope;
  now: number;
}

function notYet(): never {
  throw new Error("Executions are not computed yet.");
}

export const executionQueries = {
  "execution.describe": (_context: QueryContext, _request: ExecutionRequest): ExecutionDescription =>
    notYet(),
  "execution.read": (_context: QueryContext, _request: WindowRequest): ResultWindow => notYet(),
  "execution.elements": (_context: QueryContext, _request: ElementsRequest): ElementsPage => notYet(),
};
