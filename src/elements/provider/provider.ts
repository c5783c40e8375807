import { ContextProvider } from "@lit/context";
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import type {
  FilterByInput,
  MeasureFilterCondition,
  MeasureSortCondition,
  SortConditionInput,
} from "../../model/conditions.js";
import { toMeasuresError } from "../../model/errors.js";
import type { FilterInput } from "../../model/execution/filters.js";
import type { KeyOptions } from "../../model/keys.js";
import type { KeyInput, MeasureKey } from "../../model/measure-key.js";
import type { Overlay } from "../../model/overlay.js";
import { plainCopy, type ListInput } from "../../model/plain.js";
import type { Runs } from "../../model/scope.js";
import {
  addKey,
  chosen,
  removeKey,
  setFilterBy,
  setFilters,
  setGroupBy,
  setSortBy,
} from "../../state/actions.js";
import { PROVIDER_CONNECTED, storeContext } from "../../state/context.js";
import type { FlatData } from "../../state/sources/flat-feeds.js";
import type { TableInfo } from "../../state/sources/flat-source.js";
import type { Choices } from "../../state/state.js";
import { getView, setView, type View } from "../../state/view.js";
import { Translation } from "../../ui/locales/index.js";
import { theme } from "../../ui/theme.js";
import { endpointSpec } from "./endpoint.js";
import { FlatTable } from "./flat-table.js";
import { Messages } from "./messages.js";
import { ProviderQueries } from "./queries.js";
import { readRefreshInterval } from "./requests.js";
import { readSettings } from "./settings.js";
import { StateEvents } from "./state-events.js";
import { styles } from "./styles.js";
import { ViewKeeper } from "./view-keeper.js";

/**
 * Loads, caches and computes, and holds the state that the views inside it share.
 *
 * @tagname measures-provider
 * @slot - The views, and anything else.
 * @fires measures-change - The user or a method changed the shared state. The detail is `{ changed, view }`. Setting an attribute or property sends none.
 * @fires measures-loading - Loading began or ended. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute is wrong or a request failed. The detail is `{ error, code, message }`.
 * @csspart messages - The list of warnings above the views.
 * @csspart message - One warning.
 * @csspart progress - The bar that shows while files are read.
 */
export class MeasuresProvider extends ProviderQueries {
  static override styles = [theme, styles];

  /** A flat table in place of `src`: an array of row objects, a `File`, a list of files, a drop's `DataTransfer`, or a file's text. */
  @property()
  set data(data: FlatData | null | undefined) {
    this.flatTable.data = data;
  }
  get data(): FlatData | null | undefined {
    return this.flatTable.data;
  }

  /** The headings, row count, sheet names, roles and skipped files of the flat table, once it has been read. */
  get tableInfo(): TableInfo | undefined {
    return this.flatTable.info;
  }

  private readonly viewKeeper = new ViewKeeper(this, this.store);
  private readonly flatTable = new FlatTable(this, (isNewSource) =>
    isNewSource ? this.requestUpdate() : void this.refresh(),
  );
  private readonly messages = new Messages(this, this.store);

  constructor() {
    super();
    new StateEvents(this, this.store);
    new ContextProvider(this, { context: storeContext, initialValue: this.store });
    new Translation(this, () => this.store.state.settings.locale);
  }

  /** The component whose units are the rows. The default is the catalog's first. */
  @property({ attribute: "component-id" })
  set componentId(componentId: string | undefined) {
    this.setFromHost("componentId", componentId);
  }
  get componentId(): string | undefined {
    return this.store.choices.componentId || this.store.state.componentId || undefined;
  }

  /** The measures to show, as references such as `max-rpm:MAX` or as keys. */
  @property()
  set keys(keys: ListInput<KeyInput | KeyOptions>) {
    this.setFromHost("keys", keys);
  }
  get keys(): ListInput<KeyInput | KeyOptions> {
    return this.store.choices.keys;
  }

  /** Conditions on the rows' aggregated values, each `{ key, operator, value, match }`, or `{ any: [conditions] }` for OR. */
  @property({ attribute: "filter-by" })
  set filterBy(filterBy: ListInput<FilterByInput>) {
    this.setFromHost("filterBy", filterBy);
  }
  get filterBy(): MeasureFilterCondition[] {
    return chosen(this.store, "filterBy");
  }

  /** The order of the rows, as `max-rpm:desc` or `{ key, direction }`. */
  @property({ attribute: "sort-by" })
  set sortBy(sortBy: ListInput<SortConditionInput>) {
    this.setFromHost("sortBy", sortBy);
  }
  get sortBy(): MeasureSortCondition[] {
    return chosen(this.store, "sortBy");
  }

  /** The keys that the rows are grouped by, outermost first. */
  @property({ attribute: "group-by" })
  set groupBy(groupBy: ListInput<KeyInput | KeyOptions>) {
    this.setFromHost("groupBy", groupBy);
  }
  get groupBy(): MeasureKey[] {
    return chosen(this.store, "groupBy");
  }

  /** Execution filters, such as attribute and date filters, that every view obeys. */
  @property()
  set filters(filters: ListInput<FilterInput>) {
    this.setFromHost("filters", filters);
  }
  get filters(): FilterInput[] {
    return chosen(this.store, "filters");
  }

