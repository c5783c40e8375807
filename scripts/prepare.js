// npm runs this before it packs, and when it installs the package from git or a folder. It also runs it after
// installing this checkout's own dependencies, where a build is not wanted.
import { execFileSync } from "node:child_process";
import { realpathSync, rmSync } from "node:fs";

const { npm_command: command, INIT_CWD: startedIn = "." } = process.env;
const isOwnInstall =
  !["pack", "publish", "link"].includes(command) && realpathSync(startedIn) === realpathSync(".");

if (!isOwnInstall) {
  // Standard output belongs to `npm pack`, which names the tarball there.
  const run = (...words) => execFileSync(process.execPath, words, { stdio: ["ignore", 2, 2] });
  run("scripts/install.js");
  rmSync("dist", { recursive: true, force: true });
  run("node_modules/rollup/dist/bin/rollup", "-c");
  run("scripts/generate.js", "types", "licenses");
}
