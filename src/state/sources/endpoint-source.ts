import type { Catalog } from "../../model/catalog.js";
import { MeasuresError } from "../../model/errors.js";
import { resourcePath } from "../../model/tables.js";
import type { Source, SourceHost } from "./source.js";

export function endpointSource(host: SourceHost, endpoint: string, request: typeof fetch): Source {
  const get = async (path: string): Promise<Response> => {
    const response = await request(`${endpoint}/${path}`, { signal: host.signal });
    if (!response.ok) throw new MeasuresError("NETWORK", `${path} answered ${response.status}.`, path);
    return response;
  };
  return {
    async open() {
      const catalog = (await (await get("catalog")).json()) as Catalog;
      await host.engine.request("endpoint.catalog", catalog);
      return catalog;
    },
    async load(resource) {
      const bytes = await (await get(resourcePath(resource))).arrayBuffer();
      await host.engine.request("endpoint.rows", { resource, bytes }, { transfer: [bytes] });
    },
    refresh: async () => host.changed(),
    clearCache: async () => {},
  };
}
