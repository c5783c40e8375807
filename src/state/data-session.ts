import type { Catalog } from "../model/catalog.js";
import { MeasuresError, toMeasuresError, type Notice } from "../model/errors.js";
import type { Settings } from "../model/settings.js";
import { resourcePath, type Resource } from "../model/tables.js";
import { EngineClient, NeedsResources, type RequestOptions } from "../worker/client.js";
import type { RequestParams, RequestName, RequestResult } from "../worker/messages.js";
import type { Source, SourceHost, SourceSpec } from "./sources/source.js";
import type { LoadState } from "./state.js";

interface SessionEvents {
  state: SourceHost["state"];
  loads(resources: ReadonlyMap<string, LoadState>): void;
  changed(catalog?: Catalog): void;
  failed(error: MeasuresError): void;
  notify(notice: Notice): void;
  stale(since: number | null): void;
  track(work: Promise<unknown>): void;
  /** The worker died, and its tables with it. */
  died(): void;
}

/** Cached data is usually confirmed sooner than this, and a message that only flashes would push the views about. */
const AGE_DELAY_MS = 1500;

/** One source and the engine that holds its data, from opening to closing. Each resource is loaded once. */
export class DataSession {
  readonly engine: EngineClient;
  readonly source: Source;
  /** Its worker stopped, so what was asked of it can be asked of the next session. */
  hasDied = false;
  readonly requested = new Map<string, Resource>();
  private confirmedAt = Date.now();
  /** The last refresh failed. */
  private isBehind = false;
  private readonly closing = new AbortController();
  private readonly loads = new Map<string, Promise<void>>();
  private readonly states = new Map<string, LoadState>();

  constructor(
    spec: SourceSpec,
    settings: Settings,
    workerUrl: string | undefined,
    private readonly events: SessionEvents,
  ) {
    const { signal } = this.closing;
    const whileOpen =
      <Args extends unknown[]>(report: (...args: Args) => void) =>
      (...args: Args): void => {
        if (!signal.aborted) report(...args);
      };
    this.engine = new EngineClient(
      workerUrl,
      whileOpen(() => {
        this.hasDied = true;
        events.died();
      }),
    );
    const reportWorker = whileOpen((isWorker: boolean) => {
      if (isWorker || !workerUrl) return;
      const message = `The worker-url did not start, so the page itself computes and may stutter. It must be measures-worker.js of this version, from the page's origin.`;
      events.notify({ id: "worker", message });
    });
    events.track(this.engine.isWorker().then(reportWorker));
    globalThis.addEventListener?.("online", () => this.isBehind && void this.refresh(), { signal });
    events.track(this.engine.request("settings", settings));
    this.source = spec.create({
      state: events.state,
      engine: this.engine,
      settings,
      signal,
      progress: (resource, rows) => {
        if (this.states.get(resourcePath(resource))?.status === "loading")
          this.report(resource, { status: "loading", rows });
      },
      changed: whileOpen(events.changed),
      revoked: whileOpen((error, resource) =>
        resource ? this.revoke(resource, error) : events.failed(error),
      ),
      notify: whileOpen(events.notify),
      refreshing: (work) => {
        const timer = setTimeout(() => this.showAge(), AGE_DELAY_MS);
        void this.watch(work.finally(() => clearTimeout(timer)));
      },
      track: events.track,
    });
  }

  get closed(): boolean {
    return this.closing.signal.aborted;
  }

  /** Rejects if any resource failed, now or earlier: nothing is asked for again until `forgetFailures`. */
  async load(resources: Resource[]): Promise<void> {
    await Promise.all(resources.map((resource) => this.loadOne(resource)));
  }

  query<Name extends RequestName>(
    name: Name,
    params: RequestParams<Name>,
    options: RequestOptions,
  ): Promise<RequestResult<Name>> {
    const askEngine = (): Promise<RequestResult<Name>> => this.askEngine(name, params, options);
    return (
      (this.source.answer?.(name, params, options.signal, askEngine) as Promise<RequestResult<Name>>) ??
      askEngine()
    );
  }

  /** Loads whatever the engine turns out to need. */
  private async askEngine<Name extends RequestName>(
    name: Name,
    params: RequestParams<Name>,
    options: RequestOptions,
  ): Promise<RequestResult<Name>> {
    let lacked = "";
    for (;;) {
      try {
        return await this.engine.request(name, params, options);
      } catch (error) {
        if (!(error instanceof NeedsResources)) throw error;
        const lacks = error.resources.map(resourcePath).join(", ");
        await this.load(error.resources);
        if (lacks === lacked) throw new MeasuresError("NO_DATA", `The source did not supply ${lacks}.`);
        lacked = lacks;
      }
    }
  }

  /** Never rejects: a failure is shown, and sent as an error event. */
  refresh(): Promise<void> {
    return this.watch(this.source.refresh());
  }

  /** Lets failed resources be loaded again. Returns whether there were any. */
  forgetFailures(): boolean {
    const failed = [...this.states].filter(([, state]) => state.status === "failed");
    for (const [path] of failed) {
      this.states.delete(path);
      this.loads.delete(path);
    }
    if (failed.length) this.events.loads(new Map(this.states));
    return failed.length > 0;
  }

  close(): void {
    this.closing.abort();
    this.engine.close();
  }

  private watch(refreshing: Promise<void>): Promise<void> {
    const startedAt = Date.now();
    const watching = refreshing.then(
      () => {
        if (this.closed) return;
        this.confirmedAt = startedAt;
        this.isBehind = false;
        this.events.notify({ id: "refresh", message: "" });
        this.events.stale(null);
      },
      (cause) => {
        if (this.closed) return;
        const error = toMeasuresError(cause);
        if (error.code === "UNAUTHORIZED") return this.events.failed(error);
        this.isBehind = true;
        this.events.notify({
          id: "refresh",
          message: `The data could not be refreshed. ${error.message}`,
          error,
        });
        // The time itself has not changed, so it is cleared first to have the age drawn again.
        this.events.stale(null);
        this.showAge();
      },
    );
    this.events.track(watching);
    return watching;
  }

  private showAge(): void {
    if (!this.closed) this.events.stale(this.source.confirmedAt?.() ?? this.confirmedAt);
  }

  private loadOne(resource: Resource): Promise<void> {
    const path = resourcePath(resource);
    const started = this.loads.get(path);
    if (started) return started;
    this.requested.set(path, resource);
    const load = this.source.load(resource).then(
      () => this.report(resource, { status: "ready" }),
      (cause) => {
        const error = toMeasuresError(cause);
        this.report(resource, { status: "failed", error });
        throw error;
      },
    );
    this.loads.set(path, load);
    this.events.track(load);
    this.report(resource, { status: "loading", rows: 0 });
    return load;
  }

  private revoke(resource: Resource, error: MeasuresError): void {
    const refusal = Promise.reject(error);
    this.events.track(refusal);
    this.loads.set(resourcePath(resource), refusal);
    this.report(resource, { status: "failed", error });
    this.events.changed();
  }

  private report(resource: Resource, state: LoadState): void {
    if (this.closed) return;
    this.states.set(resourcePath(resource), state);
    this.events.loads(new Map(this.states));
  }
}
