// Real database engines for tests and benchmarks. Each `start…` gives `create()`, which makes an empty database.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { findOnPath } from "../../scripts/browser.js";
import { openDatabase } from "../../src/server/database/open.js";
import { raw } from "../../src/server/database/sql.js";
import { freePort, startProgram, temporaryFolder, unprivileged } from "./programs.js";

export class NotInstalled extends Error {}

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
    const url = join(folder, `${name}.duckdb`);
    const database = await openDatabase(url, { writable: true });
    return { database, url, run: (text) => database.read((query) => query(raw(text))) };
  };
  return engine("DuckDB", open, () => rmSync(folder, { recursive: true }));
}

function postgresFolder() {
  const debian = "/usr/lib/postgresql";
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => b - a) : [];
  const initdb =
    versions.map((version) => join(debian, version, "bin/initdb")).find(existsSync) ?? findOnPath(["initdb"]);
  if (!initdb) throw new NotInstalled("PostgreSQL is not installed. On Debian: apt-get install postgresql");
  return dirname(initdb);
}

/** A cluster of its own, on a free loopback port. */
export async function startPostgres(settings = []) {
  const { default: pg } = await import("pg");
  const [programs, folder, port] = [postgresFolder(), temporaryFolder(), await freePort()];
  const options = { ...unprivileged(folder), cwd: folder };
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
  return engine("PostgreSQL", open, stop, { start, halt, port });
}

/** The profile of each account. `plant` may write. All have the password "secret". */
const CLICKHOUSE_ACCOUNTS = {
  plant: "",
  reader: "<readonly>2</readonly>",
  strict: "<readonly>1</readonly>",
  hurried: "<readonly>2</readonly><max_execution_time>3</max_execution_time>",
};

/** The embedded engine, listening for HTTP on a free loopback port. `node scripts/install-chdb.js` installs it. */
export async function startClickHouse(zone = "UTC") {
  const packages = resolve(".data/chdb/node_modules/@chdb");
  if (!existsSync(packages))
    throw new NotInstalled("ClickHouse is not installed. Run: node scripts/install-chdb.js");
  const library = join(packages, readdirSync(packages)[0], "libchdb.so");
  const [folder, port] = [temporaryFolder(), await freePort()];
  const config = join(folder, "config.xml");
  const each = (write) =>
    Object.entries(CLICKHOUSE_ACCOUNTS)
      .map(([name, profile]) => `<${name}>${write(name, profile)}</${name}>`)
      .join("");
  const account = (profile, password) =>
    `<password>${password}</password><profile>${profile}</profile><networks><ip>127.0.0.1</ip></networks>`;
  writeFileSync(
    config,
    `<clickhouse><users_config>${config}</users_config>
      <profiles><default/>${each((_, profile) => profile)}</profiles>
      <users><default>${account("default", "")}</default>${each((name) => account(name, "secret"))}</users>
    </clickhouse>`,
  );
  const words = [
    `--path=${join(folder, "data")}`,
    `--config-file=${config}`,
    `--http_port=${port}`,
    "--listen_host=127.0.0.1",
  ];
  const script = resolve("test/support/clickhouse-server.py");
  const halt = await startProgram("python3", [script, library, ...words], port, {
    cwd: folder,
    env: { ...process.env, TZ: zone },
  });

  /** Runs statements one by one, and gives the last one's reply. */
  async function run(name, statements) {
    let text;
    for (const body of statements.split(/;\s*\n/)) {
      const headers = { "x-clickhouse-user": "plant", "x-clickhouse-key": "secret" };
      const reply = await fetch(`http://127.0.0.1:${port}/?database=${name}`, {
        method: "POST",
        headers,
        body,
      });
      text = await reply.text();
      if (!reply.ok) throw new Error(text);
    }
    return text;
  }
  const open = async (name) => {
    await run("system", `CREATE DATABASE ${name}`);
    const url = `clickhouse://plant:secret@127.0.0.1:${port}/${name}`;
    return { database: await openDatabase(url), url, run: (text) => run(name, text) };
  };
  const stop = () => halt("SIGKILL").then(() => rmSync(folder, { recursive: true }));
  return engine("ClickHouse", open, stop, { port });
}
