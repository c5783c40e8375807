import { ContextProvider } from "@lit/context";
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import type { ResolveFile } from "../../model/cell.js";
import type {
  FilterConditionInput,
  MeasureFilterCondition,
  MeasureSortCondition,
  SortConditionInput,
} from "../../model/conditions.js";
import { toMeasuresError } from "../../model/errors.js";
import type { AttributeInput, DefinitionInput } from "../../model/execution/definition.js";
import type { ElementsOptions, ElementsPage } from "../../model/execution/result.js";
import type { FilterInput } from "../../model/execution/filters.js";
import type { KeyOptions } from "../../model/keys.js";
import type { KeyInput, MeasureKey } from "../../model/measure-key.js";
import { plainCopy, type ListInput } from "../../model/plain.js";
import type { ShiftInput } from "../../model/settings.js";
import type { UnitPage } from "../../model/unit-with-measures.js";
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
import {
  executeShared,
  executionFactory,
  type ExecutionFactory,
  type ExecutionOptions,
} from "../../state/execution-api.js";
import { attributeElements, type ExecutionResult } from "../../state/execution.js";
import { readUnits } from "../../state/read-units.js";
import { RememberedView } from "../../state/remembered-view.js";
import type { Choices, MeasuresState } from "../../state/state.js";
import { MeasuresStore } from "../../state/store.js";
import { getView, setView, type View } from "../../state/view.js";
import { emit } from "../../ui/events.js";
import { Translation } from "../../ui/locales/index.js";
import { theme } from "../../ui/theme.js";
import { renderMessages } from "./messages.js";
import { readSettings } from "./settings.js";
import { changedChoices, isLoading, newErrors } from "./state-events.js";
import { StatisticsMethods } from "./statistics-methods.js";
import { styles } from "./styles.js";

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
 */
export class MeasuresProvider extends StatisticsMethods {
  static override styles = [theme, styles];

  /** The language of all text, numbers and dates. The default is the page's. */
  @property() locale?: string;

  /** The IANA zone in which times are shown, grouped, and read where they state no offset. The default is the browser's. */
  @property({ attribute: "time-zone" }) timeZone?: string;

  /** The first day of the week. The default is `monday`. */
  @property({ attribute: "week-start" }) weekStart?: string | number;

  /** The shifts, such as `Early 06:00-14:00, Late 14:00-22:00, Night 22:00-06:00`. */
  @property() shifts?: ListInput<ShiftInput | string>;

  /** The name under which the user's keys, filters and layout are remembered in this browser. */
  @property({ attribute: "view-id" }) viewId?: string;

  /** The URL of `measures-worker.js`, for a content policy that forbids workers from blobs. */
  @property({ attribute: "worker-url" }) workerUrl?: string;

  /** Gives the URL of an image or file that has a `file_id`. It may return a promise. */
  @property({ attribute: false }) resolveFile?: ResolveFile;

  /** @internal */
  readonly store = new MeasuresStore();
  private readonly remembered = new RememberedView(this.store);
  private readonly dismissed = new Set<string>();
  private isHostSetting = false;

  constructor() {
    super();
    new ContextProvider(this, { context: storeContext, initialValue: this.store });
    new Translation(this, () => this.store.state.settings.locale);
    this.store.subscribe((previous) => this.announce(previous));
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

  /** Conditions on the rows' aggregated values, each `{ key, operator, value, match }`. */
  @property({ attribute: "filter-by" })
  set filterBy(filterBy: ListInput<FilterConditionInput>) {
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
  setFilterBy(list: readonly FilterConditionInput[]): void {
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

  /** A page of the filtered, sorted rows, each with its genealogy and every key's values. */
  readUnits(offset?: number, limit?: number): Promise<UnitPage> {
    return readUnits(this.store, offset, limit);
  }

  /** Checks a definition in any GoodData.UI dialect. The result has `readAll` and `readWindow`, and obeys the provider's filters. */
  execute(definition: DefinitionInput, options?: ExecutionOptions): Promise<ExecutionResult> {
    return executeShared(this.store, definition, options);
  }

  /** Starts an execution in the fluent form: `execution().forItems(items, filters).execute()`. */
  execution(): ExecutionFactory {
    return executionFactory(this.store);
  }

  /** The provider itself, whatever the id, so that `backend.workspace(id).execution()` runs as written. */
  workspace(_id?: string): this {
    return this;
  }

  /** A page of a field's distinct values, whatever the provider's filters. */
  attributeElements(field: AttributeInput, options?: ElementsOptions): Promise<ElementsPage> {
    return attributeElements(this.store, field, options);
  }

  /** The user's state, as versioned JSON. */
  getView(): View {
    return getView(this.store);
  }

  /** Opens a view. What it names that no longer exists is left out and reported. */
  setView(view: View | string): void {
    setView(this.store, view);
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
        source: this.isConnected ? this.sourceSpec() : null,
        settings,
        workerUrl: this.workerUrl,
        refreshInterval: this.refreshSeconds(),
      });
    } catch (error) {
      store.configure({ source: null, settings, error: toMeasuresError(error) });
    }
    this.asHost(() => this.remembered.use(this.viewId, this.cacheScope));
  }

  protected override render(): TemplateResult {
    const { store, dismissed } = this;
    const dismiss = (message: string): void => {
      dismissed.add(message);
      this.requestUpdate();
    };
    return html`${renderMessages(store.state, { hasViews: store.pending.renderers.size > 1, dismissed, dismiss })}<slot
      ></slot>`;
  }

  private setFromHost<Name extends keyof Choices>(name: Name, value: Choices[Name]): void {
    this.asHost(() => this.store.choose({ [name]: plainCopy(value) }));
  }

  private asHost(change: () => void): void {
    this.isHostSetting = true;
    try {
      change();
    } finally {
      this.isHostSetting = false;
    }
  }

  private announce(previous: MeasuresState): void {
    const { state } = this.store;
    const changed = this.isHostSetting ? [] : changedChoices(state, previous);
    const shown = ["problems", "notices", "staleSince", "slice", "error", "blocker"] as const;
    if (shown.some((name) => state[name] !== previous[name])) this.requestUpdate();
    if (changed.length) this.remembered.save();
    // Listeners run after the store is done changing, so they may change it again.
    const announcing = Promise.resolve().then(() => {
      if (changed.length) emit(this, "change", { changed, view: this.getView() });
      if (isLoading(state) !== isLoading(previous)) emit(this, "loading", { isLoading: isLoading(state) });
      for (const error of newErrors(state, previous))
        emit(this, "error", { error, code: error.code, message: error.message });
    });
    this.store.pending.track(announcing);
  }
}
