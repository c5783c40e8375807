import type { ReactiveControllerHost } from "lit";
import type { Catalog } from "../model/catalog.js";
import type {
  FilterByInput,
  MeasureFilterCondition,
  MeasureSortCondition,
  SortConditionInput,
} from "../model/conditions.js";
import { badRequest, type MeasuresError } from "../model/errors.js";
import type { AttributeInput, DefinitionInput } from "../model/execution/definition.js";
import type { ElementsOptions, ElementsPage } from "../model/execution/result.js";
import type { FilterInput } from "../model/execution/filters.js";
import type { KeyOptions } from "../model/keys.js";
import type { KeyInput, MeasureKey } from "../model/measure-key.js";
import type { MeasureSummary, SummaryOptions } from "../model/summary.js";
import type { UnitPage } from "../model/unit-with-measures.js";
import { addKey, chosen, removeKey, setFilterBy, setFilters, setGroupBy, setSortBy } from "./actions.js";
import { StoreController, type StoreHost } from "./context.js";
import {
  executeShared,
  executionFactory,
  type ExecutionFactory,
  type ExecutionOptions,
} from "./execution-api.js";
import { attributeElements, type ExecutionResult } from "./execution.js";
import { readUnits } from "./read-units.js";
import type { MeasuresState } from "./state.js";
import { analyser } from "./statistics.js";
import type { MeasuresStore } from "./store.js";
import { summarizeMeasures } from "./summary.js";
import { getView, setView, type View } from "./view.js";

/** Lends a controller's life cycle to an element that has none: it counts as connected until `disconnect`. */
function plainHost(element: HTMLElement): ReactiveControllerHost {
  return {
    addController() {},
    removeController() {},
    requestUpdate() {},
    updateComplete: Promise.resolve(element.isConnected),
  };
}

/** A provider's state and actions. The actions are bound, so they can be taken apart from the object. */
export class MeasuresHandle {
  private readonly link: StoreController;
  private readonly listeners = new Set<() => void>();

  /** @internal */
  constructor(host: HTMLElement | StoreHost) {
    const changed = (): void => this.listeners.forEach((listener) => listener());
    this.link = new StoreController(host, "addController" in host ? host : plainHost(host), changed);
    if (!("addController" in host)) this.link.hostConnected();
  }

  get status(): MeasuresState["status"] {
    return this.state?.status ?? "empty";
  }
  get error(): MeasuresError | null {
    return this.state?.error ?? this.state?.blocker ?? null;
  }
  get catalog(): Catalog | null {
    return this.state?.fields?.catalog ?? null;
  }
  get componentId(): string | undefined {
    return this.state?.componentId || undefined;
  }
  get selectedMeasureKeys(): MeasureKey[] {
    return chosen(this.link.find(), "keys");
  }
  get filterBy(): MeasureFilterCondition[] {
    return chosen(this.link.find(), "filterBy");
  }
  get sortBy(): MeasureSortCondition[] {
    return chosen(this.link.find(), "sortBy");
  }
  get groupBy(): MeasureKey[] {
    return chosen(this.link.find(), "groupBy");
  }
  get filters(): FilterInput[] {
    return chosen(this.link.find(), "filters");
  }

  readonly handleAddSelectedKey = (key: KeyInput | KeyOptions): void => addKey(this.store, key);
  readonly handleRemoveSelectedKey = (key: KeyInput | KeyOptions): void => removeKey(this.store, key);
  readonly setFilterBy = (list: readonly FilterByInput[]): void => setFilterBy(this.store, list);
  readonly setSortBy = (list: readonly SortConditionInput[]): void => setSortBy(this.store, list);
  readonly setGroupBy = (list: readonly (KeyInput | KeyOptions)[]): void => setGroupBy(this.store, list);
  readonly setFilters = (list: readonly FilterInput[]): void => setFilters(this.store, list);
  readonly settled = (): Promise<void> => this.store.pending.settled();
  readonly readUnits = (offset?: number, limit?: number): Promise<UnitPage> =>
    readUnits(this.store, offset, limit);
  readonly execute = (definition: DefinitionInput, options?: ExecutionOptions): Promise<ExecutionResult> =>
    executeShared(this.store, definition, options);
  readonly execution = (): ExecutionFactory => executionFactory(this.store);
  readonly attributeElements = (field: AttributeInput, options?: ElementsOptions): Promise<ElementsPage> =>
    attributeElements(this.store, field, options);
  readonly statistics = analyser("summary", () => this.store);
  readonly summary = (options?: SummaryOptions): Promise<MeasureSummary> =>
    summarizeMeasures(this.store, options);
  readonly controlChart = analyser("control", () => this.store);
  readonly histogram = analyser("histogram", () => this.store);
  readonly boxPlot = analyser("box", () => this.store);
  readonly pareto = analyser("pareto", () => this.store);
  readonly drivers = analyser("drivers", () => this.store);
  readonly containment = analyser("containment", () => this.store);
  readonly getView = (): View => getView(this.store);
  readonly setView = (view: View | string): void => setView(this.store, view);
  readonly refresh = (): Promise<void> => this.store.refresh();
  readonly clearCache = (): Promise<void> => this.store.clearCache();

  /** Calls `listener` after every change of state, until the returned function is called. */
  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  /** Lets go of the provider. A Lit element does so by itself when it leaves the page. */
  readonly disconnect = (): void => this.link.hostDisconnected();

  private get state(): MeasuresState | undefined {
    return this.link.find()?.state;
  }

  private get store(): MeasuresStore {
    const store = this.link.find();
    if (store) return store;
    throw badRequest('useMeasures needs an element inside a <measures-provider>, or one with provider="id".');
  }
}

/** Gives any element the state and actions of its provider. A Lit element is rendered again on each change. */
export function useMeasures(host: HTMLElement): MeasuresHandle {
  return new MeasuresHandle(host);
}
