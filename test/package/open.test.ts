import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { after, before, it } from "node:test";
import { launchBrowser, settle } from "../support/browser.js";
import { Project, TARBALL, watchedPage } from "./project.js";

const project = new Project();
let browser;
before(async () => {
  project.write("package.json", "{}");
  await project.install(TARBALL);
  browser = await launchBrowser();
});
after(async () => {
  await browser?.close();
  project.remove();
});

it("explores a folder straight after installing, under its content policy", async (context) => {
  assert.ok(!existsSync(project.path("node_modules/fastify")));
  for (const [index, volts] of [5, 5.1, 7].entries())
    project.write(
      `logs/100% #${index}.csv`,
      `Serial,SN-${index}\n\nTest,Value,Low,High,Unit\nRail,${volts},4,6,V\n`,
    );
  const command = project.path("node_modules/measures-elements/dist/server/cli.js");
  const child = spawn(process.execPath, [command, "open", "logs", "--port", "0"], { cwd: project.folder });
  context.after(() => child.kill());
  const exited = once(child, "exit");
  const printed = String(await Promise.race([once(child.stdout, "data"), exited]));
  assert.match(printed, /It serves 3 files/);
  const page = await watchedPage(context, browser);
  await page.goto(/http:\S+/.exec(printed)[0]);
  await settle(page);
  await page.getByText("1 measure · 1 with failures").waitFor();
  assert.equal(page.workers().length, 1);
  child.kill("SIGINT");
  assert.deepEqual(await exited, [0, null]);
});

it("names a file that is missing", async () => {
  const { code, output } = await project.attempt("npx --no -- measures open missing.csv");
  assert.deepEqual([code, output.trim()], [1, "measures: There is no file or folder missing.csv."]);
});
