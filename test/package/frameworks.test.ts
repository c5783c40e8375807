// The apps under demo/ are one page written three times, so the same steps drive each.
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { after, before, describe, it } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";
import { Project, TARBALL, watchedPage } from "./project.js";

/** A file in which each of `lines` has one wrong binding. */
const MISTAKES = {
  vue: {
    file: "src/Wrong.vue",
    around: ['<script setup lang="ts"></script><template>', "</template>"],
    lines: [
      '<measures-chart type="pie" />',
      '<measures-provider :filter-by="5" />',
      '<measures-grid :noToolbar="[]" />',
      '<measures-grid sumary="max" />',
      '<measures-grid @measures-loading="$event.detail.unit" />',
      '<measures-grid @measures-choose="() => {}" />',
      "<measures-gird />",
    ],
  },
  react: {
    file: "src/Wrong.tsx",
    around: ["export const wrong = <>", "</>;"],
    lines: [
      '<measures-chart type="pie" />',
      "<measures-provider filterBy={5} />",
      "<measures-grid no-toolbar={[]} />",
      '<measures-grid sumary="max" />',
      "<measures-grid onmeasures-loading={({ detail }) => detail.unit} />",
      "<measures-provider selectedMeasureKeys={[]} />",
      "<measures-gird />",
    ],
  },
};

let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

const cell = (page, row, column) => page.locator(`[aria-rowindex="${row}"] > [aria-colindex="${column}"]`);
const showsRows = (page, count) =>
  page.locator("[part~=row-count]", { hasText: new RegExp(`^\\s*${count}\\b`) }).waitFor();

for (const name of ["angular", "vue", "react"]) {
  describe(`the ${name} app`, () => {
    const project = new Project();
    let server;
    before(async () => {
      const filter = (path) => !["node_modules", "dist"].includes(basename(path));
      cpSync(`demo/${name}`, project.folder, { recursive: true, filter });
      await project.install(TARBALL, "--no-save");
      await project.run("npm run build");
      server = await serveStatic({ folders: { "/": project.path("dist") } });
    });
    after(async () => {
      await server?.close();
      project.remove();
    });

    async function open(context) {
      const page = await watchedPage(context, browser);
      await page.goto(`${server.url}/index.html`);
      await showsRows(page, 200);
      await settle(page);
      return page;
    }

    it("locks its packages without naming a registry", () => {
      assert.doesNotMatch(readFileSync(`demo/${name}/package-lock.json`, "utf8"), /"resolved"/);
    });

    it("binds reactive data to properties, and hears events", async (context) => {
      const page = await open(context);
      await page.getByRole("button", { name: "Add a motor" }).click();
      await showsRows(page, 201);
      await page.getByLabel("Only fast motors").check();
      await showsRows(page, 21);
      await cell(page, 3, 1).getByText("SN-11").click();
      await page.locator("#selected", { hasText: "SN-11" }).waitFor();
      assert.equal(await page.locator("#changed").textContent(), "");

      await page.getByRole("button", { name: "Menu of RPM" }).click();
      await page.getByRole("menuitem", { name: "Sort descending" }).click();
      await page.locator("#changed", { hasText: "sortBy" }).waitFor();
      // 20 is the first multiple of 10 that leaves 6 when divided by 7.
      await cell(page, 2, 1).getByText("SN-21").waitFor();
      assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
    });

    it("computes in a worker, which ends with the route and starts again", async (context) => {
      const page = await open(context);
      assert.equal(page.workers().length, 1);
      const [worker] = page.workers();
      await worker.evaluate(`self.heard = 0, addEventListener("message", () => self.heard++)`);
      await page.getByLabel("Only fast motors").check();
      await showsRows(page, 20);
      assert.ok((await worker.evaluate("self.heard")) > 0);

      await Promise.all([worker.waitForEvent("close"), page.getByRole("link", { name: "About" }).click()]);
      await page.getByRole("link", { name: "Motors" }).click();
      await showsRows(page, 200);
      await cell(page, 2, 1).getByText("SN-1").click();
      await page.locator("#selected", { hasText: "SN-1" }).waitFor();
      assert.equal(page.workers().length, 1);
    });

    if (name === "react") {
      it("says so when a chunk of the app is gone", async (context) => {
        const page = await browser.newPage();
        context.after(() => page.close());
        await page.route(/\/assets\/(?!index-)/, (route) => route.abort());
        await page.goto(`${server.url}/index.html`);
        await page.locator("measures-grid").getByText("code could not be loaded").waitFor();
      });
    }

    if (name === "angular") {
      it("is not checked while idle, hovered or scrolled, but is after an event", async (context) => {
        const page = await open(context);
        const checks = () => page.evaluate(`performance.getEntriesByName("change detection").length`);
        assert.ok(await page.evaluate("Zone.root"));
        const atRest = await checks();
        // Only waiting can show that nothing happens.
        await pause(1500);
        assert.equal(await checks(), atRest, "idle");

        const chart = await page.locator("[part~=plot]").boundingBox();
        await page.mouse.move(chart.x + chart.width / 2, chart.y + chart.height / 2, { steps: 10 });
        for (let y = chart.y; !(await page.locator("[part~=tooltip]").isVisible()); y += 8) {
          assert.ok(y < chart.y + chart.height, "no tooltip");
          await page.mouse.move(chart.x + chart.width / 2, y);
        }
        await cell(page, 3, 2).hover();
        await cell(page, 6, 1).hover();
        await page.mouse.wheel(0, 10_000);
        await cell(page, 201, 1).getByText("SN-200").waitFor();
        await settle(page);
        assert.equal(await checks(), atRest, "hovering and scrolling");

        await cell(page, 201, 1).click();
        await page.locator("#selected", { hasText: "SN-200" }).waitFor();
        assert.ok((await checks()) > atRest);
      });
    } else {
      it("fails the type check on each wrong binding, and on nothing else", async () => {
        const { file, around, lines } = MISTAKES[name];
        project.write(file, [around[0], ...lines, around[1]].join("\n"));
        const { output } = await project.attempt("npm run typecheck");
        const places = [...output.matchAll(/^(.+)\((\d+),\d+\): error/gm)].map(
          ([, path, line]) => `${path}:${line}`,
        );
        assert.deepEqual(
          [...new Set(places)],
          lines.map((_, index) => `${file}:${index + 2}`),
          output,
        );
      });
    }
  });
}
