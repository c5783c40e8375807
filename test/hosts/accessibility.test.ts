import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, before, describe, it } from "node:test";
import { axeFindings } from "../support/axe.js";
import { launchBrowser, settle } from "../support/browser.js";
import { openOnDemo, startDemo } from "../support/demo.js";
import { everyElement, EXPLORER, tour, tourExplorer } from "../support/tour.js";

const PAGES = readdirSync("demo").filter((name) => name.endsWith(".html"));

/** What brings a page's other half on screen. */
const STEPS = {
  "units.html": (page) => page.getByRole("gridcell").nth(1).click(),
  async "legacy.html"(page) {
    await page.getByText("Load motors").click();
    // axe itself does not run among the old libraries.
    await page.evaluate(`Array.from = frames[0].Array.from; Date.prototype.toJSON = frames[0].Date.prototype.toJSON;
      delete Object.prototype.toJSONString; delete Array.prototype.toJSON; delete Array.prototype.each`);
  },
  async "file.html"(page) {
    await page.getByText("Try a sample").click();
    await page.getByRole("tab", { name: "Units" }).click();
    await page.getByText("0004201").first().waitFor();
  },
};

let demo, browser;
before(async () => ([demo, browser] = await Promise.all([startDemo(), launchBrowser()])));
after(() => Promise.all([browser.close(), demo.close()]));

async function openEveryElement(context, options = {}) {
  const html = `<html lang="en"><meta name="viewport" content="width=device-width"><title>All</title>
    <script src="/measures.js"></script><main><h1>All</h1>${everyElement()}</main>`;
  const { page } = await openOnDemo(browser, demo, html, options);
  context.after(() => page.close());
  await settle(page);
  return page;
}

for (const name of PAGES) {
  it(`${name} passes axe in light and dark, and fits 360 px`, async (context) => {
    const page = await browser.newPage({ locale: "en-US" });
    context.after(() => page.close());
    await page.goto(`${demo.url}/${name}`);
    await settle(page);
    await STEPS[name]?.(page);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await settle(page);
      // A frame's page has no heading or main part of its own.
      const part = name.endsWith("-frame.html") ? "section" : undefined;
      assert.deepEqual(await axeFindings(page, part), [], colorScheme);
    }
    await page.setViewportSize({ width: 360, height: 740 });
    await page.waitForFunction("document.documentElement.scrollWidth <= 361");
  });
}

it("the explorer's tabs and forms pass axe and fit, in the dark at 400 px", async (context) => {
  const html = `<html lang="en"><title>Explorer</title><style>:root { color-scheme: dark }</style>
    <script src="/measures.js"></script><main><h1>Explorer</h1>${EXPLORER}</main>`;
  const { page, faults } = await openOnDemo(browser, demo, html, { viewport: { width: 400, height: 740 } });
  context.after(() => page.close());
  await tourExplorer(page, async (name) => {
    assert.deepEqual(await axeFindings(page), [], name);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth > innerWidth"), false, name);
  });
  assert.deepEqual(faults, []);
});

it("axe notices a fault inside a shadow root", async (context) => {
  const page = await openEveryElement(context);
  await page
    .locator("measures-kpi")
    .evaluate((kpi) => kpi.shadowRoot.append(document.createElement("button")));
  assert.match((await axeFindings(page, "measures-kpi")).join(), /^button-name/);
});

describe("every element", () => {
  it("keeps each popup on a 360 px touch screen, where it passes axe", async (context) => {
    const page = await openEveryElement(context, { viewport: { width: 360, height: 640 }, hasTouch: true });
    await tour(page, async (name) => {
      const overflows = await page.locator(".popup").evaluateAll(
        (popups) =>
          popups.filter((popup) => {
            const { left, top, right, bottom } = popup.getBoundingClientRect();
            // Only a table may scroll sideways, and then it has no need to break its short values over lines.
            const rows = [...popup.querySelectorAll("tr")];
            const isCramped = rows.length
              ? rows.some((row) => row.offsetHeight > 48)
              : popup.scrollWidth > popup.clientWidth;
            return left < 0 || top < 0 || right > 360 || bottom > 640 || isCramped;
          }).length,
      );
      assert.equal(overflows, 0, name);
      const [tag] = await page
        .locator(".popup")
        .evaluateAll((popups) => popups.map((popup) => popup.getRootNode().host.localName));
      if (tag) assert.deepEqual(await axeFindings(page, { fromShadowDom: [tag, ".popup"] }), [], name);
    });
  });

  it("is reached and left by Tab, and each stop looks different while it has the focus", async (context) => {
    const page = await openEveryElement(context);
    await page.evaluate(`{
      const OUTLINED = "outlineStyle,boxShadow,borderColor".split(",");
      const around = (stop) => [stop, stop.parentElement ?? stop, ...stop.querySelectorAll("*")];
      const looks = (parts) => parts.map((part) => OUTLINED.map((name) => getComputedStyle(part)[name])).join();
      let last;
      window.stops = [];
      window.noteStop = () => {
        let stop = document.activeElement;
        const tag = stop.localName;
        while (stop.shadowRoot?.activeElement) stop = stop.shadowRoot.activeElement;
        // The fields of a date are stops within one element.
        if (stop === last?.stop) return true;
        if (last) stops.push({ tag: last.tag, html: last.html, isMarked: looks(last.parts) !== last.looks });
        const parts = around(stop);
        last = { stop, tag, parts, html: stop.cloneNode().outerHTML, looks: looks(parts) };
        return stop !== document.body;
      };
    }`);
    let presses = 0;
    do await page.keyboard.press("Tab");
    while ((await page.evaluate("noteStop()")) && ++presses < 200);
    assert.ok(presses < 200, "The focus never left the page.");
    const stops = await page.evaluate("stops");
    assert.deepEqual(
      stops.filter(({ isMarked }) => !isMarked),
      [],
    );
    assert.deepEqual(
      [...new Set(stops.map(({ tag }) => tag.replace(/^measures?-/, "")))],
      ["key-selector", "filter", "grid", "chart", "pivot", "visualization", "drivers"],
    );
  });

  it("prints a dark page's chart in the colours and at the size of the paper", async (context) => {
    const page = await openEveryElement(context, { colorScheme: "dark" });
    await page.addStyleTag({ content: ":root { color-scheme: light dark }" });
    await page
      .locator("canvas")
      .first()
      .evaluate((canvas) => {
        matchMedia("print").addEventListener("change", ({ matches }) => {
          if (!matches) return;
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          // The light theme's red, in which the limits are drawn.
          const hasRed = data.some(
            (red, at) => red === 0xb9 && data[at + 1] === 0x2b && data[at + 2] === 0x25,
          );
          window.printed = { hasRed, stretch: canvas.clientWidth / canvas.width };
        });
      });
    await page.pdf();
    assert.deepEqual(await page.evaluate("printed"), { hasRed: true, stretch: 1 });
  });

  it("numbers the rows and columns of a windowed grid as they stand in the whole", async (context) => {
    const page = await openEveryElement(context);
    const grid = page.locator("measures-grid").getByRole("grid");
    await grid.press("Control+End");
    // The header and the totals are rows too.
    const lastRow = grid.getByRole("row").filter({ hasText: "DR-00400" });
    assert.deepEqual(
      [
        await grid.getAttribute("aria-rowcount"),
        await lastRow.getAttribute("aria-rowindex"),
        await grid.getAttribute("aria-colcount"),
        await lastRow.getByRole("gridcell").last().getAttribute("aria-colindex"),
      ],
      ["402", "401", "5", "5"],
    );
    assert.ok((await grid.getByRole("row").count()) < 40);
  });
});
