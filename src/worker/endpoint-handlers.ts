import { Cache, type CacheKey } from "../cache/cache.js";
import { overlayPlant } from "../engine/overlay.js";
import { MissingResources } from "../engine/plant.js";
import { unitWindow, type UnitWindow, type WindowRequest } from "../engine/units/window.js";
import type { Catalog } from "../model/catalog.js";
import type { Resource, Table } from "../model/tables.js";
import type { Validator } from "../source/http/validators.js";
import { parseJson } from "../source/protocol/json-page.js";
import { readCatalog } from "../source/protocol/read-catalog.js";
import type { Route } from "../source/protocol/routes.js";
import type { RequestContext, Session } from "./session.js";
import { Staging, type PageRequest, type PageSummary, type TableFacts } from "./staging.js";

/** What the page knows of its copy of a resource or of the catalog. The cache keeps it beside the table. */
export interface CopyInfo extends Partial<TableFacts> {
  /** The URL, route and settings with which it was read, as JSON. The copy is discarded when they change. */
  reading: string;
  /** The edition of the rules by which a table was read. The first had no number. */
  edition?: number;
  cursor?: string;
  /** If none of these has changed, nothing has. */
  validators?: Validator[];
  catalog?: Catalog;
}

interface CachedValue {
  copy: CopyInfo;
  table?: Table;
}

interface TableStorage {
  staging: Staging;
  cache: Cache;
}

const storages = new WeakMap<Session, TableStorage>();

function storageOf({ session }: RequestContext): TableStorage {
  const known = storages.get(session);
  if (known) return known;
  const storage = { staging: new Staging(session), cache: new Cache() };
  storages.set(session, storage);
  session.onClose = () => storage.cache.close();
  return storage;
}

/** The first page of the units while the rest is loading; null if there is none, or the request needs them all. */
function preview(context: RequestContext, request: WindowRequest): UnitWindow | null {
  const { componentId, ...narrowing } = request.scope;
  const plant = storages.get(context.session)?.staging.previews.get(componentId);
  const lists = [request.sortBy, request.groupBy, ...Object.values(narrowing)];
  if (!plant || lists.some((list) => Array.isArray(list) && list.length > 0)) return null;
  try {
    return unitWindow({ plant: overlayPlant(plant, context.session.overlay), pause: context.pause }, request);
  } catch (error) {
    if (error instanceof MissingResources) return null;
    throw error;
  }
}

export const endpointHandlers = {
  "units.preview": preview,

  "endpoint.catalog"(
    _context: RequestContext,
    { given, route, name }: { given: ArrayBuffer | object; route: Route; name: string },
  ): Catalog {
    const json = given instanceof ArrayBuffer ? parseJson(new TextDecoder().decode(given), name) : given;
    return readCatalog(json, route, name);
  },

  "endpoint.page": (context: RequestContext, page: PageRequest): PageSummary =>
    storageOf(context).staging.addPage(page),

  "endpoint.finish": (context: RequestContext, resource: Resource): ReturnType<Staging["finish"]> =>
    storageOf(context).staging.finish(resource),

  "endpoint.merge": (
    context: RequestContext,
    { resource, canMerge }: { resource: Resource; canMerge: boolean },
  ): ReturnType<Staging["finishChanges"]> => storageOf(context).staging.finishChanges(resource, canMerge),

  "endpoint.discard": (context: RequestContext, resource: Resource): void =>
    storageOf(context).staging.discard(resource),

  /** Makes staged tables, a catalog and removals visible in one step. */
  "endpoint.commit"(
    context: RequestContext,
    { catalog, staged = [], removed = [] }: { catalog?: Catalog; staged?: Resource[]; removed?: Resource[] },
  ): void {
    if (catalog) context.session.setCatalog(catalog);
    for (const resource of staged) storageOf(context).staging.commit(resource);
    for (const resource of removed) context.plant.setTable(resource, null);
  },

  /** Stages the cached table, if there is one that was read in the same way. */
  async "cache.load"(
    context: RequestContext,
    { key, reading, resource }: { key: CacheKey; reading: string; resource?: Resource },
  ): Promise<{ copy: CopyInfo; confirmedAt: number } | null> {
    const { cache, staging } = storageOf(context);
    const found = await cache.get<CachedValue>(key);
    if (found?.value.copy.reading !== reading) return null;
    if (resource) staging.stage(resource, found.value.table!);
    return { copy: found.value.copy, confirmedAt: found.confirmedAt };
  },

  /** Gives the name of the error if storage has failed. */
  async "cache.save"(
    context: RequestContext,
    {
      key,
      copy,
      confirmedAt,
      resource,
    }: { key: CacheKey; copy: CopyInfo; confirmedAt: number; resource?: Resource },
  ): Promise<string | undefined> {
    const { cache, staging } = storageOf(context);
    const stored: CachedValue = { copy, table: resource && staging.current(resource) };
    if (stored.table || !resource) await cache.put(key, stored, confirmedAt);
    return cache.failure;
  },

  "cache.confirm": (context: RequestContext, { keys, at }: { keys: CacheKey[]; at: number }): Promise<void> =>
    storageOf(context).cache.confirm(keys, at),

  "cache.remove": (context: RequestContext, prefix: string[]): Promise<void> =>
    storageOf(context).cache.remove(prefix),
};
