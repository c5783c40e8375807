import type { Catalog } from "../../model/catalog.js";
import { MeasuresError, toMeasuresError } from "../../model/errors.js";
import { valueKind } from "../../model/field.js";
import { resourcePath, type Resource } from "../../model/tables.js";
import type { Http } from "../../source/http/client.js";
import { pathOf, startOf, urlUnder, withQuery } from "../../source/protocol/addresses.js";
import { routeOf, type Routes } from "../../source/protocol/routes.js";
import type { CopyInfo } from "../../worker/endpoint-handlers.js";
import { nextTask } from "../../worker/next-task.js";
import { CachedCopies, type HeldCopy } from "./cached-copies.js";
import { Download, type DownloadPlan } from "./download.js";
import type { Source, SourceHost } from "./source.js";

export interface EndpointOptions {
  routes: Routes;
  /** In place of the endpoint's own. */
  catalog?: object;
  /** Empty for none. */
  cacheScope: string;
  noCache: boolean;
}

type HeldTable = HeldCopy & { resource: Resource };

/** A copy that has just come from the server, and the one that it takes the place of. */
interface Replacement<Copy extends HeldCopy = HeldCopy> {
  held: Copy & { isChanged?: boolean };
  old: HeldCopy | null;
}

const isRefusal = (error: unknown): boolean => toMeasuresError(error).code === "UNAUTHORIZED";

/** The protocol client: loads resources through the cache, and keeps them current. */
export class EndpointSource implements Source {
  private readonly cache: CachedCopies;
  private heldCatalog!: HeldCopy;
  private readonly tables = new Map<string, HeldTable>();
  /** Copies that came from the cache or failed to refresh, until the server has answered for them. */
  private readonly unconfirmed = new Set<HeldCopy>();
  private readonly loading = new Set<Promise<void>>();
  private firstRows: Promise<void> | undefined;
  /** A pass is under way that has yet to decide what to ask about. */
  private isGathering = false;
  private query: Record<string, string> = {};
  /** A pass asks the server about the held copies. Passes run in turn, and all who ask meanwhile share the next. */
  private lastPass: Promise<unknown> = Promise.resolve();
  private nextPass: { isFull: boolean; done: Promise<void> } | undefined;

  constructor(
    private readonly host: SourceHost,
    readonly http: Http,
    private readonly options: EndpointOptions,
  ) {
    this.cache = new CachedCopies(host, http.home.href, options.cacheScope, options.noCache);
  }

  private get catalog(): Catalog {
    return this.heldCatalog.copy.catalog!;
  }

  /** A path under the endpoint. */
  urlOf(path: string): URL {
    return urlUnder(this.http.home, path);
  }

  /** Adds parameters to the URL of every resource, and changes all loaded tables over in one step. */
  setQuery(query: Record<string, string>): Promise<void> {
    this.query = query;
    return this.pass(false);
  }

  async open(): Promise<Catalog> {
    const { url, reading } = this.catalogPlan();
    const cached = this.options.catalog ? null : await this.cache.find(url, reading);
    const isShownAtOnce = cached && this.cache.isTrusted;
    this.heldCatalog = isShownAtOnce ? cached : await this.fetchCatalog(cached);
    await this.host.engine.request("endpoint.commit", { catalog: this.catalog });
    if (isShownAtOnce) this.confirmInBackground(cached);
    else this.saveToCache([{ held: this.heldCatalog, old: cached }]);
    return this.catalog;
  }

  load(resource: Resource): Promise<void> {
    const table = this.firstRows?.then(() => this.loadTable(resource)) ?? this.loadFirst(resource);
    const loading = table.finally(() => this.loading.delete(loading));
    this.loading.add(loading);
    return loading;
  }

  refresh(): Promise<void> {
    return this.pass(true);
  }

  confirmedAt(): number {
    const held = [...this.tables.values(), ...(this.options.catalog ? [] : [this.heldCatalog])];
    return held.reduce((oldest, { confirmedAt }) => Math.min(oldest, confirmedAt), Date.now());
  }

  clearCache(): Promise<void> {
    return this.cache.clear();
  }

  private catalogPlan(): { url: string; reading: string } {
    const route = this.options.routes.catalog ?? {};
    return { url: this.urlOf(route.url ?? "catalog").href, reading: JSON.stringify(route) };
  }

