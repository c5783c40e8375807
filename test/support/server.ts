// The reference server on a fixture, for Node tests.
import assert from "node:assert/strict";
import { openDatabase, serve } from "../../src/server/index.js";
import { loadRows } from "../../src/server/records/load.js";

/** The fixture with whole numbers for ids, as the database's own tables need, in the same order of arrival. */
export function numbered(fixture) {
  const copy = structuredClone(fixture);
  const numbers = new Map();
  const number = (space, id) => {
    if (!numbers.has(`${space} ${id}`)) numbers.set(`${space} ${id}`, numbers.size + 1);
    return numbers.get(`${space} ${id}`);
  };
  const rowsOf = (kind) => Object.values(copy[kind] ?? {}).flat();
  const spaces = {
    unique_identifier_id: "instances",
    has_child_of_id: "instances",
    process_entry_id: "entries",
  };
  for (const kind of ["instances", "links", "entries", "values"]) {
    rowsOf(kind).forEach((row, index) => {
      row.id = number(kind, row.id ?? `row ${index}`);
      for (const [name, space] of Object.entries(spaces))
        if (name in row) row[name] = number(space, row[name]);
    });
  }
  return copy;
}

/** An in-memory DuckDB that holds a fixture whose ids are whole numbers. */
export async function databaseOf(fixture) {
  const database = await openDatabase(":memory:");
  await loadRows(database, fixture.catalog, [fixture]);
  return database;
}

/** Serves a fixture whose ids are whole numbers on a free port. `api` is the endpoint's URL. */
export async function serveFixture(fixture, options = {}) {
  const database = await databaseOf(fixture);
  const server = await serve({ database, port: 0, ...options });
  const close = () => server.close().then(() => database.close());
  return { url: server.url, api: `${server.url}/api`, database, close };
}

/** Every page of a resource, as JSON. */
export async function readPages(url) {
  const response = await fetch(url);
  const page = await response.json();
  if (!response.ok) throw Object.assign(new Error(page.message), page, { status: response.status });
  return page.next ? [page, ...(await readPages(new URL(page.next, url)))] : [page];
}

export async function post(url, body, init = {}) {
  const headers = { "content-type": "application/json" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body), ...init });
  const reply = await response.json();
  if (!response.ok) throw Object.assign(new Error(reply.message), reply, { status: response.status });
  return reply;
}

/** Equal as JSON, but for the last digits of numbers, which depend on the order in which an engine adds. */
export function assertClose(actual, expected) {
  const compare = (ours, theirs, path) => {
    if (typeof ours === "number" && typeof theirs === "number") {
      if (Math.abs(ours - theirs) <= 1e-13 * Math.max(100, Math.abs(theirs))) return;
    } else if (ours && theirs && typeof ours === "object" && typeof theirs === "object") {
      for (const name of new Set([...Object.keys(ours), ...Object.keys(theirs)]))
        compare(ours[name], theirs[name], `${path}.${name}`);
      return;
    }
    assert.equal(ours, theirs, `${path} is ${JSON.stringify(ours)}, not ${JSON.stringify(theirs)}`);
  };
  compare(...[actual, expected].map((value) => JSON.parse(JSON.stringify(value))), "");
}
