import type { FastifyInstance } from "fastify";
import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { badRequest } from "../../model/errors.js";
import { DAY } from "../../model/time-zone.js";
import { openDatabase } from "../database/open.js";
import {
  DEFAULT_DRONES,
  demoBatches,
  demoCatalog,
  demoFactory,
  demoFile,
  liveLine,
  PINNED_DAY,
  type DemoOptions,
} from "../demo/index.js";
import { digest } from "../http/tokens.js";
import { packageRoot } from "../package-root.js";
import { beforeServing, peer } from "../peer.js";
import { loadRows } from "../records/load.js";
import type { Command } from "./command.js";
import { LISTEN_OPTIONS, serveUntilStopped } from "./listening.js";

function endOfDay(date: string): number {
  const start = Date.parse(date);
  if (new Date(start).toJSON()?.slice(0, 10) === date) return start + DAY;
  throw badRequest(`--today must be a date such as ${PINNED_DAY}, not "${date}".`, "today");
}

/** Without this, each day on which the demo is started would leave a database behind. */
function removeOtherDays(folder: string, prefix: string, kept: string): void {
  for (const name of readdirSync(folder)) {
    if (!name.startsWith(prefix) || !name.endsWith(".duckdb") || name === kept) continue;
    try {
      rmSync(join(folder, name));
    } catch {
      // Windows keeps a file that another demo has open. A later start removes it.
    }
  }
}

/**
 * Named after a sample of the factory, so that a changed generator never meets an old database, and after its last
 * day. Without `today`, the records end at the moment at which they are generated.
 */
async function demoDatabase(folder: string, factory: DemoOptions, today?: string): Promise<string> {
  const options = { ...factory, until: today === undefined ? Date.now() : endOfDay(today) };
  const sample = digest(JSON.stringify(demoFactory({ ...factory, drones: 50 }))).toString("hex", 0, 4);
  const prefix = `demo-${factory.drones}-${sample}-${today ? "pinned" : "until"}-`;
  const name = `${prefix}${today ?? new Date(options.until).toISOString().slice(0, 10)}.duckdb`;
  const path = join(folder, name);
  if (existsSync(path)) return path;
  console.log(`Generating a factory of ${options.drones} drones…`);
  const unfinished = `${path}.${process.pid}`;
  try {
    const database = await openDatabase(unfinished, { writable: true });
    await loadRows(database, demoCatalog(), demoBatches(options)).finally(() => database.close());
    renameSync(unfinished, path);
    removeOtherDays(folder, prefix, name);
  } finally {
    rmSync(unfinished, { force: true });
  }
  return path;
}

async function addPages(app: FastifyInstance): Promise<void> {
  const { default: serveFolders } = await peer("@fastify/static", () => import("@fastify/static"));
  const root = ["demo", "dist"].map((folder) => join(packageRoot(), folder)).filter(existsSync);
  await app.register(serveFolders, { root, dotfiles: "ignore", extensions: ["html"] });
  app.get("/live/spin-test.json", (_, reply) =>
    reply.header("Cache-Control", "no-store").send(liveLine(Date.now())),
  );
  app.get<{ Params: { name: string } }>("/files/:name", (request, reply) => {
    const file = demoFile(request.params.name);
    return file ? reply.type(file.type).send(file.body) : reply.callNotFound();
  });
}

export const demoCommand: Command = {
  summary: "Generate a drone factory, and serve it with the demo pages.",
  options: {
    drones: ["NUMBER", `Default: ${DEFAULT_DRONES}`],
    seed: ["NUMBER", "Default: 1"],
    today: ["DATE", "The last day of the records. Default: today"],
    data: ["FOLDER", "Where the database is kept. Default: .data"],
    ...LISTEN_OPTIONS,
  },
  async run(given) {
    const factory = { drones: given.number("drones") ?? DEFAULT_DRONES, seed: given.number("seed") };
    const database = await beforeServing(
      demoDatabase(given.text("data") ?? ".data", factory, given.text("today")),
    );
    const options = {
      database,
      extend: addPages,
      logger: { level: "error" },
      limits: { requestsPerMinute: 0 },
    };
    await serveUntilStopped(given, options, (url) => console.log(`The demo (generated data) is at ${url}/`));
  },
};
