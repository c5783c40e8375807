// Projects outside the checkout that install the tarball which `npm run test:package` has packed.
import { exec } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const { version } = JSON.parse(readFileSync("package.json", "utf8"));
export const TARBALL = resolve(`measures-elements-${version}.tgz`);

/** npm tells its scripts of this checkout, which a user's shell knows nothing of. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|command|config_local_prefix)|INIT_CWD|NODE_TEST)/.test(name),
  ),
);

export class Project {
  folder = mkdtempSync(join(tmpdir(), "measures-"));

  path = (...names) => join(this.folder, ...names);

  write(name, text) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  /** Gives the exit code and all output, whether or not the command fails. */
  attempt(command) {
    return new Promise((done) =>
      exec(command, { cwd: this.folder, env }, (error, stdout, stderr) =>
        done({ code: error ? (error.code ?? 1) : 0, output: stdout + stderr }),
      ),
    );
  }

  async run(command) {
    const { code, output } = await this.attempt(command);
    if (code) throw new Error(`${command} failed:\n${output}`);
    return output;
  }

  install = (what, flags = "") =>
    this.run(`npm install --prefer-offline --no-audit --no-fund ${flags} "${what}"`);

  remove = () => rmSync(this.folder, { recursive: true, force: true });
}

/** A page whose uncaught errors and console errors fail the test. */
export async function watchedPage(context, browser) {
  const page = await browser.newPage({ viewport: { width: 1000, height: 1100 }, locale: "en-US" });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (message.type() === "error" && !message.location().url.endsWith("/favicon.ico"))
      faults.push(message.text());
  });
  context.after(async () => {
    await page.close();
    if (faults.length) throw new Error(faults.join("\n"));
  });
  return page;
}
