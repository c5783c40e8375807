// Runs the Node tests under the given folders or files. Node 20's runner cannot find TypeScript files itself.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** These need a browser page as their host, outside data or databases, and have commands of their own. */
const RUN_ELSEWHERE = ["elements", "reference", "databases", "package"];

const named = process.argv.slice(2);
const roots = named.length
  ? named
  : readdirSync("test")
      .filter((name) => !RUN_ELSEWHERE.includes(name))
      .map((name) => join("test", name));

const files = roots
  .flatMap((root) =>
    statSync(root).isDirectory()
      ? readdirSync(root, { recursive: true }).map((file) => join(root, file))
      : root,
  )
  .filter((file) => file.endsWith(".test.ts") && !file.includes("node_modules"))
  .sort();

if (files.length === 0) throw new Error(`No tests under ${roots.join(", ")}`);
const options = ["--import", "tsx", "--test", "--test-reporter=spec", "--test-concurrency=2"];
process.exit(spawnSync(process.execPath, [...options, ...files], { stdio: "inherit" }).status ?? 1);
