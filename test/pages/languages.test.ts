import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { launchBrowser, serveStatic } from "../support/browser.js";
import { fixtureFetch, smallFactory } from "../support/fixture.js";

const ELEMENTS = `
  <measures-grid style="height: 260px"></measures-grid>
  <measures-pivot rows="spin-test.timestamp.day_in_week" measures="max-rpm:avg" totals="nat"></measures-pivot>
  <measures-chart type="box" field="max-rpm" view-by="spin-test.timestamp.day_in_week"></measures-chart>
  <measures-kpi measure="spin-test.first_pass_yield"></measures-kpi>
  <measures-filter></measures-filter>
  <measure-key-selector></measure-key-selector>
  <measures-unit identifier="M-1"></measures-unit>
  <measures-drivers outcome="spin-test"></measures-drivers>`;

const provider = (attributes, elements = ELEMENTS) => `
  <measures-provider ${attributes} endpoint="/api" component-id="motor" time-zone="UTC"
    keys='["max-rpm", "spin-test.timestamp", "spin-test.timestamp.day_in_week"]'
    filters='[{"absoluteDateFilter": {"dataSet": "spin-test.timestamp", "from": "2025-01-02", "to": "2025-01-31"}}]'
  >${elements}</measures-provider>`;

/** Every element's text at the very moment that `settled()` resolves. */
const TEXTS_WHEN_SETTLED = `(async () => {
  const provider = document.querySelector("measures-provider");
  await provider.settled();
  const textOf = (node) => node.nodeType === Node.TEXT_NODE ? node.data :
    [node.ariaLabel, ...[...(node.shadowRoot ?? node).childNodes].map(textOf)].join(" ");
  return Object.fromEntries([...provider.children].map((child) =>
    [child.id || child.localName.replace(/^measures?-/, ""), textOf(child).replace(/\\s+/g, " ")]));
})()`;

// M-1 was last tested on Thursday, 2 January, at 9,800 rpm. One of four motors passed at the first attempt.
const ENGLISH = {
  grid: ["Serial number", "9,800", "01/02/2025, 10:00:00", "Thu"],
  pivot: ["Day of week", "Max RPM (Average)", "Rollup (Total)", "Fri", "10,200.00"],
  chart: ["Max RPM by Spin test · Day of week", "Save as PNG"],
  kpi: ["First-pass yield", "25.0%"],
  filter: ["Add filter", "01/02/2025 – 01/31/2025"],
  "key-selector": ["Selected", "Search measures"],
  unit: ["Attempt 2", "9,800", "01/02/2025, 10:00:00"],
  drivers: ["3 of 4 failed at the first attempt", "75.0%"],
};
const GERMAN = {
  grid: ["Seriennummer", "9.800", "02.01.2025, 10:00:00", " Do "],
  pivot: ["Wochentag", "Max RPM (Mittelwert)", "Gesamt", " Fr ", "10.200,00"],
  chart: ["Max RPM nach Spin test · Wochentag", "Als PNG speichern"],
  kpi: ["Erstausbeute", "25,0%"],
  filter: ["Filter hinzufügen", "02.01.2025 – 31.01.2025"],
  "key-selector": ["Ausgewählt", "Messgrößen suchen", "Einzelteil"],
  unit: ["Versuch 2", "9.800", "02.01.2025, 10:00:00"],
  drivers: ["3 von 4 im ersten Versuch nicht bestanden", "75,0 %"],
};
const JAPANESE = {
  grid: ["シリアル番号", "2025/01/02 10:00:00", "木"],
  pivot: ["曜日", "総計", "金"],
  chart: ["曜日別のMax RPM"],
  kpi: ["直行率"],
  filter: ["フィルターを追加", "2025/01/02 – 2025/01/31"],
  "key-selector": ["選択中"],
  unit: ["2回目"],
  drivers: ["4件中3件が初回で不合格"],
};

