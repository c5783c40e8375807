import type { Catalog } from "../model/catalog.js";
import type { Resource } from "../model/tables.js";
import { readRows } from "../source/read-rows.js";
import type { RequestContext } from "./session.js";

export const endpointHandlers = {
  "endpoint.catalog": ({ session }: RequestContext, catalog: Catalog): void => session.setCatalog(catalog),

  "endpoint.rows"(
    { plant }: RequestContext,
    { resource, bytes }: { resource: Resource; bytes: ArrayBuffer },
  ): void {
    const reply = JSON.parse(new TextDecoder().decode(bytes));
    const valueKind = resource.kind === "values" ? plant.fields.get(resource.id).kind : undefined;
    plant.setTable(resource, readRows(resource.kind, reply.items ?? reply, plant.calendar.zone, valueKind));
  },
};
