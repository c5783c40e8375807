import { ContextProvider } from "@lit/context";
import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import type { ResolveFile } from "../../model/cell.js";
import type {
  FilterByInput,
  MeasureFilterCondition,
  MeasureSortCondition,
  SortConditionInput,
} from "../../model/conditions.js";
import type { Containment, ContainmentOptions, Drivers, DriversOptions } from "../../model/drivers.js";
import { toMeasuresError } from "../../model/errors.js";
import type { AttributeInput, DefinitionInput } from "../../model/execution/definition.js";
import type { ElementsOptions, ElementsPage } from "../../model/execution/result.js";
import type { FilterInput } from "../../model/execution/filters.js";
import type { KeyOptions } from "../../model/keys.js";
import type { KeyInput, MeasureKey } from "../../model/measure-key.js";
import type { Overlay } from "../../model/overlay.js";
import { plainCopy, type ListInput } from "../../model/plain.js";
import type { Runs } from "../../model/scope.js";
import type { ShiftInput } from "../../model/settings.js";
import type {
  BoxOptions,
  BoxPlot,
  ControlChart,
  ControlOptions,
  Histogram,
  HistogramOptions,
  Pareto,
  ParetoOptions,
  Statistics,
  StatisticsOptions,
} from "../../model/statistics.js";
import type {
  CompareOptions,
  Comparison,
  Correlations,
  CorrelationsOptions,
  GaugeOptions,
  GaugeStudy,
} from "../../model/studies.js";
import type { MeasureSummary, SummaryOptions } from "../../model/summary.js";
import type { UnitPage } from "../../model/unit-with-measures.js";
import type { ColumnOptions, FieldRoles } from "../../source/flat/options.js";
import type { GetHeaders } from "../../source/http/client.js";
import type { RoutesInput } from "../../source/protocol/routes.js";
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
import type { FlatData } from "../../state/sources/flat-feeds.js";
import type { TableInfo } from "../../state/sources/flat-source.js";
import type { Choices } from "../../state/state.js";
import { analyse } from "../../state/statistics.js";
import { MeasuresStore } from "../../state/store.js";
import { summarizeMeasures } from "../../state/summary.js";
import { getView, setView, type View } from "../../state/view.js";
import { Translation } from "../../ui/locales/index.js";
import { theme } from "../../ui/theme.js";
import { PortableElement } from "../../ui/portable-element.js";
import { endpointSpec } from "./endpoint.js";
import { FlatTable } from "./flat-table.js";
import { Messages } from "./messages.js";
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
export class MeasuresProvider extends PortableElement {
  static override styles = [theme, styles];

  /** The base URL of the protocol. */
  @property() endpoint?: string;

  /** Points the protocol's routes at an existing API, such as `{"instances": "units?type={id}&skip={offset}"}`. */
  @property() routes?: string | RoutesInput;

  /** The catalog as a JSON object, for an API that serves none. */
  @property() catalog?: string | object;

  /** Headers for every request to the source's origin, as a JSON object. A change loads the data afresh. */
  @property() headers?: string | Record<string, string> | Headers;

  /** Whether requests carry cookies: `same-origin` (the default), `include` or `omit`. */
  @property() credentials?: RequestCredentials;

  /** Gives the headers of each request, or a promise of them. After a 401 it is asked once more, with `refused` set. */
  @property({ attribute: false }) getHeaders?: GetHeaders;

  /** The host's own `fetch`, for requests to the source's origin. */
  @property({ attribute: false }) fetch?: typeof fetch;

  /** Seconds without a byte after which a request has failed. The default is 30. */
  @property({ attribute: "request-timeout" }) requestTimeout?: string | number;

  /** How often a request is repeated after a network failure or a busy server. The default is 3. */
  @property({ attribute: "max-retries" }) maxRetries?: string | number;

  /** How many requests may be under way at one time. The default is 6. */
  @property({ attribute: "max-requests" }) maxRequests?: string | number;

  /** Seconds between refreshes. They pause while the tab is hidden. */
  @property({ attribute: "refresh-interval" }) refreshInterval?: string | number;

  /** Whose cache this is, such as a user id. With it, cached data is shown at once and while offline. */
  @property({ attribute: "cache-scope" }) cacheScope?: string;

  /** Keeps all data out of the browser's storage. */
  @property({ attribute: "no-cache", type: Boolean }) noCache = false;

  /** Where executions are computed: `browser` (the default), or `server` for more data than a browser can hold. */
  @property() compute?: "browser" | "server";

  /** The URL of a flat table: CSV, JSON, XLSX, a tester's format or an archive. A list of URLs forms one table. */
  @property() src?: string | readonly string[];

