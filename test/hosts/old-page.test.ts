import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { launchBrowser, PLAIN_HOST, serveStatic, settle } from "../support/browser.js";
import { openOnDemo, startDemo } from "../support/demo.js";
import { everyElement, tour } from "../support/tour.js";

const SCRIPT = '<script src="/measures.js"></script>';
const OLD_LIBRARIES = '<script src="/legacy.js"></script>';
const inForm = (html) => `<form name="review">${html}</form>`;

let demo, browser;
before(
  async () => ([demo, browser] = await Promise.all([startDemo(), launchBrowser({ hasPlainHost: true })])),
);
after(() => Promise.all([browser.close(), demo.close()]));

async function open(context, html, options = {}) {
  const opened = await openOnDemo(browser, demo, html, options);
  context.after(async () => {
    await opened.page.close();
    assert.deepEqual(opened.faults, []);
  });
  await settle(opened.page);
  return opened.page;
}

/** Results cross as text, since the driver's own code in the page is no match for the old libraries. */
const rowCount = async (page, provider) =>
  Number(await page.evaluate(`${provider}.readUnits(0, 0).then(({ total }) => String(total))`));

describe("the demo's old page", () => {
  async function openLegacy(context) {
    const page = await browser.newPage({ locale: "en-US" });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /warn|error/.test(message.type()) && faults.push(message.text()));
    context.after(async () => (await page.close(), assert.deepEqual(faults, [])));
    await page.goto(`${demo.url.replace("127.0.0.1", PLAIN_HOST)}/legacy.html`);
    await settle(page);
    return page;
  }

  it("shows two providers and a frame, in quirks mode on plain http", async (context) => {
    const page = await openLegacy(context);
    const setting =
      "[document.compatMode, isSecureContext, crypto.randomUUID, crypto.subtle, navigator.clipboard].join()";
    assert.equal(await page.evaluate(setting), "BackCompat,false,,,");
    await page.getByText("Load motors").click();
    await page
      .frameLocator("iframe")
      .getByText(/^\d\d\.\d%$/)
      .waitFor();
    await page.locator("measures-pivot").getByText("ST-4").waitFor();

    const motors = `document.querySelector("#motors > *")`;
    const all = await rowCount(page, motors);
    await page.getByPlaceholder("Search serial numbers").fill("DR-00007");
    await page.getByText("1 of 400 rows").first().waitFor();
    assert.equal(await rowCount(page, motors), all);
    await page.getByRole("application").click();
    await settle(page);
    assert.ok((await rowCount(page, motors)) < all);
    assert.equal(await rowCount(page, "drones"), 1);
  });

  it("neither submits nor changes the form, whose key handlers leave our fields alone", async (context) => {
    const page = await openLegacy(context);
    const search = page.getByPlaceholder("Search serial numbers");
    await search.pressSequentially("DR-000077");
    for (const key of ["Backspace", "Enter"]) await search.press(key);
    assert.equal(await search.inputValue(), "DR-00007");
    await page.getByRole("button", { name: "Export" }).press("Enter");
    await page.getByRole("menu").press("Escape");
    assert.equal(await page.locator("#unsaved").textContent(), "");

    await page.getByLabel("Remark").fill("checked");
    await page.getByText("Not saved").waitFor();
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await page.waitForURL("**/legacy.html?remark=checked&action=Save");
  });

  it("resizes a column although the page stops the pointer's events", async (context) => {
    const page = await openLegacy(context);
    const header = page.getByRole("columnheader", { name: "Status" });
    const { x, y, width } = await header.boundingBox();
    await page.mouse.move(x + width - 2, y + 10);
    await page.mouse.down();
    await page.mouse.move(x + width + 48, y + 10, { steps: 3 });
    await page.mouse.up();
    await page.mouse.move(x + width + 150, y + 10);
    await settle(page);
    assert.equal((await header.boundingBox()).width, width + 50);
  });
});

