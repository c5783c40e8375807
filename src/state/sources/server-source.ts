import { MeasuresError } from "../../model/errors.js";
import { calculatedIn } from "../../model/formula/uses.js";
import type { Scope } from "../../model/scope.js";
import type { SliceCount, SliceReply } from "../../model/slice.js";
import type { Resource } from "../../model/tables.js";
import type { Http } from "../../source/http/client.js";
import { HttpError } from "../../source/http/failures.js";
import type { RequestName } from "../../worker/messages.js";
import type { SliceState } from "../state.js";
import { checkSliceSuffices, withoutCalculated } from "./calculated-slice.js";
import { EndpointSource, type EndpointOptions } from "./endpoint-source.js";
import { confirmedReply, limitsForServer } from "./server-limits.js";
import type { SourceHost } from "./source.js";

/** The engine answers these from the catalog or the request alone. */
const NEEDS_NO_ROWS: RequestName[] = ["execution.describe", "export.sheet"];
/** The server answers these, unless they name a calculated column. */
const AGGREGATING: RequestName[] = ["execution.read", "execution.elements", "units.count"];
/** Of the units that views asked for by serial number, the latest few are added to every slice. */
const KEPT_SERIALS = 8;

/** The shared scope, without and with the filters that views have set. */
interface SliceScopes {
  withoutViews: Scope;
  withViews: Scope;
}

/** The members of a query's parameters that decide which units it needs. */
type QueryParams = { scope: Scope; identifier?: string; text?: string; unit?: { identifier: string } };

/** The serial number whose whole history a query needs, whatever the filters keep. */
function subjectOf(name: RequestName, { identifier, text, unit }: QueryParams): string | undefined {
  return /^history\.|containment$|^units\.find$/.test(name)
    ? (unit?.identifier ?? identifier ?? text)
    : undefined;
}

/**
 * `compute="server"`. Executions are answered by the endpoint. Other views get, once one of them asks, the tables
 * of a slice of the units, to which the engine then applies the scope as it would to all of them.
 */
export class ServerSource extends EndpointSource {
  /** No view has needed rows yet. */
  isIdle = true;
  /** Sent with each execution, so the server can reuse one result for all its windows. A refresh changes it. */
  private snapshot = Math.random();
  private serials: string[] = [];
  private fingerprint: string | undefined;
  private latest: { request: string; stop: AbortController; slice: Promise<SliceState> } | undefined;

  constructor(
    private readonly outerHost: SourceHost,
    http: Http,
    options: EndpointOptions,
  ) {
    // Views wait for the slice that they need, so a new one is no reason to ask them all again.
    const host: SourceHost = { ...outerHost, changed: (catalog) => catalog && outerHost.changed(catalog) };
    super(host, http, { ...options, noCache: true });
  }

  async answer(
    name: RequestName,
    params: unknown,
    signal: AbortSignal | undefined,
    askEngine: () => Promise<unknown>,
  ): Promise<unknown> {
    const asked = params as QueryParams;
    if (NEEDS_NO_ROWS.includes(name)) return askEngine();
    const { fields } = this.outerHost.state.current;
    const [calculated] = fields?.below && AGGREGATING.includes(name) ? calculatedIn(fields, params) : [];
    if (calculated) {
      this.isIdle = false;
      const slice = await this.currentSlice();
      checkSliceSuffices(calculated, slice, asked);
      const answer = await askEngine();
      return name === "units.count" ? { ...(answer as object), totalRows: slice.total } : answer;
    }
    if (name === "execution.read")
      return this.post("executions", { ...asked, snapshot: this.snapshot }, signal);
    if (name === "execution.elements") return this.post("elements", asked, signal);
    if (name === "units.count") {
      const { count, total, unknownSerials } = await this.post<SliceCount>(
        "slices",
        { ...asked, countOnly: true },
        signal,
      );
      return { matchingRows: count, totalRows: total, unknownSerials };
    }

    this.isIdle = false;
    const subject = subjectOf(name, asked);
    if (subject && !this.serials.includes(subject))
      this.serials = [...this.serials, subject].slice(-KEPT_SERIALS);
    const { count, limit } = await this.currentSlice();
    if (subject || count <= limit) return askEngine();
    throw new MeasuresError(
      "DATA_TOO_LARGE_TO_DISPLAY",
      `${count.toLocaleString("en-US")} units match, and this view shows up to ${limit.toLocaleString("en-US")}. Narrow them by date, work order or serial number, or click a cell of a pivot table.`,
      "compute",
    );
  }

