// Runs the examples of the README and the docs against the demo endpoint.
import assert from "node:assert/strict";
import { after, before, it } from "node:test";
import { launchBrowser, settle } from "../support/browser.js";
import { openOnDemo, startDemo } from "../support/demo.js";
import { blocksOf, PAGES } from "./markdown.js";

const SCRIPT = '<script src="/measures.js"></script>';

/** What a fragment of script may take for granted: these elements by their ids, and a function of the host's. */
const STAGE = `${SCRIPT}
  <measures-provider id="provider" endpoint="/api" keys="drone.status, max-rpm">
    <measures-grid id="grid"></measures-grid>
    <measures-chart id="chart" measures="max-rpm:avg" view-by="spin-test.station"></measures-chart>
    <measures-pivot id="pivot" rows="spin-test.station" columns="spin-test.timestamp.quarter" measures="max-rpm:avg"></measures-pivot>
  </measures-provider>
  <script>const token = async () => "secret";</script>`;

const SOURCES = {
  "measures-elements": "index",
  "measures-elements/api": "api",
  "measures-elements/server": "server/index",
};

let demo, browser;
before(async () => ([demo, browser] = await Promise.all([startDemo(1000), launchBrowser()])));
after(() => Promise.all([browser.close(), demo.close()]));

async function faultsOf(html, script = "") {
  const { page, faults } = await openOnDemo(browser, demo, html);
  try {
    await page.evaluate(`(async () => {${script}\n})()`);
    await settle(page);
    const unknown = await page.evaluate(
      `[...document.querySelectorAll(":not(:defined)")].map((one) => one.localName)`,
    );
    const strays = await page.evaluate(`[...document.querySelectorAll("*")].flatMap((one) => {
      const known = one.constructor.observedAttributes;
      return known ? one.getAttributeNames().filter((name) => !known.includes(name) && !/^(id|class|style|slot|hidden|lang)$/.test(name)) : [];
    })`);
    // With compute="server" the provider always says which units are loaded, and trial limits have a banner. Its other messages are warnings.
    const messages = page.locator("[role=alert], [part~=message]:not(.trial)", {
      hasNotText: "Rows and single values",
    });
    const shown = await messages.allTextContents();
    return [...faults, ...shown, ...[...unknown, ...strays].map((name) => `There is no ${name}.`)];
  } finally {
    await page.close();
  }
}

it("a wrong example is noticed", async () => {
  const views =
    '<measures-kpi measure="max-rmp"></measures-kpi><measures-grid sumary="max"></measures-grid><measures-gird>';
  const faults = await faultsOf(`${SCRIPT}<measures-provider endpoint="/api">${views}`);
  for (const word of ["max-rmp", "sumary", "measures-gird"]) assert.ok(faults.join().includes(word), word);
});

// The frameworks' guide quotes apps that test/package builds.
const blocks = PAGES.filter((page) => !page.endsWith("frameworks.md")).flatMap(blocksOf);

for (const { language, code, place } of blocks) {
  if (language === "html" && /<measures?-/.test(code)) {
    it(place, async () => {
      const html = code.includes("<measures-provider")
        ? code
        : `<measures-provider endpoint="/api">${code}</measures-provider>`;
      assert.deepEqual(await faultsOf(/measures\.js"/.test(html) ? html : SCRIPT + html), []);
    });
  } else if (/^(js|ts)$/.test(language) && /^import /m.test(code)) {
    it(`${place} imports what there is`, async () => {
      for (const [, names, from] of code.matchAll(/^import \{([^}]*)\} from "(measures-elements[^"]*)"/gm)) {
        const module = await import(`../../src/${SOURCES[from]}.js`);
        const values = names
          .split(",")
          .map((name) => name.trim())
          .filter((name) => /^\w+$/.test(name));
        assert.deepEqual(
          values.filter((name) => !(name in module)),
          [],
        );
      }
    });
  } else if (language === "js") {
    it(place, async () => assert.deepEqual(await faultsOf(STAGE, code), []));
  }
}
