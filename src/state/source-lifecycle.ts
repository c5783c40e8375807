import type { Catalog } from "../model/catalog.js";
import { MeasuresError, toMeasuresError } from "../model/errors.js";
import type { FieldIndex } from "../model/field-index.js";
import { keyResources } from "../model/keys.js";
import type { MeasureKey } from "../model/measure-key.js";
import { haveSameItems } from "../model/plain.js";
import { DEFAULT_SETTINGS, type Settings } from "../model/settings.js";
import { genealogyResources, resourcePath, type Resource } from "../model/tables.js";
import type { RequestOptions } from "../worker/client.js";
import type { RequestParams, RequestName, RequestResult } from "../worker/messages.js";
import { DataSession } from "./data-session.js";
import type { PendingWork } from "./pending-work.js";
import { RefreshTimer } from "./refresh-timer.js";
import type { SharedState } from "./shared-state.js";
import type { SourceSpec } from "./sources/source.js";
import type { LoadState } from "./state.js";

export interface SourceSetup {
  source: SourceSpec | null;
  settings: Settings;
  workerUrl?: string;
  /** Seconds between refreshes. */
  refreshInterval?: number;
  /** The document that shows the data. Refreshes wait while it is hidden. */
  page?: Document;
  /** A wrong attribute that leaves nothing to show. */
  error?: MeasuresError;
}

/** A worker that dies more often than this on one source, within the window, is not started again. */
const MAX_RESTARTS = 3;
const RESTART_WINDOW_MS = 3_600_000;

function identityOf({ source, settings, workerUrl, error }: SourceSetup): unknown[] {
  // Times without an offset are read in the zone, so the tables depend on it.
  return [settings.timeZone, workerUrl, error?.message, ...(source?.identity ?? [])];
}

/**
 * Opens a source, loads from it, refreshes it, and opens it again when its setup changes or its worker dies.
 * Each opening is one `DataSession`. Whatever happens is written to the shared state.
 */
export class SourceLifecycle {
  /** See `MeasuresStore.sourceToken`. */
  token = {};
  private setup: SourceSetup = { source: null, settings: DEFAULT_SETTINGS };
  private session: DataSession | undefined;
  private opening: Promise<unknown> = Promise.resolve();
  /** The reading of the newest contents. */
  private renewing: Promise<void> | undefined;
  private workerDeaths: number[] = [];
  private readonly timer = new RefreshTimer(() => this.refresh());

  constructor(
    private readonly state: SharedState,
    private readonly pending: PendingWork,
  ) {
    // As the first listener, this tells the worker before any view can ask about the new fields.
    state.subscribe(({ calculated, limits }) => {
      if (calculated === state.current.calculated && limits === state.current.limits) return;
      this.sendOverlay();
      this.reportFaults();
    });
  }

  get names(): string[] {
    return this.setup.source?.names ?? [];
  }

  configure(setup: SourceSetup): void {
    const isSame = haveSameItems(identityOf(this.setup), identityOf(setup));
    const hasSameContents = haveSameItems(this.setup.source?.contents, setup.source?.contents);
    const { source, settings, refreshInterval } = setup;
    this.setup = setup;
    if (JSON.stringify(settings) !== JSON.stringify(this.state.current.settings)) {
      if (isSame && this.session) this.pending.track(this.session.engine.request("settings", settings));
      this.state.useSettings(settings);
    }
    this.timer.set((source && refreshInterval) || 0, setup.page);
    if (isSame && hasSameContents) return;
    this.workerDeaths = [];
    if (!isSame || !refreshInterval) this.token = {};
    if (isSame) this.renew();
    else this.open();
  }

  async ready(): Promise<FieldIndex> {
    // Attributes that were just set reach `configure` with the provider's next update.
    await this.pending.rendered();
    await this.renewing;
    while (this.state.current.status === "loading") await this.opening;
    const { fields, error } = this.state.current;
    if (fields) return fields;
    throw (
      error ?? new MeasuresError("NO_DATA", "The provider has no endpoint, src or data, or is not on a page.")
    );
  }

  query<Name extends RequestName>(
    name: Name,
    params: RequestParams<Name>,
    options: RequestOptions,
  ): Promise<RequestResult<Name>> {
    const ask = (): Promise<RequestResult<Name>> => {
      const session = this.session!;
      const wasIdle = session.source.isIdle;
      const asking = session.query(name, params, options);
      if (wasIdle && !session.source.isIdle)
        this.pending.track(Promise.resolve().then(() => this.loadSelection()));
      return asking.catch(async (error) => {
        if (!session.hasDied) throw error;
        // Some queries answer with whatever is loaded, so the new worker first gets all that the old one had.
        await this.ready();
        await Promise.allSettled([...session.requested.values()].map((resource) => this.load(resource)));
        return ask();
      });
    };
    const answer = this.state.current.status === "ready" ? ask() : this.ready().then(ask);
    this.pending.track(answer);
    return answer;
  }

  async load(resource: Resource): Promise<void> {
    const { session } = this;
    await session?.load([resource]).catch(async (error) => {
      if (session === this.session) throw error;
      await this.ready();
      await this.load(resource);
    });
  }