  /** A flat table in place of `src`: an array of row objects, a `File`, a list of files, a drop's `DataTransfer`, or a file's text. */
  @property()
  set data(data: FlatData | null | undefined) {
    this.flatTable.data = data;
  }
  get data(): FlatData | null | undefined {
    return this.flatTable.data;
  }

  /** Which column of a flat table plays which role, such as `{"identifier": "SN", "timestamp": "Tested"}`, or `auto` to guess. */
  @property() fields?: string | FieldRoles;

  /** Names, types, units, limits and orders of a flat table's columns, such as `{"Weight": {"unit": "g", "usl": 950}}`. */
  @property() columns?: string | Record<string, ColumnOptions>;

  /** `.` or `,`, for a flat table in which `1,234` could be read both ways. */
  @property({ attribute: "decimal-mark" }) decimalMark?: "." | ",";

  /** `dmy`, `mdy` or `ymd`, for a flat table in which `01/02/2025` could be read both ways. */
  @property({ attribute: "date-order" }) dateOrder?: "dmy" | "mdy" | "ymd";

  /** The encoding of a file that is not Unicode, such as `windows-1250`. */
  @property() encoding?: string;

  /** What separates the cells of a CSV file: one character, `tab` or `space`. The default is found from the file. */
  @property() delimiter?: string;

  /** The line or sheet row that holds the headings, from 1, or 0 for none. The default is found from the file. */
  @property({ attribute: "header-row" }) headerRow?: string | number;

  /** Where the rows are in a JSON file, such as `report.tests`. */
  @property({ attribute: "rows-path" }) rowsPath?: string;

  /** The sheet of an XLSX workbook, by name or by its place from 1. The default is the first that is not empty. */
  @property() sheet?: string;

  /** `columns` for a sheet with a row for each measure and a column for each unit, or `rows`. The default is found from the file. */
  @property({ attribute: "units-in" }) unitsIn?: "rows" | "columns";

  /** `plain` reads every line under the headings as a row. The default, `auto`, finds limits, titles and summaries. */
  @property() layout?: "auto" | "plain";

  /** The headings, row count, sheet names, roles and skipped files of the flat table, once it has been read. */
  get tableInfo(): TableInfo | undefined {
    return this.flatTable.info;
  }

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

  /** Keeps the view in the URL's fragment under this name, so that a link shows the same. Without a value, the name is `view`. */
  @property({ attribute: "view-in-url" }) viewInUrl?: string;

  /** The URL of `measures-worker.js`, for a content policy that forbids workers from blobs. */
  @property({ attribute: "worker-url" }) workerUrl?: string;

  /** Gives the URL of an image or file that has a `file_id`. It may return a promise. */
  @property({ attribute: false }) resolveFile?: ResolveFile;

  /** @internal */
  readonly store = new MeasuresStore();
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

  /** A measure's mean, sigmas, capability indices and control limits, under the shared filters. */
  statistics(options: StatisticsOptions): Promise<Statistics> {
    return analyse(this.store, "summary", options);
  }

  /** The points and limits of a control chart, with the Nelson rules that each point breaks. */
  controlChart(options: ControlOptions): Promise<ControlChart> {
    return analyse(this.store, "control", options);
  }

  /** A measure's bins, with fitted normal curves and its statistics. */
  histogram(options: HistogramOptions): Promise<Histogram> {
    return analyse(this.store, "histogram", options);
  }

  /** A measure's quartiles and outliers for each value of another field. */
  boxPlot(options: BoxOptions): Promise<BoxPlot> {
    return analyse(this.store, "box", options);
  }

  /** A row for every measure, with its failures, capability and change of level. It counts first attempts by default. */
  summary(options: SummaryOptions = {}): Promise<MeasureSummary> {
    return summarizeMeasures(this.store, options);
  }

  /** Whether a measure differs between the values of a field, or before and after a date, and by how much. */
  compare(options: CompareOptions): Promise<Comparison> {
    return analyse(this.store, "compare", options);
  }

  /** Pearson's r of each pair of measures, across the genealogy. */
  correlations(options: CorrelationsOptions): Promise<Correlations> {
    return analyse(this.store, "correlations", options);
  }

  /** A crossed gauge R&R study, with units as its parts and their retests as its trials. */
  gaugeStudy(options: GaugeOptions): Promise<GaugeStudy> {
    return analyse(this.store, "gauge", options);
  }

  /** The measures that fail, most failures first. */
  pareto(options: ParetoOptions = {}): Promise<Pareto> {
    return analyse(this.store, "pareto", options);
  }

  /** What sets apart the units that fail a process or measure, across their genealogy. */
  drivers(options: DriversOptions): Promise<Drivers> {
    return analyse(this.store, "drivers", options);
  }

  /** Every top-level unit that holds a suspect lot or serial number. */
  containment(options: ContainmentOptions): Promise<Containment> {
    return analyse(this.store, "containment", options);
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
