import type { ResolveFile } from "../model/cell.js";
import type { Notice } from "../model/errors.js";
import type { FieldIndex } from "../model/field-index.js";
import type { MeasureKey } from "../model/measure-key.js";
import type { Scope } from "../model/scope.js";
import type { Resource } from "../model/tables.js";
import type { RequestOptions } from "../worker/client.js";
import type { RequestParams, RequestName, RequestResult } from "../worker/messages.js";
import { PendingWork } from "./pending-work.js";
import { SharedState, type StateListener } from "./shared-state.js";
import { SourceLifecycle, type SourceSetup } from "./source-lifecycle.js";
import type { Choices, LoadState, MeasuresState, ViewFilter } from "./state.js";
import { ViewHistory } from "./view-history.js";

/** Functions that the host page supplies. */
interface HostHooks {
  /** Gives the URL of a stored image or file. */
  resolveFile?: ResolveFile;
  /** The element that holds this store, through which a user's own files are opened. */
  provider?: HTMLElement;
}

/** What a view may set directly, because it needs no checking against the catalog. */
type PlainState = Pick<
  MeasuresState,
  | "search"
  | "viewFilters"
  | "selectedUnit"
  | "selectedMeasure"
  | "layouts"
  | "viewName"
  | "namedViewsItem"
  | "linkName"
>;

/**
 * All that an element may do with its provider's state and data. Views read `state`, ask for changes through
 * `choose` and `set`, and get data through `query`. `SharedState` and `SourceLifecycle` do the work.
 */
export class MeasuresStore {
  readonly pending = new PendingWork();
  readonly hooks: HostHooks = {};
  private readonly shared = new SharedState();
  private readonly source = new SourceLifecycle(this.shared, this.pending);
  readonly history: ViewHistory = new ViewHistory(this);

  /** A snapshot, which is replaced and never changed. */
  get state(): Readonly<MeasuresState> {
    return this.shared.current;
  }

  get choices(): Readonly<Choices> {
    return this.shared.choices;
  }

  /**
   * Stays the same while the data is that of one source, through its refreshes and failures. New `data` counts as
   * a refresh only under `refresh-interval`.
   */
  get sourceToken(): object {
    return this.source.token;
  }

  /** The names of the files, or the addresses without credentials and query. Rows from the page have none. */
  get sourceNames(): string[] {
    return this.source.names;
  }

  subscribe(listener: StateListener): () => void {
    return this.shared.subscribe(listener);
  }

  /** Checks the choices against the catalog, and starts loading what they need. */
  choose(changes: Partial<Choices>): void {
    this.shared.choose(changes);
    this.source.loadSelection();
  }

  set({ viewFilters, ...changes }: Partial<PlainState>): void {
    this.shared.update(changes);
    if (viewFilters) this.shared.choose({ viewFilters });
  }

  /** Sets the filter that a view puts on the others, or with null removes it. */
  setViewFilter(source: string, filter: Omit<ViewFilter, "source"> | null): void {
    this.shared.setViewFilter(source, filter);
  }

  /** Adds or replaces a notice. An empty message removes it. */
  notify(notice: Notice): void {
    this.shared.notify(notice);
  }

  /**
   * All that narrows the data. A view passes its own name to leave out the filter that it set itself, and `false`
   * leaves out the filters of all views. Throws if the component or a filter is wrong.
   */
  scope(ownSource?: string | false): Scope {
    return this.shared.scope(ownSource);
  }

  /** Points the store at a source. Data is loaded afresh only if the source or the time zone changed. */
  configure(setup: SourceSetup): void {
    this.source.configure(setup);
  }

  /** The catalog's fields, once they are there. Rejects if there is no source, or if it failed to open. */
  ready(): Promise<FieldIndex> {
    return this.source.ready();
  }

  /** Asks the engine, loading whatever the answer needs. */
  query<Name extends RequestName>(
    name: Name,
    params: RequestParams<Name>,
    options: RequestOptions = {},
  ): Promise<RequestResult<Name>> {
    return this.source.query(name, params, options);
  }

  /** If the source is opened anew meanwhile, the resource is loaded from the new one. */
  load(resource: Resource): Promise<void> {
    return this.source.load(resource);
  }

  /** Failed if any of the key's resources failed, else loading until all are there. */
  loadStateOf(key: MeasureKey, fields = this.state.fields): LoadState {
    return this.source.loadStateOf(key, fields);
  }

  /** Tries again whatever failed. */
  retry(): void {
    this.source.retry();
  }

  /** Asks the source for changes, and tries again whatever failed. */
  refresh(): Promise<void> {
    return this.source.refresh();
  }

  clearCache(): Promise<void> {
    return this.source.clearCache();
  }
}
