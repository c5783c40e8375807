import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { after, before, describe, it } from "node:test";
import { axeFindings } from "../support/axe.js";
import { launchBrowser, listen, settle } from "../support/browser.js";
import { readFileSync } from "node:fs";

const skip = spawnSync("pdftotext", ["-v"]).error && "pdftotext (poppler-utils) is not installed";
const POLICY =
  "default-src 'none'; script-src 'self'; connect-src 'self'; worker-src blob:; require-trusted-types-for 'script'";
const number = (id, process_id, lsl, usl) => ({
  id,
  name: id,
  process_id,
  type: "PARAMETRIC_QUANTITATIVE",
  unit: "mm",
  lsl,
  usl,
});
const EXTRAS = Array.from({ length: 70 }, (_, index) => `Gauge${index}`);

/** Each pump is named for what is special about it. A run is `[result, values]`, and the seal is S-<pump>. */
const GOOD = [true, { Bore: 10, Depth: 5 }];
const PUMPS: Record<string, { runs?; seal?; status?; links? }> = {
  good: {},
  retested: {
    runs: [
      [false, { Bore: 12, Depth: 5 }],
      [true, { Bore: 10.25 }],
    ],
  },
  failed: { runs: [GOOD, [false, { Bore: 12, Depth: 5 }]] },
  "half-retested": {
    runs: [
      [false, { Bore: 12, Depth: 5 }],
      [true, { Depth: 5 }],
    ],
  },
  aborted: { runs: [GOOD, [null, {}]] },
  unmeasured: { runs: [[true, { Bore: 10 }]] },
  untested: { runs: [] },
  scrapped: { status: "SCRAPPED" },
  held: { status: "ON_HOLD" },
  "bad-seal": { seal: [[false, { Leak: 9 }]] },
  "untested-seal": { seal: [] },
  "no-seal": { links: [] },
  "unknown-seal": { links: [{ has_child_of_id: "S-good" }, { has_child_of_id: "S-404" }] },
  "swapped-seal": {
    links: [{ has_child_of_id: "S-bad-seal", is_active: false }, { has_child_of_id: "S-good" }],
  },
};

function factory() {
  const routes = {
    catalog: {
      components: [
        { id: "pump", name: "Pump", children: ["seal"] },
        { id: "seal", name: "Seal" },
        { id: "rig", name: "Rig" },
      ],
      processes: [
        { id: "final", name: "Final", component_id: "pump" },
        { id: "repair", name: "Repair", component_id: "pump", rework: true },
        { id: "soak", name: "Soak", component_id: "seal" },
        { id: "survey", name: "Survey", component_id: "rig" },
      ],
      datasets: [
        number("Bore", "final", 9, 11),
        number("Depth", "final", 4, 6),
        number("Leak", "soak", 0, 2),
        ...EXTRAS.map((id) => number(id, "survey", 0, 100)),
      ],
    },
    "processes/repair/entries": [],
  };
  const add = (path, row) => (routes[path] ??= []).push({ id: `${routes[path].length}`, ...row });
  const addUnit = (component, id, process, runs, status?) => {
    add(`components/${component}/instances`, { id, identifier: id, status });
    runs.forEach(([is_pass, values], index) => {
      const entry = `${id} ${index}`;
      add(`processes/${process}/entries`, {
        id: entry,
        unique_identifier_id: id,
        is_pass,
        timestamp: `2025-01-0${index + 1}T10:00:00Z`,
      });
      for (const [dataset, value] of Object.entries(values))
        add(`datasets/${dataset}/values`, { process_entry_id: entry, unique_identifier_id: id, value });
    });
  };
  for (const [id, pump] of Object.entries(PUMPS)) {
    addUnit("pump", id, "final", pump.runs ?? [GOOD], pump.status);
    addUnit("seal", `S-${id}`, "soak", pump.seal ?? [[true, { Leak: 1.5 }]]);
    for (const link of pump.links ?? [{ has_child_of_id: `S-${id}` }])
      add("components/pump/links", { unique_identifier_id: id, ...link });
  }
  addUnit("rig", "R-1", "survey", [[true, Object.fromEntries(EXTRAS.map((id, index) => [id, index + 0.5]))]]);
  return routes;
}

let browser, server, body, broken;
before(async () => {
  const routes = factory();
  browser = await launchBrowser();
  server = await listen(({ url }, response) => {
    const { pathname } = new URL(url, "http://localhost");
    if (pathname === "/")
      return response
        .writeHead(200, { "content-type": "text/html; charset=utf-8", "content-security-policy": POLICY })
        .end(body);
    if (/^\/measures[\w-]*\.js$/.test(pathname))
      return response
        .writeHead(200, { "content-type": "text/javascript" })
        .end(readFileSync(`dist${pathname}`));
    const route = pathname.slice("/api/".length);
    response.writeHead(routes[route] && route !== broken ? 200 : 404, { "content-type": "application/json" });
    response.end(JSON.stringify(routes[route] ?? null));
  });
});
after(() => Promise.all([browser.close(), server.close()]));

