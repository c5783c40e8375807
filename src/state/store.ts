import type { ResolveFile } from "../model/cell.js";
import type { Catalog } from "../model/catalog.js";
import { MeasuresError, toMeasuresError, type Notice } from "../model/errors.js";
import { clockFor } from "../model/execution/clock.js";
import { FieldIndex } from "../model/field-index.js";
import { Formatter } from "../model/format.js";
import { keyResources } from "../model/keys.js";
import type { MeasureKey } from "../model/measure-key.js";
import type { Scope } from "../model/scope.js";
import { DEFAULT_SETTINGS, type Settings } from "../model/settings.js";
import { genealogyResources, resourcePath, type Resource } from "../model/tables.js";
import type { RequestOptions } from "../worker/client.js";
import type { Params, RequestName, Result } from "../worker/messages.js";
import { DataSession } from "./data-session.js";
import { PendingWork } from "./pending-work.js";
import { RefreshTimer } from "./refresh-timer.js";
import { resolveSelection } from "./selection.js";
import type { SourceSpec } from "./sources/source.js";
import type { Choices, LoadState, MeasuresState, ViewFilter } from "./state.js";

export interface Setup {
  source: SourceSpec | null;
  settings: Settings;
  workerUrl?: string;
  /** Seconds between refreshes. */
  refreshInterval?: number;
  /** A wrong attribute that leaves nothing to show. */
  error?: MeasuresError;
}

/** Functions that the host page supplies. */
export interface Hooks {
  /** Gives the URL of a stored image or file. */
  resolveFile?: ResolveFile;
}

/** The parts of the state that need no checking against the catalog. */
export type PlainState = Pick<MeasuresState, "search" | "viewFilters" | "selectedUnit" | "layouts" | "slice">;

/** A worker that dies this often on one source, in so many milliseconds, will die again. */
const MAX_RESTARTS = 3;
const RESTART_WINDOW = 3_600_000;

/**
 * One provider's shared state. Views read `state`, which is replaced and never changed, ask for changes
 * through `choose` and `set`, and get data through `query`. It knows no element and no transport.
 */
export class MeasuresStore {
  state: Readonly<MeasuresState>;
  choices: Readonly<Choices> = {
    componentId: undefined,
    keys: undefined,
    filterBy: [],
    sortBy: [],
    groupBy: [],
    filters: [],
    restored: [],
  };
  readonly pending = new PendingWork();
  readonly hooks: Hooks = {};
  private readonly listeners = new Set<(previous: MeasuresState) => void>();
  private setup: Setup = { source: null, settings: DEFAULT_SETTINGS };
  private session: DataSession | undefined;
  private opening: Promise<unknown> = Promise.resolve();
  private deaths: number[] = [];
  private readonly timer = new RefreshTimer(() => this.refresh());

  constructor() {
    this.state = {
      ...resolveSelection(this.choices, null),
      status: "empty",
      error: null,
      fields: null,
      settings: DEFAULT_SETTINGS,
      formatter: new Formatter(DEFAULT_SETTINGS),
      resources: new Map(),
      dataVersion: 0,
      notices: [],
      staleSince: null,
      search: [],
      viewFilters: [],
      selectedUnit: null,
      layouts: {},
    };
  }

