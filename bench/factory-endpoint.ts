// The demo factory as an endpoint whose replies are encoded beforehand, so that only the client is timed.
import { valueKind } from "../src/model/field.js";
import { resourcePath } from "../src/model/tables.js";
import { demoBatches, demoCatalog } from "../src/server/demo/index.js";
import { ARROW_TYPE, encodeArrow, encodeJson } from "../src/server/http/encode.js";
import { DEFAULT_LIMITS } from "../src/server/http/limits.js";
import { schemaOf } from "../src/source/protocol/schema.js";
import { sendJson } from "../test/support/faulty-server.js";
import { orderOf } from "./shapes.js";

export const KEYS = [
  "max-rpm",
  "vibration",
  "current-draw",
  "spin-test.station",
  "weight",
  "firmware",
  "flight-time",
  "hover-drift",
  "capacity",
  "drone.status",
];

const FIRST_PAGE_ROWS = 10_000;
const WIRE_TYPES = { id: "integer", truth: "flag" };

/** Serves it at /api, in place of any earlier one. It has retests in either shape; `shuffled` mixes each page's rows. */
export function serveFactory(server, drones, shape) {
  const catalog = demoCatalog();
  const resources = new Map();
  const encode = (resource, next) => {
    const gathered = resource.rows.splice(0);
    const rows = Array.from(orderOf(gathered.length, shape, resource.pages.length), (row) => gathered[row]);
    const page = { columns: resource.columns, rows, next, cursor: "0" };
    resource.pages.push({ next, json: Buffer.from(encodeJson(page)), arrow: encodeArrow(page) });
    resource.firstRows ??= page.rows.slice(0, 100);
  };
  for (const batch of demoBatches({ drones })) {
    for (const [kind, owners] of Object.entries(batch)) {
      for (const [id, rows] of Object.entries(owners)) {
        if (kind === "values" && !KEYS.includes(id)) continue;
        const path = `/api/${resourcePath({ kind, id })}`;
        if (!resources.has(path)) {
          const schema = schemaOf(
            kind,
            valueKind(catalog.datasets.find((dataset) => dataset.id === id)?.type),
          );
          const columns = Object.entries(schema).map(([name, type]) => ({
            name,
            type: WIRE_TYPES[type] ?? type,
          }));
          resources.set(path, { columns, rows: [], pages: [] });
        }
        const resource = resources.get(path);
        for (const row of rows) {
          const size = resource.pages.length ? DEFAULT_LIMITS.pageRows : FIRST_PAGE_ROWS;
          if (resource.rows.length === size) encode(resource, `?page=${resource.pages.length + 1}`);
          const cell = ({ name, type }) =>
            type === "time" && row[name] ? Date.parse(row[name]) : (row[name] ?? null);
          resource.rows.push(resource.columns.map(cell));
        }
      }
    }
  }
  for (const resource of resources.values()) encode(resource);

  server.fixture = { catalog };
  let shift = 0;
  server.inject("/api/", ({ url, request, response, serve }) => {
    const resource = resources.get(url.pathname);
    if (!resource) return serve();
    if (url.searchParams.has("since")) {
      const rows = shift && url.pathname.includes("max-rpm") ? resource.firstRows : [];
      const items = rows.map(([id, process_entry_id, value]) => ({
        id,
        process_entry_id,
        value: value + shift,
      }));
      return sendJson(response, { items, cursor: String(shift) });
    }
    const { next, json, arrow } = resource.pages[Number(url.searchParams.get("page"))];
    const body = request.headers.accept?.includes(ARROW_TYPE) ? arrow : json;
    response
      .writeHead(200, { "content-length": body.length, ...(next && { link: `<${next}>; rel="next"` }) })
      .end(body);
  });
  /** From now on a refresh brings 100 values of max-rpm that are higher by `amount`. */
  return { shiftValues: (amount) => (shift = amount) };
}