  private async fetchCatalog(old: HeldCopy | null): Promise<HeldCopy> {
    const { url, reading } = this.catalogPlan();
    const { routes, catalog: own } = this.options;
    const confirmedAt = Date.now();
    const request = { accept: "application/json, */*;q=0.1", etag: old?.copy.validators?.[0].etag };
    const reply = own
      ? null
      : await this.http.request(url, request).catch(async (error) => {
          if (isRefusal(error)) await this.cache.remove();
          throw error;
        });
    if (old && (!reply || reply.unchanged)) return { ...old, confirmedAt };
    const catalog = await this.host.engine.request("endpoint.catalog", {
      given: reply?.bytes ?? own!,
      name: reply?.name ?? "The catalog attribute",
      route: routes.catalog ?? {},
    });
    const validators = reply?.etag ? [{ url, etag: reply.etag }] : undefined;
    return { url, confirmedAt, copy: { reading, catalog, validators } };
  }

  private planOf(resource: Resource, catalog = this.catalog): DownloadPlan & { url: string } {
    const route = routeOf(this.options.routes, resource.kind, resource.id);
    const query = Object.entries(this.query);
    const urlAt: DownloadPlan["urlAt"] = (position) =>
      withQuery(this.urlOf(pathOf(catalog, resource, route, position)), query);
    const dataset =
      resource.kind === "values" ? catalog.datasets.find(({ id }) => id === resource.id) : undefined;
    const kind = dataset && valueKind(dataset.type);
    // Several resources may be read from one URL, each by fields of its own.
    const url = `${urlAt(startOf(route)).href}#${resourcePath(resource)}`;
    const reading = JSON.stringify([url, route, kind, this.host.settings.timeZone]);
    return { resource, route, valueKind: kind, urlAt, url, reading };
  }

  /** Stages the current table. If that fails nothing stays staged, and a refused table leaves the cache. */
  private async download(
    plan: DownloadPlan & { url: string },
    old: CopyInfo | undefined,
  ): Promise<HeldTable & { isChanged: boolean }> {
    const { resource, url } = plan;
    const confirmedAt = Date.now();
    try {
      const isFirstLoad = !this.tables.has(resourcePath(resource));
      const update = await new Download(this.host, this.http, plan, isFirstLoad).run(old);
      return { resource, url, confirmedAt, ...update };
    } catch (error) {
      await this.host.engine.request("endpoint.discard", resource);
      if (isRefusal(error)) await this.cache.remove(url);
      throw error;
    }
  }

  /**
   * The first table holds the rows' serial numbers. While it comes from the cache, the others would only keep the worker
   * from answering for it, so they wait until the views have asked.
   */
  private loadFirst(resource: Resource): Promise<void> {
    let startOthers!: () => void;
    this.firstRows = new Promise((resolve) => (startOthers = resolve));
    const loading = this.loadTable(resource, startOthers);
    void loading.then(nextTask).then(startOthers, startOthers);
    return loading;
  }

  private async loadTable(resource: Resource, onDownload?: () => void): Promise<void> {
    const plan = this.planOf(resource);
    const cached = (await this.cache.find(plan.url, plan.reading, resource)) as HeldTable | null;
    const isShownAtOnce = cached && this.cache.isTrusted;
    if (!isShownAtOnce) onDownload?.();
    // A cursor says what changed, not what this user may see. So a copy without a scope needs an ETag.
    const held = isShownAtOnce
      ? cached
      : await this.download(plan, cached ? { ...cached.copy, cursor: undefined } : undefined);
    if (plan.reading !== this.planOf(resource).reading) return this.loadTable(resource);
    if (cached?.copy.validators && held.copy.validators === cached.copy.validators) held.copy = cached.copy;
    await this.host.engine.request("endpoint.commit", { staged: [resource] });
    this.hold(held);
    if (isShownAtOnce) this.confirmInBackground(held);
    else this.saveToCache([{ held, old: cached }]);
  }

  private hold(held: HeldTable): void {
    const path = resourcePath(held.resource);
    this.tables.set(path, held);
    this.host.notify({ id: `rows:${path}`, message: held.copy.faults?.join(" ") ?? "" });
  }

  /** A copy that has not changed is not written again, and only gets a new date. */
  private saveToCache(replacements: Replacement[]): void {
    const same: HeldCopy[] = [];
    for (const { held, old } of replacements) {
      if (!held.resource && this.options.catalog) continue;
      // An older cursor still leads to every change, so it is not worth writing a whole table for.
      const stamp = ({ copy }: HeldCopy): string => JSON.stringify({ ...copy, cursor: undefined });
      if (old && (held.copy === old.copy || (!held.isChanged && stamp(held) === stamp(old)))) same.push(held);
      else this.cache.save(held);
    }
    const at = same.reduce((oldest, { confirmedAt }) => Math.min(oldest, confirmedAt), Infinity);
    this.cache.confirm(
      same.map(({ url }) => url),
      at,
    );
  }

