import { oneOf } from "../../model/nearest.js";
import { readObject } from "../../model/plain.js";
import { resolveUrl } from "../../source/http/client.js";
import { readRoutes, type RoutesInput } from "../../source/protocol/routes.js";
import { EndpointSource, type EndpointOptions } from "../../state/sources/endpoint-source.js";
import { ServerSource } from "../../state/sources/server-source.js";
import type { SourceSpec } from "../../state/sources/source.js";
import { addressOf, createHttp, requestIdentity, type RequestAttributes } from "./requests.js";

interface EndpointAttributes extends RequestAttributes {
  routes?: string | RoutesInput;
  catalog?: string | object;
  noCache: boolean;
  compute?: "browser" | "server";
  decimalMark?: string;
  dateOrder?: string;
}

/** The source that the provider's `endpoint` names, or null without one. Throws on a wrong attribute. */
export function endpointSpec(attributes: EndpointAttributes): SourceSpec | null {
  const { endpoint, decimalMark, dateOrder } = attributes;
  if (!endpoint) return null;
  const url = resolveUrl(endpoint, "endpoint");
  const routes = readRoutes(readObject(attributes.routes, "routes"));
  routes.all = { ...(decimalMark && { decimalMark }), ...(dateOrder && { dateOrder }), ...routes.all };
  const options: EndpointOptions = {
    routes,
    catalog: readObject(attributes.catalog, "catalog"),
    cacheScope: String(attributes.cacheScope ?? ""),
    noCache: attributes.noCache,
  };
  const compute = oneOf(attributes.compute || "browser", ["browser", "server"], "compute");
  const Source = compute === "server" ? ServerSource : EndpointSource;
  return {
    identity: [JSON.stringify(options), compute, ...requestIdentity(attributes)],
    names: [addressOf(url)],
    create: (host) => new Source(host, createHttp(attributes, url, host), options),
  };
}
