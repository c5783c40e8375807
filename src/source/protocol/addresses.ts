import type { Catalog } from "../../model/catalog.js";
import { badRequest } from "../../model/errors.js";
import { resourcePath, type Resource } from "../../model/tables.js";
import { resolveUrl } from "../http/client.js";
import type { PagingPosition } from "../http/paging.js";
import { fillTemplate, type Route } from "./routes.js";

const DEFAULT_LIMIT = 1000;

export const startOf = (route: Route): PagingPosition => ({ page: route.firstPage ?? 1, offset: 0 });

/** Adds parameters that the URL lacks, and leaves the spelling of those it has alone. */
export function withQuery(url: URL, query: Iterable<[string, string]>): URL {
  const added = [...query]
    .filter(([name]) => !url.searchParams.has(name))
    .map((pair) => pair.map(encodeURIComponent).join("="));
  const result = new URL(url);
  result.search = [url.search.slice(1), ...added].filter(Boolean).join("&");
  return result;
}

/** A path under the endpoint. A query on the endpoint goes with every request to its origin. */
export function urlUnder(endpoint: URL, path: string): URL {
  const base = new URL(endpoint);
  base.pathname = base.pathname.replace(/\/*$/, "/");
  const url = resolveUrl(path, "routes", base);
  return url.origin === endpoint.origin ? withQuery(url, endpoint.searchParams) : url;
}

/** The resource's URL relative to the endpoint, at a position. */
export function pathOf(catalog: Catalog, resource: Resource, route: Route, position: PagingPosition): string {
  const { kind, id } = resource;
  if (!route.url) {
    if (/^\.\.?$/.test(id)) throw badRequest(`The id "${id}" cannot be part of a URL's path.`, id);
    return resourcePath(resource);
  }
  const processId =
    kind === "values" ? catalog.datasets.find((dataset) => dataset.id === id)?.process_id : id;
  const process = /values|entries/.test(kind) ? catalog.processes.find(({ id }) => id === processId) : null;
  // The first page has no token, and servers refuse an empty one.
  const template = position.token ? route.url : route.url.replace(/(?<=[?&])[^?&=]+=\{next\}&?/, "");
  return fillTemplate(template, {
    id,
    process: process?.id,
    component: process?.component_id ?? id,
    offset: position.offset,
    page: position.page,
    limit: route.limit ?? DEFAULT_LIMIT,
    next: position.token,
  });
}