const ENDPOINT = `endpoint="/api?key=SECRET" headers='{"X-Key": "SECRET"}' component-id="pump" no-cache`;

async function open(context, attributes, elements, prepare = "") {
  body = `<!doctype html><html lang="en"><title>Host</title><script src="/measures.js"></script><h1>HOST PAGE</h1>
    <main><measures-provider time-zone="Asia/Tokyo" ${attributes}>${elements}</measures-provider></main>`;
  const page = await browser.newPage({ locale: "en-US" });
  page.setDefaultTimeout(15_000);
  const faults = [];
  page.on("pageerror", ({ message }) => faults.push(message));
  page.on(
    "console",
    (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()),
  );
  context.after(async () => (await page.close(), assert.deepEqual(faults, [])));
  await page.goto(server.url);
  // A browser without a window would end the printing at once, before a PDF could be asked for.
  await page.evaluate(`window.print = () => (window.isPrinting = true);
    window.provider = document.querySelector("measures-provider");
    window.report = document.querySelector("measures-report");
    ${prepare}; undefined`);
  await settle(page);
  return page;
}

async function pdfOf(page) {
  const input = await page.pdf({ preferCSSPageSize: true });
  const run = (command, ...words) => spawnSync(command, words, { input, encoding: "utf8" }).stdout;
  assert.match(run("pdfinfo", "-"), /\(A4\)/);
  const pages = run("pdftotext", "-layout", "-", "-")
    .split("\f")
    .slice(0, -1)
    .map((text) => text.replace(/\s+/g, " "));
  assert.doesNotMatch(pages.join(), /HOST PAGE|SECRET|Print/);
  return { pages, run };
}

async function printed(page) {
  await page
    .locator("measures-report")
    .getByRole("button", { name: /Print|Drucken/ })
    .click();
  await page.waitForFunction(() => window.isPrinting);
  return pdfOf(page);
}

/** 9, 10 and 11 in turn: the mean is 10, and the 60 values have a standard deviation of √(40/59). */
const ROWS = `Array.from({ length: 60 }, (_, index) => "P-" + index + "," + (9 + (index % 3)))`;
const dataOf = (name, file) =>
  `provider.data = new File([["Serial,${name}", ...${ROWS}].join("\\n")], "${file}")`;
const FIELDS = `fields='{"identifier": "Serial"}'`;

describe("a capability report", { skip }, () => {
  it("prints alone on one white page with sharp charts, from a dark panel that clips", async (context) => {
    const panel = `document.documentElement.style.cssText = "color-scheme: dark; background: #000";
      document.querySelector("main").style.cssText = "height: 90px; overflow: auto; transform: scale(0.9); --measures-text: #fff; --measures-background: #000"`;
    const page = await open(
      context,
      FIELDS,
      `<measures-report field="Bore" lsl="7" usl="14"></measures-report>`,
      `${panel}; ${dataOf("Bore", "bores.csv")}`,
    );
    assert.deepEqual(await axeFindings(page, "measures-report"), []);
    const { pages, run } = await printed(page);
    assert.equal(pages.length, 1);
    const sigma = Math.sqrt(40 / 59);
    const ppk = 1 / sigma;
    const margin = 1.96 * Math.sqrt(1 / (9 * 60) + ppk ** 2 / (2 * 59));
    for (const text of [
      "Source bores.csv",
      "First attempts · All dates",
      "(Asia/Tokyo)",
      "These are not the recorded limits. LSL 7, USL 14",
      `${ppk.toFixed(2)} (${(ppk - margin).toFixed(2)} – ${(ppk + margin).toFixed(2)})`,
      "Anderson-Darling",
      "Signature",
    ])
      assert.ok(pages[0].includes(text), `${text} in ${pages[0]}`);
    const resolutions = run("pdfimages", "-list", "-")
      .split("\n")
      .filter((line) => / image /.test(line))
      .map((line) => Number(line.trim().split(/\s+/)[12]));
    assert.deepEqual(
      resolutions.map((dots) => dots > 280),
      [true, true, true],
    );
    const input = await (await page.evaluate("report.print()"),
    page.pdf({ preferCSSPageSize: true, printBackground: true }));
    const greys = spawnSync("pdftoppm", ["-gray", "-r", "20"], { input }).stdout;
    assert.ok(greys.reduce((sum, grey) => sum + grey) / greys.length > 220);
    assert.deepEqual(
      await page.evaluate("[document.documentElement.children.length, document.adoptedStyleSheets.length]"),
      [2, 0],
    );
  });

  it("keeps to one page with long names, many filters and German warnings, and counts what it leaves out", async (context) => {
    const name = "Bohrungsdurchmesser".repeat(40);
    const filters = `provider.filterBy = Array.from({ length: 80 }, (_, index) => ({ key: "Serial", operator: "NOT_EQUALS", value: "W".repeat(60) + index }))`;
    const page = await open(
      context,
      `${FIELDS} locale="de-DE"`,
      `<measures-report field="${name}" distribution="auto" lsl="7" usl="14"></measures-report>`,
      `${dataOf(name, "W".repeat(900))}; ${filters}`,
    );
    const { pages } = await printed(page);
    assert.equal(pages.length, 1);
    const shown = pages[0].match(/≠/g).length;
    assert.equal(/und (\d+) weitere/.exec(pages[0])?.[1], String(80 - shown), pages[0].slice(1500));
    assert.match(pages[0], /Name Datum/);
  });

  it("names a wrong type, and prints nothing", async (context) => {
    const page = await open(context, ENDPOINT, `<measures-report type="certficate"></measures-report>`);
    assert.match(
      await page.locator("measures-report").getByRole("alert").innerText(),
      /"certficate" is not a valid type/,
    );
    assert.ok(await page.getByRole("button", { name: "Print" }).isDisabled());
    await assert.rejects(page.evaluate("report.print()"), /certficate/);
  });
});