describe("languages", () => {
  let server, browser;
  before(async () => ([server, browser] = await Promise.all([serveStatic({}), launchBrowser()])));
  after(() => Promise.all([browser.close(), server.close()]));

  async function open(context, body, { lang = "", onLanguageFile = (route) => route.continue() } = {}) {
    const page = await browser.newPage({ locale: "en-US", viewport: { width: 1200, height: 2400 } });
    context.after(() => page.close());
    const [files, warnings] = [[], []];
    page.on("console", (message) => message.type() === "warning" && warnings.push(message.text()));
    await page.route(/measures-[a-z]{2}-\w+\.js/, (route) => {
      files.push(new URL(route.request().url()).pathname);
      return onLanguageFile(route, page);
    });
    await page.route("**/api/**", async (route) =>
      route.fulfill({ json: await (await fixtureFetch(smallFactory())(route.request().url())).json() }),
    );
    await page.route("**/page", (route) =>
      route.fulfill({
        contentType: "text/html; charset=utf-8",
        body: `<!doctype html><html lang="${lang}"><script src="measures.js"></script>${body}`,
      }),
    );
    await page.goto(`${server.url}/page`, { waitUntil: "domcontentloaded" });
    return { page, files, warnings };
  }

  /** `change` runs in the same task as the call of `settled()`. */
  async function assertShows(page, expected, change = "") {
    const texts = await page.evaluate(`${change};${TEXTS_WHEN_SETTLED}`);
    const missing = Object.entries(expected).flatMap(([name, parts]) =>
      parts
        .filter((part) => !texts[name].includes(part))
        .map((part) => `${name} lacks "${part}": ${texts[name]}`),
    );
    assert.deepEqual(missing, []);
  }

  const setLocale = (locale) => `document.querySelector("measures-provider").locale = "${locale}"`;

  it("the provider's locale sets the text, numbers and dates of every element", async (context) => {
    const { page, files } = await open(context, provider('locale="de-DE"'), { lang: "fr" });
    await assertShows(page, GERMAN);
    assert.deepEqual(files, ["/measures-de-DE.js"]);
    await page.getByRole("button", { name: "Als Tabelle zeigen" }).click();
    await assertShows(page, { chart: ["Oberes Quartil", " Fr ", "10.200"] });
  });

  it("English needs no file, and a change at run time reaches every element", async (context) => {
    const { page, files } = await open(context, provider(""));
    await assertShows(page, ENGLISH);
    assert.deepEqual(files, []);
    await assertShows(page, GERMAN, setLocale("de-DE"));
    await assertShows(page, JAPANESE, setLocale("ja-JP"));
    await assertShows(page, ENGLISH, setLocale("en-US"));
    await assertShows(page, GERMAN, setLocale("de-DE"));
  });

  it("a chart keeps its colours when the language changes", async (context) => {
    const { page } = await open(context, provider("", '<measures-chart type="pareto"></measures-chart>'));
    const colors = () =>
      page.locator("[part~=legend] [style]").evaluateAll((marks) => marks.map((mark) => mark.style.cssText));
    await assertShows(page, { chart: ["Cumulative"] });
    const before = await colors();
    assert.equal(new Set(before).size, 2);
    await assertShows(page, { chart: ["Kumuliert"] }, setLocale("de-DE"));
    assert.deepEqual(await colors(), before);
  });

  it("translated text says which language it is in, in popups too", async (context) => {
    const filter = "<measures-filter></measures-filter>";
    const { page } = await open(context, provider('locale="ja-JP"', filter), { lang: "en" });
    const isIn = (locator, lang) =>
      locator.evaluate((element, lang) => element.matches(`:lang(${lang})`), lang);
    await page.getByRole("button", { name: "フィルターを追加" }).click();
    assert.ok(await isIn(page.getByRole("button", { name: "フィルターを追加" }), "ja"));
    assert.ok(await isIn(page.getByRole("menuitem", { name: "ほかの測定項目…" }), "ja"));
    await assertShows(page, { filter: ["Add filter"] }, setLocale("en-US"));
    assert.ok(await isIn(page.getByRole("button", { name: "Add filter" }), "en"));
  });

  it("the page's lang is the default", async (context) => {
    const { page } = await open(context, provider(""), { lang: "ja" });
    await assertShows(page, JAPANESE);
  });

  it("an element's own locale wins, and may change", async (context) => {
    const own = ELEMENTS.replace(/<measures?-[\w-]+/g, '$& locale="de-DE"');
    const other = '<measures-kpi id="other" measure="spin-test.first_pass_yield"></measures-kpi>';
    const { page } = await open(context, provider("", own + other));
    await assertShows(page, { ...GERMAN, other: ENGLISH.kpi });
    const change = 'for (const element of document.querySelectorAll("[locale]")) element.locale = "ja-JP"';
    await assertShows(page, { ...JAPANESE, other: ENGLISH.kpi }, change);
  });

  it("a region takes its language's text, and any other language English, with its own formats", async (context) => {
    const expected = {
      "de-AT": ["Filter hinzufügen", "02.01.2025"],
      "es-MX": ["Añadir filtro", "02/01/2025"],
      "fr-CA": ["Ajouter un filtre", "2025-01-02"],
      "nl-BE": ["Filter toevoegen", "02/01/2025"],
      pt: ["Buscar números"],
      "pt-AO": ["Procurar números"],
      "zh-CN": ["添加筛选", "2025/01/02"],
      "zh-TW": ["Add filter", "2025/01/02"],
      "sv-SE": ["Add filter", "2025-01-02"],
    };
    const filters = Object.keys(expected).map(
      (id) => `<measures-filter id="${id}" locale="${id}"></measures-filter>`,
    );
    const { page } = await open(context, provider("", filters.join("")));
    await assertShows(page, expected);
  });

  it("settled() waits for a file that comes after the data", async (context) => {
    const { page } = await open(context, provider('locale="de-DE"'), {
      async onLanguageFile(route, page) {
        for (const text of ["10.200,00", "25,0%", "3 of 4 failed"])
          await page.getByText(text).first().waitFor();
        await route.continue();
      },
    });
    await assertShows(page, GERMAN);
  });

  it("a missing file leaves English text with the locale's formats, and says so once", async (context) => {
    const { page, warnings } = await open(context, provider('locale="de-DE"'), {
      onLanguageFile: (route) => route.fulfill({ status: 404 }),
    });
    await assertShows(page, {
      grid: ["Serial number", "9.800", "02.01.2025"],
      kpi: ["First-pass yield", "25,0%"],
    });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /de-DE stays English.*measures-de-DE\.js could not be loaded/);
    assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
  });
});
