import fastify from "fastify";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { demoFactory } from "../../src/server/demo/index.js";
import { measuresEndpoint } from "../../src/server/index.js";
import { databaseOf } from "../support/server.js";

const api = JSON.parse(readFileSync("docs/openapi.json", "utf8"));
const factory = demoFactory({ drones: 5 });
const routes = [];
const app = fastify({
  exposeHeadRoutes: false,
  ajv: { customOptions: { coerceTypes: false, removeAdditional: false, strict: false } },
});
let database;

before(async () => {
  database = await databaseOf(factory);
  app.addHook("onRoute", ({ method, url }) => void routes.push(`${method} ${url.replace(":id", "{id}")}`));
  await app.register(measuresEndpoint, { database, limits: { pageRows: 4 } });
  // Fastify makes its validator once a route has a schema.
  app.post("/unused", { schema: { body: {} } }, async () => "");
  await app.ready();
});
after(() => app.close().then(() => database.close()));

/** Stricter than the protocol: a property that the file does not list is a fault too. */
function assertValid(schema, value) {
  const closed = JSON.parse(
    JSON.stringify({ ...schema, components: { schemas: api.components.schemas } }),
    (_, part) =>
      part?.type === "object" && part.properties ? { ...part, additionalProperties: false } : part,
  );
  const validate = app.validatorCompiler({ schema: closed, httpPart: "body" });
  assert.ok(validate(value), JSON.stringify(validate.errors));
}

async function call(path, url, status, body?) {
  const { responses, requestBody } = api.paths[path][body ? "post" : "get"];
  const schemaOf = ({ content }) => content["application/json"].schema;
  if (body) assertValid(schemaOf(requestBody), body);
  const reply = await app.inject({ method: body ? "POST" : "GET", url, body });
  assert.equal(reply.statusCode, status, reply.body);
  assertValid(schemaOf(responses[status] ?? api.components.responses.Failure), reply.json());
  return reply.json();
}

test("the file lists exactly the server's routes", () => {
  const listed = Object.entries(api.paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method.toUpperCase()} ${path}`),
  );
  assert.deepEqual(routes.filter((route) => route !== "POST /unused").sort(), listed.sort());
});

test("every resource, refresh and failure is as the file says", async () => {
  await call("/catalog", "/catalog", 200);
  await call("/health", "/health", 200);
  for (const path of Object.keys(api.paths).filter((path) => path.includes("{id}"))) {
    for (const id of Object.keys(factory[path.split("/").at(-1)])) {
      const { cursor } = await call(path, path.replace("{id}", id), 200);
      await call(path, `${path.replace("{id}", id)}?since=${cursor}`, 200);
    }
    await call(path, path.replace("{id}", "none"), 404);
  }
  assert.throws(() =>
    assertValid(api.components.schemas.Entry, { id: 1, unique_identifier_id: 2, is_pass: "yes" }),
  );
});

test("executions, elements and slices are as the file says", async () => {
  const common = {
    scope: { search: ["DR"] },
    settings: { timeZone: "Asia/Tokyo", shifts: [{ name: "A", start: 0, end: 480 }] },
  };
  const total = (attributeIdentifier) => [
    { type: "nat", measureIdentifier: "max-rpm:avg", attributeIdentifier },
  ];
  const definition = {
    attributes: ["spin-test.station", "drone.status"],
    measures: ["max-rpm:avg"],
    dimensions: [
      { itemIdentifiers: ["spin-test.station"], totals: total("spin-test.station") },
      { itemIdentifiers: ["drone.status", "measureGroup"], totals: total("drone.status") },
    ],
  };
  await call("/executions", "/executions", 200, {
    ...common,
    definition,
    offset: [0, 0],
    size: [2, null],
    snapshot: 1,
  });
  await call("/executions", "/executions", 404, { definition: { measures: ["none"] } });
  await call("/elements", "/elements", 200, { ...common, field: "spin-test.timestamp.shift", limit: null });
  await call("/slices", "/slices", 200, { ...common, serials: ["MT-000001"] });
});