describe("a certificate", { skip }, () => {
  const certificate = (serial) =>
    `<measures-report type="certificate" identifier="${serial}"></measures-report>`;
  const verdictOn = (page) => page.locator("article strong").first().innerText();

  it("passes only a unit that passed everything, with all its parts", async (context) => {
    const page = await open(context, ENDPOINT, certificate("good"));
    const found = {};
    for (const serial of Object.keys(PUMPS)) {
      await page.evaluate(`report.identifier = "${serial}"; provider.settled()`);
      (found[await verdictOn(page)] ??= []).push(serial);
    }
    assert.deepEqual(found, {
      Pass: ["good", "retested", "swapped-seal"],
      Fail: ["failed", "half-retested", "scrapped", "bad-seal"],
      Incomplete: ["aborted", "unmeasured", "untested", "held", "untested-seal", "no-seal", "unknown-seal"],
    });
  });

  it("gives each value its limits, verdict and attempt, whatever the filters keep", async (context) => {
    const page = await open(
      context,
      `${ENDPOINT} filter-by='[{"key": "Bore", "operator": "GREATER_THAN", "value": "99"}]'`,
      certificate("retested"),
    );
    assert.deepEqual(await axeFindings(page, "measures-report"), []);
    const [text] = (await printed(page)).pages;
    assert.ok(text.includes(`Source ${server.url}/api `), text);
    assert.match(text, /Bore 10\.25 9 – 11 mm 2 \(1 earlier, 1 failed\) Pass/);
    assert.match(text, /Depth 5 4 – 6 mm 1 Pass/);
    assert.match(text, /Seal S-retested · Part of retested .* Leak 1\.5 0 – 2 mm 1 Pass/);
  });

  it("is incomplete when a part's values fail to load", async (context) => {
    broken = "datasets/Leak/values";
    context.after(() => (broken = undefined));
    const page = await open(context, ENDPOINT, certificate("good"));
    assert.equal(await verdictOn(page), "Incomplete");
    assert.match((await printed(page)).pages[0], /Failed to load/);
  });

  it("certifies nothing under trial limits, and says so on every page under the headings", async (context) => {
    const page = await open(context, `${ENDPOINT} limits='{"Gauge3": {"usl": 50}}'`, certificate("R-1"));
    const { pages } = await printed(page);
    assert.equal(pages.length, 2);
    for (const text of pages)
      assert.match(text, /Rig R-1 · Not certified · Trial limits Measure Value Limits Attempt Result/);
    assert.match(pages[0], /Gauge3 3\.5 0 – 50 mm · Trial limits/);
    assert.equal(pages.join().match(/Gauge\d+ [\d.]+ 0 –/g).length, EXTRAS.length);
  });
});

it(
  "the explorer opens both reports, which the browser's own Print command prints alone",
  { skip },
  async (context) => {
    const page = await open(
      context,
      ENDPOINT,
      "<measures-explorer></measures-explorer>",
      `provider.store.set({ selectedUnit: { componentId: "pump", id: "good", identifier: "good" } })`,
    );
    for (const [name, title] of [
      ["Report", /^ ?Capability report/],
      ["Certificate", /^ ?Test certificate Pump good/],
    ] as const) {
      await page.getByRole("button", { name, exact: true }).click();
      await settle(page);
      const { pages } = await pdfOf(page);
      assert.equal(pages.length, 1);
      assert.match(pages[0], title);
      await page.keyboard.press("Escape");
    }
  },
);
