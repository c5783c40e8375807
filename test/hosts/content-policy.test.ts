import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, it } from "node:test";
import { launchBrowser, settle } from "../support/browser.js";
import { openOnDemo, startDemo } from "../support/demo.js";
import { everyElement, EXPLORER, tour, tourExplorer } from "../support/tour.js";
import { sheetRows, workbook } from "../support/workbook.js";

const POLICY = /```text\n(default-src[^`]+)\n```/
  .exec(readFileSync("docs/install.md", "utf8"))[1]
  .replaceAll("\n", " ");
const BOOK = Buffer.from(
  workbook({
    Tests: sheetRows([
      ["Serial", "Weight"],
      ["007", 912.5],
    ]),
  }),
);

let demo, browser;
before(async () => ([demo, browser] = await Promise.all([startDemo(), launchBrowser()])));
after(() => Promise.all([browser.close(), demo.close()]));

async function openUnder(context, policy, html) {
  const violations = [];
  const { page, faults } = await openOnDemo(browser, demo, `<script src="/measures.js"></script>${html}`, {
    headers: { "content-security-policy": policy },
    async prepare(page) {
      await page.route("**/book.xlsx", (route) => route.fulfill({ body: BOOK }));
      await page.exposeFunction("reportViolation", (text) => violations.push(text));
      await page.addInitScript(`addEventListener("securitypolicyviolation", (event) =>
        reportViolation(event.effectiveDirective + " " + event.blockedURI))`);
    },
  });
  context.after(() => page.close());
  return { page, faults, violations };
}

const workerSrc = (source) => POLICY.replace("worker-src 'self'", `worker-src ${source}`);

for (const [name, policy, attributes, workers, expected] of [
  ["with worker-url", POLICY, 'worker-url="/measures-worker.js"', 2, []],
  ["with a worker from a blob", workerSrc("blob:"), "", 2, []],
  ["on the page thread", POLICY, "", 0, ["worker-src blob", "worker-src blob"]],
]) {
  it(`every element works under the documented policy, ${name}`, async (context) => {
    const book = `<measures-provider id="book" src="/book.xlsx" locale="de-DE" ${attributes}></measures-provider>`;
    const { page, faults, violations } = await openUnder(context, policy, everyElement(attributes) + book);
    await tour(page);
    await page.evaluate(`book.append(document.createElement("measures-grid"))`);
    await settle(page);
    for (const text of ["912,5", "1 Zeile"]) await page.locator("#book").getByText(text).first().waitFor();
    assert.equal(page.workers().length, workers);
    assert.deepEqual({ faults, violations }, { faults: [], violations: expected });
  });
}

it("a second copy of the bundle needs only that duplicates are allowed", async (context) => {
  const html = `<script src="/measures.js?again"></script>${everyElement('worker-url="/measures-worker.js"')}`;
  const { page, faults, violations } = await openUnder(context, `${POLICY} 'allow-duplicates'`, html);
  await page.getByText("DR-00001").first().waitFor();
  assert.deepEqual([...faults, ...violations], []);
});

it("the explorer works under the documented policy", async (context) => {
  const { page, faults, violations } = await openUnder(context, workerSrc("blob:"), EXPLORER);
  await tourExplorer(page);
  assert.deepEqual({ faults, violations }, { faults: [], violations: [] });
});
