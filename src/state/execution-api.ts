// Executions as a page author starts them, from the provider or from `useMeasures`.
import type { DefinitionInput } from "../model/execution/definition.js";
import { plainCopy } from "../model/plain.js";
import { execute, type ExecutionResult } from "./execution.js";
import type { MeasuresStore } from "./store.js";

export interface ExecutionOptions {
  /** Cancels the execution and its reads, which then reject with the code `CANCELLED`. */
  signal?: AbortSignal;
  /** Leaves aside the provider's conditions, filters and search. */
  unfiltered?: boolean;
}

/** @internal */
export async function executeShared(
  store: MeasuresStore,
  definition: DefinitionInput,
  { signal, unfiltered }: ExecutionOptions = {},
): Promise<ExecutionResult> {
  const copy = plainCopy(definition);
  // The shared filters are known only once the catalog has checked them.
  await store.ready();
  return execute(store, copy, { signal, scope: unfiltered ? undefined : store.scope() });
}

/** Items may be given one by one or in lists. */
type Items = (object | string | readonly (object | string)[])[];

/** A definition that is being built. Each `with` method gives a new one, so a common start can be shared. */
export class PreparedExecution {
  readonly #run: (definition: object, options?: ExecutionOptions) => Promise<ExecutionResult>;

  /** @internal */
  constructor(
    readonly definition: object,
    run: (definition: object, options?: ExecutionOptions) => Promise<ExecutionResult>,
  ) {
    this.#run = run;
  }

  withSorting(...sortBy: Items): PreparedExecution {
    return new PreparedExecution({ ...this.definition, sortBy: sortBy.flat() }, this.#run);
  }

  withDimensions(...dimensions: Items): PreparedExecution {
    return new PreparedExecution({ ...this.definition, dimensions: dimensions.flat() }, this.#run);
  }

  withSignal(signal: AbortSignal): PreparedExecution {
    return new PreparedExecution(this.definition, (given, options) =>
      this.#run(given, { signal, ...options }),
    );
  }

  execute(options?: ExecutionOptions): Promise<ExecutionResult> {
    return this.#run(this.definition, options);
  }
}

export interface ExecutionFactory {
  forItems(
    items: readonly (object | string)[],
    filters?: readonly (object | null | undefined)[],
  ): PreparedExecution;
  forBuckets(buckets: readonly object[], filters?: readonly (object | null | undefined)[]): PreparedExecution;
  forDefinition(definition: DefinitionInput): PreparedExecution;
}

/** @internal */
export function executionFactory(store: MeasuresStore): ExecutionFactory {
  const forDefinition = (definition: object): PreparedExecution =>
    new PreparedExecution(definition, (given, options) => executeShared(store, given, options));
  return {
    forDefinition,
    forItems: (items, filters) => forDefinition({ items, filters }),
    forBuckets: (buckets, filters) => forDefinition({ buckets, filters }),
  };
}