  private confirmInBackground(held: HeldCopy): void {
    this.unconfirmed.add(held);
    if (!this.nextPass && !this.isGathering) this.host.refreshing(this.pass(false));
  }

  private pass(isFull: boolean): Promise<void> {
    if (!this.nextPass) {
      const done = this.lastPass.then(() => {
        const { isFull } = this.nextPass!;
        this.nextPass = undefined;
        return this.update(isFull);
      });
      this.nextPass = { isFull, done };
      this.lastPass = done.catch(() => {});
    }
    this.nextPass.isFull ||= isFull;
    return this.nextPass.done;
  }

  /** The start of a pass. If the catalog cannot be had, the rest is not tried. */
  private async gather(isFull: boolean): Promise<{ newCatalog: HeldCopy; isNewCatalog: boolean }> {
    const old = this.heldCatalog;
    this.isGathering = true;
    try {
      if (isFull) this.unconfirmed.add(old);
      const newCatalog = this.unconfirmed.has(old) ? await this.fetchCatalog(old) : old;
      const { catalog } = newCatalog.copy;
      const isNewCatalog =
        catalog !== this.catalog && JSON.stringify(catalog) !== JSON.stringify(this.catalog);
      // Tables that come from the cache together are confirmed together, and none is read under an outdated catalog.
      if (!isFull || isNewCatalog) while (this.loading.size) await Promise.allSettled(this.loading);
      return { newCatalog, isNewCatalog };
    } finally {
      this.isGathering = false;
    }
  }

  /** One pass over all copies, or over the unconfirmed and outdated ones. A copy that fails stays, and the pass rejects. */
  private async update(isFull: boolean): Promise<void> {
    const oldCatalog = this.heldCatalog;
    const isDue = (held: HeldCopy): boolean => isFull || this.unconfirmed.has(held);
    const { newCatalog, isNewCatalog } = await this.gather(isFull);
    const catalog = newCatalog.copy.catalog!;

    const updates: (Replacement<HeldTable> & { old: HeldTable })[] = [];
    const removed = new Map<HeldTable, MeasuresError>();
    const failures: unknown[] = [];
    const updateOne = async (old: HeldTable): Promise<void> => {
      const { kind, id } = old.resource;
      const owners = {
        instances: catalog.components,
        links: catalog.components,
        entries: catalog.processes,
        values: catalog.datasets,
      };
      if (!owners[kind].some((owner) => owner.id === id)) {
        removed.set(old, new MeasuresError("NOT_FOUND", `"${id}" is no longer in the catalog.`, id));
        return;
      }
      const plan = this.planOf(old.resource, catalog);
      const isUsable = plan.reading === old.copy.reading;
      if (isUsable && !isDue(old)) return;
      try {
        const held = await this.download(plan, isUsable ? old.copy : undefined);
        updates.push({ held, old });
      } catch (error) {
        if (isRefusal(error) || !isUsable) removed.set(old, toMeasuresError(error));
        else {
          failures.push(error);
          this.unconfirmed.add(old);
        }
      }
    };
    await Promise.all([...this.tables.values()].map(updateOne));

    this.heldCatalog = newCatalog;
    this.unconfirmed.delete(oldCatalog);
    await this.host.engine.request("endpoint.commit", {
      catalog: isNewCatalog ? catalog : undefined,
      staged: updates.map(({ held }) => held.resource),
      removed: [...removed.keys()].map(({ resource }) => resource),
    });
    for (const { held, old } of updates) {
      this.hold(held);
      this.unconfirmed.delete(old);
    }
    for (const [held, error] of removed) {
      this.tables.delete(resourcePath(held.resource));
      this.unconfirmed.delete(held);
      this.host.notify({ id: `rows:${resourcePath(held.resource)}`, message: "" });
      this.host.revoked(error, held.resource);
    }
    if (isNewCatalog || updates.some(({ held }) => held.isChanged))
      this.host.changed(isNewCatalog ? catalog : undefined);
    this.saveToCache(
      newCatalog === oldCatalog ? updates : [...updates, { held: newCatalog, old: oldCatalog }],
    );
    if (failures.length) throw failures[0];
  }
}