  override async load(resource: Resource): Promise<void> {
    await this.currentSlice();
    return super.load(resource).catch(async (error) => {
      if (!(error instanceof HttpError && error.status === 410)) throw error;
      // The server has forgotten the slice, and other units pass its filters by now.
      this.latest = undefined;
      this.fingerprint = undefined;
      await this.currentSlice();
      return super.load(resource);
    });
  }

  override async refresh(): Promise<void> {
    this.latest = undefined;
    if (!this.isIdle) await this.currentSlice();
    await super.refresh();
    this.snapshot = Math.random();
    this.outerHost.changed();
  }

  private async post<Body>(path: string, body: object, signal?: AbortSignal): Promise<Body> {
    const { fields, settings } = this.outerHost.state.current;
    const limits = limitsForServer(fields);
    const json = { ...body, settings, limits };
    const request = { json, signal, accept: "application/json", isSlow: true };
    const { bytes, name } = await this.http.request(this.urlOf(path), request).catch((error) => {
      const isMissing =
        error instanceof HttpError &&
        [404, 405, 501].includes(error.status) &&
        error.part?.endsWith(`/${path}`);
      const message = `compute="server" needs POST ${path}, which this endpoint does not answer. Remove compute, or use "measures serve".`;
      throw isMissing ? new MeasuresError("BAD_REQUEST", message, "compute") : error;
    });
    let reply;
    try {
      reply = JSON.parse(new TextDecoder().decode(bytes));
    } catch {
      throw new MeasuresError("BAD_DATA", `${name} did not answer with JSON.`, name);
    }
    return limits ? confirmedReply<Body>(reply) : reply;
  }

  /** Resolves once the loaded tables match the shared state, starting over if that changes meanwhile. */
  private async currentSlice(): Promise<SliceState> {
    for (;;) {
      const { state } = this.outerHost;
      const { fields } = state.current;
      const scopes = {
        withoutViews: withoutCalculated(fields, state.scope(false)),
        withViews: withoutCalculated(fields, state.scope()),
      };
      const request = JSON.stringify([
        scopes,
        this.serials,
        state.current.settings,
        limitsForServer(state.current.fields),
      ]);
      if (this.latest?.request !== request) {
        this.latest?.stop.abort();
        const stop = new AbortController();
        this.latest = { request, stop, slice: this.switchSlice(scopes, stop.signal) };
      }
      const { latest } = this;
      try {
        const slice = await latest.slice;
        if (latest === this.latest) {
          if (slice !== state.current.slice) state.update({ slice });
          return slice;
        }
      } catch (error) {
        if (latest !== this.latest && latest.stop.signal.aborted) continue;
        // The next view to ask tries again, without a serial number that may have been the cause.
        if (latest === this.latest) {
          this.latest = undefined;
          this.serials = [];
        }
        throw error;
      }
    }
  }

  /** A view that set a filter still shows the other units, so its filter applies only if the slice is too large otherwise. */
  private async switchSlice(
    { withoutViews, withViews }: SliceScopes,
    signal: AbortSignal,
  ): Promise<SliceState> {
    const choose = (scope: Scope): Promise<SliceReply> =>
      this.post("slices", { scope, serials: this.serials }, signal);
    let reply = await choose(withoutViews);
    const byViews = reply.count > reply.limit && JSON.stringify(withoutViews) !== JSON.stringify(withViews);
    if (byViews) reply = await choose(withViews);
    const { count, total, limit, slice, fingerprint } = reply;
    signal.throwIfAborted();
    if (fingerprint !== this.fingerprint) {
      this.fingerprint = undefined;
      await this.setQuery({ slice });
      if (!signal.aborted) this.fingerprint = fingerprint;
    }
    return { count, total, limit, byViews };
  }
}