  subscribe(listener: (previous: MeasuresState) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Points the store at a source. Data is loaded afresh only if the source or the time zone changed. */
  configure(setup: Setup): void {
    // Times without an offset are read in the zone, so the tables depend on it.
    const identity = ({ source, settings, workerUrl, error }: Setup): unknown[] => [
      settings.timeZone,
      workerUrl,
      error?.message,
      ...(source?.identity ?? []),
    ];
    const [before, after] = [identity(this.setup), identity(setup)];
    const isSame = before.length === after.length && before.every((item, index) => item === after[index]);
    const { settings } = (this.setup = setup);
    if (JSON.stringify(settings) !== JSON.stringify(this.state.settings)) {
      if (isSame && this.session) this.pending.track(this.session.engine.request("settings", settings));
      this.update({ settings, formatter: new Formatter(settings), dataVersion: this.state.dataVersion + 1 });
    }
    this.timer.set((setup.source && setup.refreshInterval) || 0);
    if (isSame) return;
    this.deaths = [];
    this.open();
  }

  choose(changes: Partial<Choices>): void {
    const restored = this.choices.restored.filter((name) => !(name in changes));
    this.choices = { ...this.choices, restored, ...changes };
    const selection = resolveSelection(this.choices, this.state.fields);
    // Lists that come out the same keep their identity, so that listeners can tell what changed.
    const changed = Object.entries(selection).filter(([name, value]) => {
      const text = (item: unknown): string =>
        JSON.stringify(item, (_, part) => (part instanceof Error ? part.message : part));
      return text(value) !== text(this.state[name as keyof typeof selection]);
    });
    this.update(Object.fromEntries(changed));
    this.loadSelection();
  }

  set(changes: Partial<PlainState>): void {
    this.update(changes);
  }

  /** Sets the filter that a view puts on the others, or with null removes it. */
  setViewFilter(source: string, filter: Omit<ViewFilter, "source"> | null): void {
    const others = this.state.viewFilters.filter((other) => other.source !== source);
    this.update({ viewFilters: filter ? [...others, { ...filter, source }] : others });
  }

  /** Adds or replaces a notice; an empty message removes it. */
  notify(notice: Notice): void {
    const { notices } = this.state;
    if ((notices.find(({ id }) => id === notice.id)?.message ?? "") === notice.message) return;
    this.update({
      notices: [...notices.filter(({ id }) => id !== notice.id), ...(notice.message ? [notice] : [])],
    });
  }

  /** All that narrows the data, but for the filter that the view `ownSource` set itself, or with false any view's. */
  scope(ownSource?: string | false): Scope {
    const { componentId, filterBy, filters, search, viewFilters, blocker } = this.state;
    if (blocker) throw blocker;
    const others = viewFilters.filter(({ source }) => ownSource !== false && source !== ownSource);
    const allFilters = [...filters, ...others.flatMap((other) => other.filters ?? [])];
    return {
      componentId,
      filterBy: [...filterBy, ...others.flatMap((other) => other.filterBy ?? [])],
      filters: allFilters,
      now: clockFor(allFilters),
      search,
      drills: others.flatMap((other) => other.drill ?? []),
    };
  }

  /** The catalog's fields, once they are there. Rejects without a source, or with why it failed. */
  async ready(): Promise<FieldIndex> {
    await Promise.allSettled([...this.pending.renderers].map((renderer) => renderer.updateComplete));
    while (this.state.status === "loading") await this.opening;
    if (this.state.fields) return this.state.fields;
    throw (
      this.state.error ??
      new MeasuresError("NO_DATA", "The provider has no endpoint, src or data, or is not on a page.")
    );
  }

  /** Asks the engine, loading whatever the answer needs. */
  query<Name extends RequestName>(
    name: Name,
    params: Params<Name>,
    options: RequestOptions = {},
  ): Promise<Result<Name>> {
    const ask = (): Promise<Result<Name>> => {
      const session = this.session!;
      const wasIdle = session.source.isIdle;
      const asking = session.query(name, params, options);
      if (wasIdle && !session.source.isIdle)
        this.pending.track(Promise.resolve().then(() => this.loadSelection()));
      return asking.catch(async (error) => {
        if (!session.hasDied) throw error;
        // Some queries answer with whatever is loaded, so the new worker first gets all that the old one had.
        await this.ready();
        await Promise.allSettled([...session.requested.values()].map((resource) => this.load([resource])));
        return ask();
      });
    };
    const answer = this.state.status === "ready" ? ask() : this.ready().then(ask);
    this.pending.track(answer);
    return answer;
  }

  /** If the source is opened anew meanwhile, the resources are loaded from that. */
  async load(resources: Resource[]): Promise<void> {
    const { session } = this;
    await session?.load(resources).catch(async (error) => {
      if (session === this.session) throw error;
      await this.ready();
      await this.load(resources);
    });
  }

  /** Failed if any of the key's resources failed, else loading until all are there. */
  loadStateOf(key: MeasureKey): LoadState {
    const { fields, componentId, resources } = this.state;
    if (this.session?.source.isIdle) return { status: "ready" };
    const paths = new Set(fields ? keyResources(fields, componentId, key).map(resourcePath) : []);
    const states = [...paths].map((path): LoadState => resources.get(path) ?? { status: "loading", rows: 0 });
    const failed = states.find(({ status }) => status === "failed");
    if (failed) return failed;
    if (fields && states.every(({ status }) => status === "ready")) return { status: "ready" };
    return {
      status: "loading",
      rows: states.reduce((rows, state) => rows + (state.status === "loading" ? state.rows : 0), 0),
    };
  }

  /** Tries again whatever failed. */
  retry(): void {
    if (this.state.status === "error") return this.open();
    // What a source answers itself can fail with no resource to show for it.
    if (this.session?.forgetFailures() || this.session?.source.answer) this.dataChanged();
  }

  async refresh(): Promise<void> {
    const wasOpen = this.state.status === "ready";
    if (!wasOpen) this.retry();
    else if (this.session?.forgetFailures()) this.dataChanged();
    if (wasOpen) await this.session?.refresh();
    await this.pending.settled();
  }

  /** Makes every view ask again. */
  invalidate(): void {
    this.dataChanged();
  }

  async clearCache(): Promise<void> {
    await Promise.allSettled([...this.pending.renderers].map((renderer) => renderer.updateComplete));
    // A source that was refused has no engine left to do it with.
    if (this.session?.closed) this.open();
    await this.session?.source.clearCache();
  }

  private update(changes: Partial<MeasuresState>): void {
    const previous = this.state;
    this.state = { ...previous, ...changes };
    for (const listener of [...this.listeners]) listener(previous);
  }

  private open(): void {
    const { source, settings, workerUrl, error = null } = this.setup;
    this.session?.close();
    this.session = undefined;
    this.showNothing(error ? "error" : source ? "loading" : "empty", error);
    if (error || !source) return;

    const fail = (cause: unknown): void => {
      if (!session.closed) this.showNothing("error", toMeasuresError(cause));
    };
    const session = (this.session = new DataSession(source, settings, workerUrl, {
      store: this,
      loads: (resources) => {
        this.update({ resources });
        this.reportFaults();
      },
      changed: (catalog) => this.dataChanged(catalog),
      failed: (error) => {
        fail(error);
        session.close();
      },
      notify: (notice) => this.notify(notice),
      stale: (staleSince) => {
        if (staleSince !== this.state.staleSince) this.update({ staleSince });
      },
      track: (work) => this.pending.track(work),
      died: () => {
        this.deaths = [...this.deaths.filter((time) => Date.now() - time < RESTART_WINDOW), Date.now()];
        if (this.deaths.length <= MAX_RESTARTS) return this.open();
        fail(
          new MeasuresError("UNKNOWN_ERROR", "The worker keeps stopping. The data may not fit in memory."),
        );
        session.close();
      },
    }));
    this.opening = session.source
      .open()
      .then((catalog) => {
        if (!session.closed) this.dataChanged(catalog);
      })
      .catch(fail);
    this.pending.track(this.opening);
  }

  private showNothing(status: MeasuresState["status"], error: MeasuresError | null): void {
    // A notice about the saved view is not about the source, and outlives it.
    const notices = this.state.notices.filter(({ id }) => id === "view");
    const cleared = { fields: null, resources: new Map(), notices, staleSince: null, selectedUnit: null };
    this.update({
      ...cleared,
      slice: undefined,
      ...resolveSelection(this.choices, null),
      status,
      error,
      dataVersion: this.state.dataVersion + 1,
    });
  }

  private dataChanged(catalog?: Catalog): void {
    const fields = catalog && new FieldIndex(catalog);
    this.update({
      dataVersion: this.state.dataVersion + 1,
      ...(fields && { fields, status: "ready", error: null, ...resolveSelection(this.choices, fields) }),
    });
    this.loadSelection();
    this.reportFaults();
  }

  /** Once loading pauses, says what does not add up in the data. */
  private reportFaults(): void {
    const { session, state } = this;
    if (!session || !state.fields || [...state.resources.values()].some(({ status }) => status === "loading"))
      return;
    const report = session.engine.request("data.faults", undefined);
    this.pending.track(report.then((notices) => notices.forEach((notice) => this.notify(notice))));
  }

  /** Starts loading the genealogy and the keys, whether or not a view asks. Failures show in `resources`. */
  private loadSelection(): void {
    const { fields, componentId, keys } = this.state;
    if (!fields || !componentId || !this.session || this.session.source.isIdle) return;
    const resources = keys.flatMap((key) => keyResources(fields, componentId, key));
    this.pending.track(this.session.load([...genealogyResources(fields.catalog, componentId), ...resources]));
  }
}
