// Real servers as child processes, on free loopback ports.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { findOnPath } from "../../scripts/browser.js";

export const temporaryFolder = () => mkdtempSync(join(tmpdir(), "measures-"));

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((done) => server.close(done));
  return port;
}

/** Options of `spawn` for a program that refuses to run as root. It is given `folder`. */
export function unprivileged(folder) {
  if (process.getuid() !== 0) return {};
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"])));
  chownSync(folder, uid, gid);
  return { uid, gid };
}

/** Waits until `holds` gives true. */
export async function eventually(holds, what, seconds = 60) {
  const deadline = Date.now() + seconds * 1000;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Not within ${seconds} seconds: ${what}`);
    await delay(50);
  }
}

const isListening = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1").on("error", () => resolve(false));
    socket.on("connect", () => resolve(Boolean(socket.destroy())));
  });

/** Resolves, once the program listens, with a function that ends it. */
export async function startProgram(program, words, port, options) {
  const child = spawn(program, words, { ...options, stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  child.stderr.on("data", (text) => (log = (log + text).slice(-2000)));
  const exited = once(child, "exit");
  await eventually(() => {
    if (child.exitCode !== null) throw new Error(`${program} ended. ${log}`);
    return isListening(port);
  }, `${program} listens`);
  return async (signal = "SIGTERM") => {
    child.kill(signal);
    await exited;
  };
}

/** Runs a program on the file that `configOf(port)` writes, until the test ends. Gives its port. */
async function startProxy(t, name, wordsOf, configOf) {
  const [folder, port] = [temporaryFolder(), await freePort()];
  const config = join(folder, "config");
  writeFileSync(config, configOf(port));
  const options = { ...unprivileged(folder), cwd: folder };
  const program = findOnPath([name]) ?? `/usr/sbin/${name}`;
  const halt = await startProgram(program, wordsOf(config, folder), port, options);
  t.after(() => halt("SIGKILL").then(() => rmSync(folder, { recursive: true })));
  return port;
}

/** nginx with its default limits, in front of a loopback port. */
export function startNginx(t, upstream) {
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  return startProxy(
    t,
    "nginx",
    (config, folder) => ["-p", folder, "-c", config, "-e", "stderr"],
    (port) => `daemon off; master_process off; pid nginx.pid; events {}
      http { access_log off; ${folders.join(" ")}
        server { listen 127.0.0.1:${port}; location / { proxy_pass http://127.0.0.1:${upstream}; } } }`,
  );
}

/** pgbouncer with one connection to PostgreSQL for each database, lent for a transaction at a time. */
export function startPgBouncer(t, upstream) {
  const lines = (port) => [
    "[databases]",
    `* = host=127.0.0.1 port=${upstream} user=plant`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = any",
    "pool_mode = transaction",
    "default_pool_size = 1",
  ];
  return startProxy(
    t,
    "pgbouncer",
    (config) => [config],
    (port) => lines(port).join("\n"),
  );
}
