// Works a page that holds an explorer, with real input.
import { resolve } from "node:path";
import { settle } from "./browser.js";

/** Drops files or folders from the disk on the middle of the window, and waits for what follows. */
export async function drop(page, ...paths) {
  const input = await page.context().newCDPSession(page);
  const data = { items: [], files: paths.map((path) => resolve(path)), dragOperationsMask: 1 };
  const { width, height } = page.viewportSize();
  await page.evaluate(
    `void (dropped = new Promise((done) => addEventListener("drop", () => done(), { once: true })))`,
  );
  for (const type of ["dragEnter", "dragOver", "drop"])
    await input.send("Input.dispatchDragEvent", { type, x: width / 2, y: height / 2, data });
  await page.evaluate("dropped");
  await settle(page);
}

/** Clicks the first control of a role and name within `scope`, and waits for what follows. */
export async function click(scope, role, name) {
  const control = scope.getByRole(role, { name, exact: typeof name === "string" }).first();
  await control.click();
  await settle(control.page());
}

export const explorerPage = (providerAttributes = "", attributes = "") => `<!doctype html>
  <html lang="en-US"><title>Explorer</title><script src="/measures.js"></script>
  <main><h1 style="position: absolute; clip-path: inset(50%)">Explorer</h1>
    <measures-provider ${providerAttributes}><measures-explorer ${attributes}></measures-explorer></measures-provider>
  </main>`;

/** How many rows the filters leave. */
export async function unitCount(page) {
  await settle(page);
  return page.evaluate(
    `document.querySelector("measures-provider").readUnits(0, 0).then(({ total }) => total)`,
  );
}

/** One of the figures under a chart's title. */
export const factOf = (chart, label) =>
  chart
    .locator("[part=facts] div")
    .filter({ has: chart.page().getByText(label, { exact: true }) })
    .locator("dd")
    .textContent();
