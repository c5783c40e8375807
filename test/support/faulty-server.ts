// An endpoint that misbehaves on request. It also serves the build and pages, so browsers can use it.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { listen } from "./browser.js";
import { smallFactory } from "./fixture.js";

export function sendJson(response, body, headers = {}, status = 200) {
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));
}

/** Each takes over one request. `serve` answers it as the endpoint would have. */
export const faults = {
  status:
    (status, headers = {}, body = {}) =>
    ({ response }) =>
      sendJson(response, body, headers, status),
  body:
    (body, headers = {}) =>
    ({ response }) =>
      response
        .writeHead(200, headers)
        .end(typeof body === "string" || body instanceof Uint8Array ? body : JSON.stringify(body)),
  silence: () => {},
  reset: ({ request }) => request.socket.destroy(),
  /** Promises more than it sends, then drops the connection. */
  cutOff: ({ request, response }) =>
    response.writeHead(200, { "content-length": 9999 }).write('[{"id":', () => request.socket.destroy()),
  stall: ({ response }) => response.writeHead(200).write("["),
  loginPage: ({ response }) =>
    response
      .writeHead(200, { "content-type": "text/html" })
      .end('<!DOCTYPE html><html><form><input type="password"></form></html>'),
};

/** A fault that holds requests until `release`, and then answers with what was true when they came. */
export function gate() {
  let release, arrive;
  const released = new Promise((resolve) => (release = resolve));
  const reached = new Promise((resolve) => (arrive = resolve));
  const fault = async ({ prepare }) => {
    const send = prepare();
    arrive();
    await released;
    send();
  };
  return { fault, reached, release };
}

/**
 * Serves `fixture` under /api. Options may be changed at any time on `server.options`:
 * `pageRows`, `paging` ("next" or "link"), `etags`, `cursors` and `cors`.
 */
export async function faultyServer(fixture = smallFactory(), options = {}) {
  const rules = [];
  const requests = [];
  const pages = new Map();
  /** Each change made through `change`. A cursor is the length of this log. */
  const log = [];
  let open = 0;

  function bodyOf(url) {
    const [id, kind] = url.pathname.split("/").map(decodeURIComponent).slice(-2);
    if (kind === "catalog") return { body: server.fixture.catalog };
    const { pageRows = Infinity, paging = "next", cursors } = server.options;
    let rows = server.fixture[kind]?.[id] ?? [];
    let deleted;
    if (cursors && url.searchParams.has("since")) {
      const changes = log
        .slice(Number(url.searchParams.get("since")))
        .filter((c) => c.kind === kind && c.id === id);
      const touched = new Set(changes.flatMap((change) => change.ids));
      rows = rows.filter((row) => touched.has(row.id));
      deleted = [...touched].filter((rowId) => !rows.some((row) => row.id === rowId));
    }
    const from = Number(url.searchParams.get("from"));
    const items = rows.slice(from, from + pageRows);
    const query = new URLSearchParams(url.search);
    query.set("from", String(from + pageRows));
    const next = from + pageRows < rows.length ? `?${query}` : undefined;
    if (paging === "link")
      return { body: items, link: next && `<?from=0>; rel="first", <${next}>; rel="next"` };
    return {
      body:
        cursors || pageRows < Infinity
          ? { items, next, deleted, cursor: cursors ? log.length : undefined }
          : items,
    };
  }

  const prepare = (url, request, response) => {
    const { body, link } = bodyOf(url);
    const copy = structuredClone(body);
    const etag = server.options.etags && `"${createHash("sha1").update(JSON.stringify(body)).digest("hex")}"`;
    const headers = { ...(link && { link }), ...(etag && { etag }) };
    return () =>
      etag && request.headers["if-none-match"] === etag
        ? response.writeHead(304, headers).end()
        : sendJson(response, copy, headers);
  };

  const listening = await listen(async (request, response) => {
    const url = new URL(request.url, "http://localhost");
    if (pages.has(url.pathname)) {
      const { body, headers } = pages.get(url.pathname);
      return response.writeHead(200, { "content-type": "text/html; charset=utf-8", ...headers }).end(body);
    }
    if (url.pathname === "/favicon.ico") return response.writeHead(204).end();
    if (/^\/measures(-worker)?\.js$/.test(url.pathname))
      return response
        .writeHead(200, { "content-type": "text/javascript" })
        .end(await readFile(`dist${url.pathname}`));
    for (const [name, value] of Object.entries(server.options.cors ?? {}))
      response.setHeader(`access-control-${name}`, value);
    if (request.method === "OPTIONS") return response.writeHead(204).end();

    const record = {
      path: url.pathname,
      query: url.searchParams,
      url: request.url,
      headers: request.headers,
      time: performance.now(),
      status: 0,
    };
    requests.push(record);
    server.mostAtOnce = Math.max(server.mostAtOnce, ++open);
    response.on("finish", () => (record.status = response.statusCode)).on("close", () => open--);
    const rule = rules.findLast(({ match, times }) => times > 0 && request.url.includes(match));
    const context = {
      url,
      request,
      response,
      prepare: () => prepare(url, request, response),
      serve: () => prepare(url, request, response)(),
    };
    if (!rule) return url.pathname.startsWith("/api/") ? context.serve() : sendJson(response, {}, {}, 404);
    rule.times--;
    rule.fault(context);
  });

  const server = {
    ...listening,
    api: `${listening.url}/api`,
    fixture,
    options,
    requests,
    mostAtOnce: 0,
    /** The next `times` requests whose URL holds `match` meet the fault. The latest rule wins. */
    inject: (match, fault, times = Infinity) => void rules.push({ match, fault, times }),
    heal: () => void rules.splice(0),
    requestsFor: (match) => requests.filter(({ url }) => url.includes(match)),
    /** Serves a page, or any other text, and gives its URL. */
    page(path, body, headers = {}) {
      pages.set(path, { body, headers });
      return listening.url + path;
    },
    /** Replaces or adds rows by id, and deletes others. */
    change(kind, id, rows, deleted = []) {
      const kept = (server.fixture[kind][id] ?? []).filter((row) => !deleted.includes(row.id));
      for (const row of rows) {
        const at = kept.findIndex((other) => other.id === row.id);
        if (at < 0) kept.push(row);
        else kept[at] = { ...kept[at], ...row };
      }
      server.fixture[kind][id] = kept;
      log.push({ kind, id, ids: [...rows.map((row) => row.id), ...deleted] });
    },
  };
  return server;
}

/** The small factory with an id on every row, as refreshing by cursor needs. */
export function factoryWithIds() {
  const fixture = smallFactory();
  for (const rows of [...Object.values(fixture.links), ...Object.values(fixture.values)])
    rows.forEach((row, index) => (row.id = index + 1));
  return fixture;
}

/** What `readUnits` gave, as serial number to the aggregated values of each key. */
export function digest({ uniqueIdentifiersWithMeasures: units }) {
  const values = ({ valuesByIdentifier }) =>
    Object.values(valuesByIdentifier).map(({ aggregation }) => aggregation.value);
  return Object.fromEntries(
    units.map((unit) => [unit.identifier, unit.measures.map((measure) => values(measure).join(" "))]),
  );
}

/** The small factory's digest for `max-rpm, weight`, read from the fixture by eye. */
export const SMALL_DIGEST = { "D-1": ["9800 10200", "912.5"], "D-10": ["", ""], "D-2": ["11500", "905.25"] };
