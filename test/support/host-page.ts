// A page around a small flat table, for tests of what a host may do to the elements.
import assert from "node:assert/strict";
import { after, before } from "node:test";
import { launchBrowser, serveStatic } from "./browser.js";

export const FIELDS = `fields='{"identifier": "Serial", "timestamp": "Tested", "station": "Station"}'`;

/** Rows `from` to `to`. Each figure tells its row: that of SN-107 are 107.5, 1107, 2107 and so on. */
export const rowsOf = (from, to, extraColumns = 0) =>
  Array.from({ length: to - from + 1 }, (_, index) => {
    const number = from + index;
    const extras = Array.from({ length: extraColumns }, (_, at) => [
      `Gauge ${at + 1}`,
      (at + 1) * 10000 + number,
    ]);
    return {
      Serial: `SN-${number}`,
      Tested: new Date(Date.UTC(2025, 0, 1, number)).toISOString(),
      Station: `ST-${number % 3}`,
      Bore: number + 0.5,
      ...Object.fromEntries(extras),
    };
  });

export const inProvider = (html, attributes = "") =>
  `<measures-provider ${FIELDS} time-zone="UTC" ${attributes}>${html}</measures-provider>`;

/** Gives `open(context, html, rows, options)`. The page has `provider`, and the test fails if it throws or reports an error. */
export function useHostPages() {
  const pages = {};
  let server, browser;
  before(async () => {
    const folders = { "/node_modules/": "node_modules" };
    [server, browser] = await Promise.all([serveStatic({ pages, folders }), launchBrowser()]);
  });
  after(() => Promise.all([browser.close(), server.close()]));
  return async function open(context, html, rows, { expectedFaults = [], ...options } = {}) {
    const permissions = ["clipboard-read", "clipboard-write"];
    const session = await browser.newContext({ locale: "en-US", permissions, ...options });
    session.setDefaultTimeout(15_000);
    const faults = [];
    session.on("weberror", (error) => faults.push(error.error().message));
    await session.exposeFunction("reportFault", (code) => faults.push(code));
    context.after(async () => (await session.close(), assert.deepEqual(faults, expectedFaults)));
    pages["/host"] = `<!doctype html><script src="/measures.js"></script>${html}<script>
      window.provider = document.querySelector("measures-provider");
      provider.addEventListener("measures-error", ({ detail }) => reportFault(detail.code));
    </script>`;
    const page = await session.newPage();
    await page.goto(`${server.url}/host`);
    await assign(page, rows);
    return page;
  };
}

export const settled = (page) => page.evaluate("provider.settled()");

export const assign = (page, data) =>
  page.evaluate(`provider.data = ${JSON.stringify(data)}; provider.settled()`);

export const cell = (page, name) => page.getByRole("gridcell", { name, exact: true });

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Leaves the button down. */
export async function dragTo(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
}

export async function drag(page, from, to) {
  await dragTo(page, from, to);
  await page.mouse.up();
}

/** Presses Ctrl+C, and gives the clipboard's rows. Null if nothing was copied. */
export async function copied(page) {
  await page.evaluate(`navigator.clipboard.writeText("nothing")`);
  await page.locator(".table-status").evaluateAll((all) => all.forEach((status) => status.replaceChildren()));
  await page.keyboard.press("Control+c");
  await page.locator(".table-status span").waitFor();
  const text = await page.evaluate("navigator.clipboard.readText()");
  return text === "nothing" ? null : text.split(/\r?\n/).map((line) => line.split("\t"));
}
