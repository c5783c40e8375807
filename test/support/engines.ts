// Real database engines for tests and benchmarks. Each `start…` gives `create()`, which makes an empty database.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { findOnPath } from "../../scripts/browser.js";
import { openClickHouse } from "../../src/server/database/clickhouse.js";
import { openDatabase } from "../../src/server/database/open.js";
import { raw } from "../../src/server/database/sql.js";

const temporaryFolder = () => mkdtempSync(join(tmpdir(), "measures-"));

/** Keeps the databases that an engine makes, to close them when it stops. */
function engine(name, open, stop, rest = {}) {
  const opened = [];
  return {
    name,
    ...rest,
    /** `run` executes statements as the database's owner. */
    async create() {
      const made = await open(`plant_${opened.length}`);
      opened.push(made.database);
      return made;
    },
    async stop() {
      await Promise.all(opened.map((database) => database.close()));
      await stop();
    },
  };
}

export async function startDuckDb() {
  const folder = temporaryFolder();
  const open = async (name) => {
    const database = await openDatabase(join(folder, `${name}.duckdb`), { writable: true });
    return { database, run: (text) => database.read((query) => query(raw(text))) };
  };
  return engine("DuckDB", open, () => rmSync(folder, { recursive: true }));
}

function postgresFolder() {
  const debian = "/usr/lib/postgresql";
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => b - a) : [];
  const initdb =
    versions.map((version) => join(debian, version, "bin/initdb")).find(existsSync) ?? findOnPath(["initdb"]);
  if (!initdb) throw new Error("PostgreSQL is not installed. On Debian: apt-get install postgresql");
  return dirname(initdb);
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((done) => server.close(done));
  return port;
}

/** A cluster of its own, on a free loopback port. */
export async function startPostgres(settings = []) {
  const { default: pg } = await import("pg");
  const [programs, folder, port] = [postgresFolder(), temporaryFolder(), await freePort()];
  // PostgreSQL refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  const user = process.getuid() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder };
  const setup = ["-D", folder, "-U", "plant", "-A", "trust", "-E", "UTF8", "--locale=C.UTF-8", "--no-sync"];
  execFileSync(join(programs, "initdb"), setup, options);

  let child;
  async function start() {
    const all = [
      "listen_addresses=127.0.0.1",
      `port=${port}`,
      "unix_socket_directories=",
      "fsync=off",
      "lc_messages=C",
      ...settings,
    ];
    const words = ["-D", folder, ...all.flatMap((setting) => ["-c", setting])];
    child = spawn(join(programs, "postgres"), words, { ...options, stdio: ["ignore", "ignore", "pipe"] });
    await new Promise((ready, fail) => {
      let log = "";
      child.stderr.on(
        "data",
        (text) => (log = (log + text).slice(-2000)).includes("ready to accept") && ready(),
      );
      child.once("exit", () => fail(new Error(log)));
    });
  }
  /** SIGINT ends the sessions and shuts down; SIGQUIT is a crash. */
  async function halt(signal = "SIGINT") {
    child.kill(signal);
    await once(child, "exit");
  }
  const urlOf = (name) => `postgres://plant@127.0.0.1:${port}/${name}`;
  async function run(name, text) {
    const client = new pg.Client(urlOf(name));
    await client.connect();
    return client
      .query({ text, rowMode: "array" })
      .then(({ rows }) => rows)
      .finally(() => client.end());
  }

  await start();
  const open = async (name) => {
    await run("postgres", `CREATE DATABASE ${name}`);
    return { database: await openDatabase(urlOf(name)), url: urlOf(name), run: (text) => run(name, text) };
  };
  const stop = () => halt().then(() => rmSync(folder, { recursive: true }));
  return engine("PostgreSQL", open, stop, { start, halt });
}

/** The embedded engine behind the ordinary client. `node scripts/install-chdb.js` installs it. */
export async function startClickHouse() {
  const require = createRequire(resolve(".data/chdb/package.json"));
  const folder = temporaryFolder();
  const open = async (name) => {
    const connection = require("chdb/connection").createChdbConnection({ path: folder });
    const run = (text) => connection.chdb.queryAsync(text);
    await run(`CREATE DATABASE ${name}`);
    await run(`USE ${name}`);
    return { database: await openClickHouse({ connection }), run };
  };
  const stop = () =>
    require("chdb")
      .drainPending()
      .then(() => rmSync(folder, { recursive: true }));
  return engine("ClickHouse", open, stop);
}