  /** Starts loading the genealogy and the keys, whether or not a view asks. Failures show in `resources`. */
  loadSelection(): void {
    const { fields, componentId, keys } = this.state.current;
    if (!fields || !componentId || !this.session || this.session.source.isIdle) return;
    const resources = keys.flatMap((key) => keyResources(fields, componentId, key));
    this.pending.track(this.session.load([...genealogyResources(fields.catalog, componentId), ...resources]));
  }

  loadStateOf(key: MeasureKey, fields: FieldIndex | null): LoadState {
    const { componentId, resources } = this.state.current;
    if (this.session?.source.isIdle) return { status: "ready" };
    const paths = new Set(fields ? keyResources(fields, componentId, key).map(resourcePath) : []);
    const loads = [...paths].map((path): LoadState => resources.get(path) ?? { status: "loading", rows: 0 });
    const failed = loads.find(({ status }) => status === "failed");
    if (failed) return failed;
    if (fields && loads.every(({ status }) => status === "ready")) return { status: "ready" };
    return {
      status: "loading",
      rows: loads.reduce((rows, load) => rows + (load.status === "loading" ? load.rows : 0), 0),
    };
  }

  retry(): void {
    if (this.state.current.status === "error") return this.open();
    const hadFailures = this.session?.forgetFailures();
    // A source that answers queries itself can fail without any resource failing.
    if (hadFailures || this.session?.source.answer) this.dataChanged();
  }

  async refresh(): Promise<void> {
    if (this.state.current.status === "ready") {
      const hadFailures = this.session?.forgetFailures();
      if (hadFailures) this.dataChanged();
      await this.session?.refresh();
    } else this.retry();
    await this.pending.settled();
  }

  async clearCache(): Promise<void> {
    await this.pending.rendered();
    // The worker clears the cache, and a refusal by the source has closed it.
    if (this.session?.closed) this.open();
    await this.session?.source.clearCache();
  }

  /** Reads new contents into the open source. Those that are replaced while they wait their turn are never read. */
  private renew(): void {
    const { session } = this;
    if (!session || this.state.current.status === "error") return this.open();
    const isNewest = (): boolean => session === this.session && renewing === this.renewing;
    const read = async (): Promise<void> => {
      if (!isNewest()) return;
      if (this.state.current.status === "error") return this.open();
      await session.source.refresh().catch((cause) => {
        // The old rows must not pass for the new.
        if (isNewest()) this.state.forgetSource("error", toMeasuresError(cause));
      });
    };
    const renewing: Promise<void> = Promise.all([this.opening, this.renewing]).then(read);
    this.renewing = renewing;
    this.pending.track(renewing);
  }

  private open(): void {
    this.renewing = undefined;
    const { state, pending } = this;
    const { source, settings, workerUrl, error = null } = this.setup;
    this.session?.close();
    this.session = undefined;
    state.forgetSource(error ? "error" : source ? "loading" : "empty", error);
    if (error || !source) return;

    const showFailure = (cause: unknown): void => {
      if (!session.closed) state.forgetSource("error", toMeasuresError(cause));
    };
    const giveUp = (cause: MeasuresError): void => {
      showFailure(cause);
      session.close();
    };
    const session = new DataSession(source, settings, workerUrl, {
      state,
      loads: (resources) => {
        state.update({ resources });
        this.reportFaults();
      },
      changed: (catalog) => this.dataChanged(catalog),
      failed: giveUp,
      notify: (notice) => state.notify(notice),
      stale: (staleSince) => {
        if (staleSince !== state.current.staleSince) state.update({ staleSince });
      },
      track: (work) => pending.track(work),
      died: () => {
        const recent = this.workerDeaths.filter((time) => Date.now() - time < RESTART_WINDOW_MS);
        this.workerDeaths = [...recent, Date.now()];
        if (this.workerDeaths.length <= MAX_RESTARTS) return this.open();
        giveUp(
          new MeasuresError("UNKNOWN_ERROR", "The worker keeps stopping. The data may not fit in memory."),
        );
      },
    });
    this.session = session;
    this.sendOverlay();
    this.opening = session.source
      .open()
      .then((catalog) => {
        if (!session.closed) this.dataChanged(catalog);
      })
      .catch(showFailure);
    pending.track(this.opening);
  }

  private sendOverlay(): void {
    const { calculated, limits } = this.state.current;
    if (this.session) this.pending.track(this.session.engine.request("overlay", { calculated, limits }));
  }

  private dataChanged(catalog?: Catalog): void {
    if (catalog) this.state.useCatalog(catalog);
    else this.state.outdateAnswers();
    this.loadSelection();
    this.reportFaults();
  }

  /** Once nothing is loading, shows what the engine found wrong in the data. */
  private reportFaults(): void {
    const { fields, resources } = this.state.current;
    if (!this.session || !fields || [...resources.values()].some(({ status }) => status === "loading"))
      return;
    const faults = this.session.engine.request("data.faults", undefined);
    this.pending.track(faults.then((notices) => notices.forEach((notice) => this.state.notify(notice))));
  }
}
