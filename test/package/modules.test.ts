// The ES modules carry the worker's script, which must survive whatever an app's compiler does.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { build } from "esbuild";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";

const APP = `
  import "./dist/modules/elements/provider.js";
  import "./dist/modules/elements/grid.js";
  window.importKpi = () => import("./dist/modules/elements/kpi.js");`;

const PAGES = {
  "/": `<!doctype html><html lang="en-US"><script type="module" src="/stdin.js"></script>
    <measures-provider src="/units.csv"><measures-grid></measures-grid></measures-provider>`,
  "/units.csv": "Serial,Torque\nA1,1.5\nA2,2.25\nA3,4\n",
};

const COMPILERS = {
  "left as they are": {},
  "in one file": { splitting: false },
  "lowered as Angular lowers them": {
    supported: { "async-await": false, "object-rest-spread": false, "class-field": false },
  },
  "given calls to an outside helper": { keepNames: true },
};

describe("the modules in an app", () => {
  let browser;
  before(async () => (browser = await launchBrowser()));
  after(() => browser.close());

  for (const [name, options] of Object.entries(COMPILERS)) {
    it(`show a grid and later a KPI when ${name}`, async (context) => {
      const outdir = mkdtempSync(join(tmpdir(), "measures-"));
      context.after(() => rmSync(outdir, { recursive: true }));
      const stdin = { contents: APP, resolveDir: "." };
      await build({ stdin, outdir, bundle: true, minify: true, splitting: true, format: "esm", ...options });
      const server = await serveStatic({ folders: { "/": outdir }, pages: PAGES });
      context.after(() => server.close());
      const page = await browser.newPage();
      context.after(() => page.close());
      const loaded = [];
      page.on("request", (request) => loaded.push(request.url()));
      await page.addInitScript(`
        window.requestsToWorkers = new Set();
        const post = Worker.prototype.postMessage;
        Worker.prototype.postMessage = function (message, transfer) {
          requestsToWorkers.add(message.name);
          post.call(this, message, transfer);
        };`);

      await page.goto(server.url);
      await page.getByRole("gridcell", { name: "A3" }).waitFor();
      assert.deepEqual(
        loaded.filter((url) => /\/(serve|kpi)-/.test(url)),
        [],
      );

      await page.evaluate(`importKpi().then(() => document.querySelector("measures-provider")
        .insertAdjacentHTML("beforeend", '<measures-kpi measure="Torque:sum" format="0.00"></measures-kpi>'))`);
      await page.locator("measures-kpi").getByText("7.75").waitFor();
      await settle(page);
      await page.getByRole("gridcell", { name: "A3" }).waitFor();
      assert.equal(await page.evaluate(`requestsToWorkers.has("execution.read")`), true);
    });
  }
});
