// ClickHouse's embedded engine is 550 MB, so it is no dependency: only the database tests and benchmark install it.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";

const FOLDER = ".data/chdb";

if (!existsSync(`${FOLDER}/node_modules/.package-lock.json`)) {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/package.json`, JSON.stringify({ private: true, dependencies: { chdb: "3.4.0" } }));
  execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund"], {
    cwd: FOLDER,
    stdio: "inherit",
  });
}
