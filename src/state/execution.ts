import type { ExecutionRequest } from "../engine/execution/queries.js";
import { clockTick } from "../model/execution/clock.js";
import type { AttributeInput, DefinitionInput, ExecutionDefinition } from "../model/execution/definition.js";
import type { Outline } from "../model/execution/outline.js";
import type {
  DataView,
  DimensionDescriptor,
  ElementsOptions,
  ElementsPage,
  ExecutionDescription,
} from "../model/execution/result.js";
import { plainCopy } from "../model/plain.js";
import type { Scope } from "../model/scope.js";
import type { MeasuresStore } from "./store.js";

/** @internal */
export interface ExecuteOptions {
  /** The shared state to obey, from `store.scope()`. */
  scope?: Scope;
  /** Cancels the execution, and the reads that have no signal of their own. */
  signal?: AbortSignal;
  /** Its windows also say why figures are missing, and carry the warnings of capability indices. */
  notes?: boolean;
  outline?: Outline;
}

/** A checked execution. Its data is loaded and computed by the first read, and kept for the next. */
export class ExecutionResult implements ExecutionDescription {
  readonly definition: ExecutionDefinition;
  readonly dimensions: DimensionDescriptor[];
  readonly #read: (window: object, signal?: AbortSignal) => Promise<DataView>;

  /** @internal */
  constructor(
    store: MeasuresStore,
    request: ExecutionRequest,
    result: ExecutionDescription,
    signal?: AbortSignal,
  ) {
    const { definition } = result;
    this.definition = definition;
    this.dimensions = result.dimensions;
    this.#read = async (window, readSignal = signal) => ({
      ...(await store.query("execution.read", { ...request, definition, ...window }, { signal: readSignal })),
      definition,
      result,
    });
  }

  readAll(signal?: AbortSignal): Promise<DataView> {
    return this.#read({}, signal);
  }

  /** `offset` and `size` have a number for each dimension. */
  readWindow(offset: number[], size: number[], signal?: AbortSignal): Promise<DataView> {
    return this.#read(plainCopy({ offset, size }), signal);
  }
}

/** @internal */
export async function execute(
  store: MeasuresStore,
  definition: DefinitionInput,
  { scope, signal, notes, outline }: ExecuteOptions = {},
): Promise<ExecutionResult> {
  const copy = plainCopy(definition);
  const request = {
    definition: copy,
    scope,
    now: clockTick([copy, scope]),
    ...(notes && { notes }),
    ...(outline && { outline }),
  };
  const description = await store.query("execution.describe", request, { signal });
  return new ExecutionResult(store, request, description, signal);
}

/** @internal A page of a field's distinct values, in its order. */
export async function attributeElements(
  store: MeasuresStore,
  field: AttributeInput,
  { scope, signal, ...options }: ElementsOptions & ExecuteOptions = {},
): Promise<ElementsPage> {
  return store.query(
    "execution.elements",
    { ...plainCopy({ ...options, field }), scope, now: clockTick([options.filters, scope]) },
    { signal },
  );
}
