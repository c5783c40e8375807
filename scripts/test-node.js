// Runs Node tests: those under the folders or files given, or with `--hosts` those of `npm run test:hosts`, or else
// those of `npm test`. Node 20's runner cannot find TypeScript files itself.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** These run inside a browser or need outside data, databases or packages, and have commands of their own. */
const RUN_ELSEWHERE = ["test/elements", "test/reference", "test/databases", "test/package"];

/** These load a whole page for each test, in a hostile host or against a failing server, or try many random inputs. That takes minutes. */
const HOSTS = [
  "test/hosts",
  "test/pages",
  "test/demo",
  "test/docs/examples.test.ts",
  "test/engine/capability-simulations.test.ts",
  "test/engine/drivers-simulations.test.ts",
  "test/engine/execution-sql.test.ts",
  "test/engine/studies-simulations.test.ts",
  "test/formats/mutations.test.ts",
  "test/engine/shift-simulations.test.ts",
  "test/server/import-batches.test.ts",
  "test/server/page.test.ts",
  "test/source/browsers.test.ts",
  "test/source/cache.test.ts",
  "test/source/screen.test.ts",
  "test/ui/chart-devices.test.ts",
  "test/ui/grid-devices.test.ts",
  "test/ui/pivot-devices.test.ts",
];

function testsUnder(root) {
  const files = statSync(root).isDirectory()
    ? readdirSync(root, { recursive: true }).map((file) => join(root, file))
    : [join(root)];
  const tests = files.filter((file) => file.endsWith(".test.ts") && !file.includes("node_modules"));
  if (tests.length === 0) throw new Error(`There are no tests under ${root}.`);
  return tests.sort();
}

function chosenTests(words) {
  if (words.length) return words.flatMap((word) => (word === "--hosts" ? HOSTS : word)).flatMap(testsUnder);
  const others = new Set([...RUN_ELSEWHERE, ...HOSTS].flatMap(testsUnder));
  return testsUnder("test").filter((file) => !others.has(file));
}

const files = chosenTests(process.argv.slice(2));
const options = ["--import", "tsx", "--test", "--test-reporter=spec", "--test-concurrency=2"];
process.exit(spawnSync(process.execPath, [...options, ...files], { stdio: "inherit" }).status ?? 1);
