import assert from "node:assert/strict";
import { oneOf } from "../../src/model/nearest.js";
import { raw } from "../../src/server/database/sql.js";
import { serve } from "../../src/server/index.js";
import { NotInstalled, startClickHouse, startDuckDb, startPostgres } from "../../test/support/engines.js";
import { post } from "../../test/support/server.js";
import { inTurn, median, upTo } from "../report.js";
import { addPage, browserCost } from "../server/page.js";
import { fillPlant } from "../server/plant.js";
import { DEFINITION, handWritten, inPivotOrder } from "../server/queries.js";
import { SHAPES } from "../shapes.js";

const POSTGRES_SETTINGS = [
  "work_mem=256MB",
  // It would work, and commit, in the background of the timed queries.
  "autovacuum=off",
  // These only make the tables quicker to fill.
  "maintenance_work_mem=512MB",
  "wal_level=minimal",
  "max_wal_senders=0",
  "max_wal_size=16GB",
];
/** `share` is the part of the values that an engine gets. */
const ENGINES = {
  duckdb: { start: startDuckDb, share: 1 },
  clickhouse: { start: startClickHouse, share: 1 },
  postgres: { start: () => startPostgres(POSTGRES_SETTINGS), share: 1 / 5 },
};
const ZONES = ["UTC", "Europe/Berlin"];
const PEER = "Hand-written SQL";

export const SERVER_OPTIONS = {
  "server-engines": { type: "string", default: Object.keys(ENGINES).join() },
  "server-values": { type: "string", default: "5000000" },
  "server-runs": { type: "string", default: "3" },
} as const;

export function readServerOptions(given) {
  const [values, runs] = ["server-values", "server-runs"].map((name) => {
    if (!/^[1-9]\d*$/.test(given[name])) throw new Error(`--${name} must be a whole number above 0.`);
    return Number(given[name]);
  });
  const names = given["server-engines"].split(",");
  return { values, runs, engines: names.map((name) => ENGINES[oneOf(name, Object.keys(ENGINES), "engine")]) };
}

async function timed(work) {
  const start = performance.now();
  const means = await work();
  return { time: performance.now() - start, means };
}

function assertSameMeans({ means: ours }, { means: theirs }) {
  assert.ok(theirs.length >= 8 * 52);
  assert.equal(ours.length, theirs.length);
  theirs.forEach((mean, index) => assert.ok(Math.abs(mean / ours[index] - 1) < 1e-10));
}

/** Fills a database, and gives `work` the ways to time the pivot on it. */
async function withPlant(engine, count, shape, work) {
  const made = await engine.create();
  await fillPlant(engine.name, made, count, shape);
  const { database } = made;
  const options = { port: 0, limits: { querySeconds: 3600 } };
  const usual = await serve({ ...options, database, extend: addPage });
  // Without a stamp the server can remember nothing, as behind a plant's own views.
  const read = (reader, signal) => database.read((query) => reader(query), signal);
  const forgetful = await serve({ ...options, database: { ...database, read } });
  const asking = (server) => (timeZone) =>
    timed(async () => {
      const request = { definition: DEFINITION, settings: { timeZone } };
      return (await post(`${server.url}/api/executions`, request)).data.flat().filter(Boolean);
    });
  const byHand = (zone) =>
    timed(async () =>
      inPivotOrder(await database.read((query) => query(raw(handWritten(engine.name, zone))))),
    );
  try {
    return await work({ url: usual.url, ask: asking(usual), askForgetful: asking(forgetful), byHand });
  } finally {
    await usual.close();
    await forgetful.close();
  }
}

async function sideBySide({ ask, byHand }, zone, runs) {
  const pairs = await inTurn(upTo(runs), async () => ({ theirs: await byHand(zone), ours: await ask(zone) }));
  for (const { ours, theirs } of pairs) assertSameMeans(ours, theirs);
  const [ours, theirs] = ["ours", "theirs"].map((side) => median(pairs.map((pair) => pair[side])));
  return { ours, theirs, expected: pairs[0].theirs };
}

/** Gives our time in UTC. */
async function comparePivots(report, name, plant, runs) {
  const first = await plant.ask("UTC");
  const results = await inTurn(ZONES, (zone) => sideBySide(plant, zone, runs));
  results.forEach(({ ours, theirs }, index) =>
    report.compare(`${name}, ${ZONES[index]}`, ours, PEER, theirs),
  );
  const [inUtc] = results;
  const others = {
    "The first of these in UTC, which also checks the data": first,
    "The same in UTC with every row tested, as behind views": await plant.askForgetful("UTC"),
  };
  for (const [work, sample] of Object.entries(others)) {
    assertSameMeans(sample, inUtc.expected);
    report.compare(work, sample.time, PEER, inUtc.theirs);
  }
  return inUtc.ours;
}

async function measureEngine(report, engine, count, runs) {
  const compare = (shape) =>
    withPlant(engine, count, shape, async (plant) => {
      const name = `Server pivot, ${engine.name}, ${count / 1e6}M, ${SHAPES[shape]}`;
      return comparePivots(report, name, plant, runs);
    });
  await compare("ordered");
  const whole = await compare("shuffled");
  await withPlant(engine, Math.round(count / 10), "shuffled", async (plant) => {
    await plant.ask("UTC");
    report.growth("Growth: that pivot in UTC", whole, (await sideBySide(plant, "UTC", runs)).ours);
    if (engine.name !== "DuckDB") return;
    const { megabytes, kilobytes } = await browserCost(plant.url);
    report.note("Memory of a page that shows that pivot", megabytes, "MB");
    report.note("The data that this page downloads", kilobytes, "kB");
  });
}

export async function server({ report, serverOptions: { engines, values, runs } }) {
  for (const { start, share } of engines) {
    const engine = await start().catch((error) => {
      if (!(error instanceof NotInstalled)) throw error;
      report.row("Server pivot", `Skipped. ${error.message}`);
    });
    if (!engine) continue;
    try {
      await measureEngine(report, engine, Math.round(values * share), runs);
    } finally {
      await engine.stop();
    }
  }
}