  /** Which of a unit's runs of a process `filters` test in the grid: `latest` (the default), `first` or `any`. */
  @property()
  set runs(runs: Runs | null | undefined) {
    this.setFromHost("runs", runs);
  }
  get runs(): Runs {
    return (this.store.choices.runs as Runs) || "latest";
  }

  /** Calculated columns by reference, each a formula or `{ formula, name, unit, lsl, usl, component }`, such as `{"gap": "[Bore] - [Pin]"}`. */
  @property()
  set calculated(calculated: string | Overlay["calculated"] | null | undefined) {
    this.setFromHost("calculated", calculated);
  }
  get calculated(): Overlay["calculated"] {
    return plainCopy(this.store.state.calculated);
  }

  /** Trial limits by reference, such as `{"max-rpm": {"lsl": 9600, "usl": 10400}}`. They judge the measure and its entries anew, and change no stored data. */
  @property()
  set limits(limits: string | Overlay["limits"] | null | undefined) {
    this.setFromHost("limits", limits);
  }
  get limits(): Overlay["limits"] {
    return plainCopy(this.store.state.limits);
  }

  /** The selected keys. Like `filterBy`, `sortBy` and `groupBy`, it holds what was given, unchecked, until the catalog has loaded. */
  get selectedMeasureKeys(): MeasureKey[] {
    return chosen(this.store, "keys");
  }

  /** Adds a key, unless it is selected already, and loads its data. */
  handleAddSelectedKey(key: KeyInput | KeyOptions): void {
    addKey(this.store, key);
  }

  /** Removes a key. Filters and sorts that name it stay. */
  handleRemoveSelectedKey(key: KeyInput | KeyOptions): void {
    removeKey(this.store, key);
  }

  /** Replaces the conditions on the rows. */
  setFilterBy(list: readonly FilterByInput[]): void {
    setFilterBy(this.store, list);
  }

  /** Replaces the order of the rows. */
  setSortBy(list: readonly SortConditionInput[]): void {
    setSortBy(this.store, list);
  }

  /** Replaces the grouping of the rows. */
  setGroupBy(list: readonly (KeyInput | KeyOptions)[]): void {
    setGroupBy(this.store, list);
  }

  /** Replaces the execution filters. */
  setFilters(list: readonly FilterInput[]): void {
    setFilters(this.store, list);
  }

  /** Resolves when all changes so far are loaded, computed and drawn, or have failed. */
  settled(): Promise<void> {
    return this.store.pending.settled();
  }

  /** The user's state, as versioned JSON. */
  getView(): View {
    return getView(this.store);
  }

  /** Opens a view. What it names that no longer exists is left out and reported. */
  setView(view: View | string): void {
    setView(this.store, view);
  }

  /** Takes back the last change that the user or a method made to the view. False if there is none. */
  undo(): boolean {
    return this.store.history.undo();
  }

  /** Makes the change that was last undone again. False if there is none. */
  redo(): boolean {
    return this.store.history.redo();
  }

  /** Whether `undo()` would change something. */
  get canUndo(): boolean {
    return this.store.history.canUndo;
  }

  /** Whether `redo()` would change something. */
  get canRedo(): boolean {
    return this.store.history.canRedo;
  }

  /** Returns to the view that the attributes and properties describe. It can be undone. */
  resetView(): void {
    this.store.history.reset();
  }

  /** Asks the source for changes, and tries again whatever failed. */
  refresh(): Promise<void> {
    return this.store.refresh();
  }

  /** Removes this source's data from the browser's storage. */
  clearCache(): Promise<void> {
    return this.store.clearCache();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.store.hooks.provider = this;
    this.store.pending.renderers.add(this);
    this.requestUpdate();
    this.ownerDocument.dispatchEvent(new Event(PROVIDER_CONNECTED));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.store.pending.renderers.delete(this);
    // The update comes a moment later, so a provider that is only being moved keeps its data.
    this.requestUpdate();
  }

  protected override willUpdate(): void {
    const { store } = this;
    store.hooks.resolveFile = this.resolveFile;
    let { settings } = store.state;
    try {
      settings = readSettings(this);
      store.configure({
        source: this.isConnected ? (this.flatTable.spec() ?? endpointSpec(this)) : null,
        settings,
        workerUrl: this.workerUrl,
        refreshInterval: readRefreshInterval(this),
        page: this.ownerDocument,
      });
    } catch (error) {
      store.configure({ source: null, settings, error: toMeasuresError(error) });
    }
    this.viewKeeper.update();
  }

  /** Queries wait for this, so none is answered for the view that a link is about to replace. */
  protected override async getUpdateComplete(): Promise<boolean> {
    const isComplete = await super.getUpdateComplete();
    await this.viewKeeper.opening;
    return isComplete;
  }

  protected override render(): TemplateResult {
    const content = html`${this.messages.render()}<slot @slotchange=${() => this.requestUpdate()}></slot>`;
    // An explorer fills the provider, and has to give way to the messages.
    const isFilled = this.querySelector(":scope > measures-explorer:only-child") !== null;
    return isFilled ? html`<div class="filled">${content}</div>` : content;
  }

  private setFromHost<Name extends keyof Choices>(name: Name, value: Choices[Name]): void {
    this.store.history.as("page", () => this.store.choose({ [name]: plainCopy(value) }));
  }
}