describe("every element", () => {
  /** The size, indent, type and colour of everything in the elements' shadow roots. */
  const LOOKS = `[...plant.children].flatMap((element) => {
    const within = (root) => [...root.querySelectorAll("*")].flatMap((part) =>
      [part, ...(part.shadowRoot ? within(part.shadowRoot) : [])]);
    const corner = element.getBoundingClientRect();
    return [element, ...within(element.shadowRoot)].filter((part) => part.offsetWidth).map((part) => {
      const { x, width, height } = part.getBoundingClientRect();
      const { fontFamily, fontSize, fontStyle, color, textShadow } = getComputedStyle(part);
      const box = [x - corner.x, width, height].map(Math.round);
      return [element.localName, part.localName, part.className, box, ...(part === element ? [] : [fontFamily, fontSize, fontStyle, color, textShadow])].join(" ");
    });
  }).join("\\n")`;

  it("looks the same in quirks mode under aggressive styles", async (context) => {
    const html = `${SCRIPT}<div style="width: 900px">${everyElement()}</div>`;
    const looks = [];
    for (const [doctype, styles] of [
      ["<!doctype html>", ""],
      ["", '<link rel="stylesheet" href="/legacy.css">'],
    ]) {
      const page = await open(
        context,
        `${styles}<style>measure-key-selector { height: 520px }</style>${html}`,
        { doctype },
      );
      await page.getByRole("gridcell").nth(1).click();
      await page.getByRole("button", { name: "Show as table" }).first().click();
      await page.mouse.move(0, 0);
      await settle(page);
      looks.push((await page.evaluate(LOOKS)).split("\n"));
    }
    assert.ok(looks[0].length > 500);
    assert.deepEqual(looks[1].filter((line, index) => line !== looks[0][index]).slice(0, 10), []);
  });

  for (const [place, attributes] of [
    ["a worker", ""],
    ["the page thread", 'worker-url="/icon.svg"'],
  ]) {
    it(`works among old libraries with the engine in ${place}, and gives the same answers`, async (context) => {
      const answers = [];
      for (const libraries of ["", OLD_LIBRARIES]) {
        const table = `<measures-provider id="table" ${attributes}></measures-provider>`;
        const page = await open(context, libraries + SCRIPT + inForm(everyElement(attributes) + table), {
          doctype: "",
        });
        if (libraries) await tour(page);
        answers.push(
          await page.evaluate(`(async () => {
            plant.setFilterBy([{ key: "flight-time", operator: "BETWEEN", value: [27, 29] }]);
            plant.setView(plant.getView());
            table.data = [{ serial: "A", weight: 1, tested: new Date(0) }];
            const all = [await plant.readUnits(0, 5), await plant.statistics({ field: "max-rpm" }), await table.readUnits(0, 1)];
            delete Array.prototype.toJSON;
            return JSON.stringify([plant.filterBy, ...all]);
          })()`),
        );
        // A worker that failed to start is listed until the browser has closed it.
        for (let tries = 0; attributes && page.workers().length && tries < 50; tries++)
          await page.waitForTimeout(100);
        assert.equal(page.workers().length, attributes ? 0 : 2);
      }
      assert.deepEqual(JSON.parse(answers[1]), JSON.parse(answers[0]));
      assert.ok(JSON.parse(answers[0])[1].total > 5);
    });
  }

  it("leaves the page's globals, prototypes, styles and markup as they were", async (context) => {
    const NAMES = `[window, Object.prototype, Array.prototype, Element.prototype, Array, JSON].flatMap(Object.getOwnPropertyNames)`;
    const page = await open(context, `<script>var before = ${NAMES}</script>${SCRIPT}${everyElement()}`);
    const added = await page.evaluate(
      `${NAMES}.filter((name) => !before.includes(name) && !name.startsWith("__p"))`,
    );
    // Lit keeps its own register, which it shares with any other copy of Lit on the page.
    assert.deepEqual(
      added.filter((name) => !/^(lit|reactiveElement)[A-Z]/.test(name)),
      ["Measures"],
    );
    const outside = `[document.head.innerHTML, document.body.cloneNode().outerHTML, document.body.children.length,
      document.styleSheets.length, document.adoptedStyleSheets.length, plant.innerHTML]`;
    const untouched = await page.evaluate(outside);
    await tour(page, async (name) => assert.deepEqual(await page.evaluate(outside), untouched, name));
    assert.deepEqual(untouched.slice(1, 5), ["<body></body>", 1, 0, 0]);
  });

  it("works with the bundle from another origin, loaded twice, and the first copy wins", async (context) => {
    const library = await serveStatic({});
    context.after(library.close);
    const script = `<script src="${library.url}/measures.js"></script>`;
    const html = `${everyElement()}${script}<script>var first = Measures</script>${script}`;
    const server = await serveStatic({ pages: { "/page": html } });
    context.after(server.close);
    const page = await browser.newPage({ locale: "en-US" });
    context.after(() => page.close());
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "warning" && faults.push(message.text()));
    await page.route(/\/(api|files)\//, async (route) =>
      route.fulfill({
        response: await route.fetch({ url: route.request().url().replace(server.url, demo.url) }),
      }),
    );
    await page.goto(`${server.url}/page`);
    await tour(page);
    assert.equal(
      await page.evaluate("Measures === first && plant instanceof Measures.MeasuresProvider"),
      true,
    );
    assert.deepEqual([page.workers().length, faults], [1, []]);
  });
});

it("a second copy of another version warns, and leaves the first in place", async (context) => {
  const older = `<script>customElements.get("measures-grid").measuresVersion = "0.0.1"</script>`;
  const warnings = [];
  const prepare = (page) => page.on("console", (message) => warnings.push(message.text()));
  const page = await open(context, SCRIPT + older + SCRIPT + everyElement(), { prepare });
  await page.getByText("DR-00001").first().waitFor();
  assert.match(warnings.join("\n"), /^<measures-grid> is already defined by version 0\.0\.1;[^\n]*$/);
});

it("a sandboxed frame, which has no storage, shows a table", async (context) => {
  const inner = `${SCRIPT}<measures-provider id=table view-id=remembered><measures-grid></measures-grid></measures-provider>
    <script>table.data = [{ serial: 'A-1', weight: 912.5 }]</script>`;
  const server = await serveStatic({
    pages: {
      "/inner": inner,
      "/outer": '<iframe sandbox="allow-scripts" src="/inner" width="600" height="400"></iframe>',
    },
  });
  const page = await browser.newPage({ locale: "en-US" });
  context.after(() => Promise.all([page.close(), server.close()]));
  await page.goto(`${server.url}/outer`);
  await page.frameLocator("iframe").getByText("912.5").first().waitFor();
});
