// Typing in a browser whose language, keyboard layout or input method is not the page's.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";

const [ALT, CTRL] = [1, 2];
const ROWS = [
  { Serial: "K-2", Operator: "İlker", Force: 1.5, Leak: -0.000130359, Tested: "2025-03-04T05:59:59Z" },
  { Serial: "K-3", Operator: "Işık", Force: 15, Leak: 4.7e-8, Tested: "2025-03-04T13:59:20Z" },
  { Serial: "İlker-1", Operator: "Ayşe", Force: 1000, Leak: 0, Tested: "2025-03-04T14:00:00Z" },
  { Serial: "M-1", Operator: "Ayşe", Force: 1000.5, Leak: 0.0002, Tested: "2025-03-04T06:00:00Z" },
];

let browser, site;
before(async () => {
  const pages = { "/": '<!doctype html><script src="/measures.js"></script><body></body>' };
  [browser, site] = await Promise.all([launchBrowser(), serveStatic({ pages })]);
});
after(() => Promise.all([browser.close(), site.close()]));

async function open(
  context,
  {
    elements = "<measures-filter></measures-filter>",
    locale = "en-US",
    language = "en-US",
    rows = ROWS,
    filterBy = [],
  } = {},
) {
  const page = await browser.newPage({
    locale: language,
    permissions: ["clipboard-read", "clipboard-write"],
  });
  context.after(() => page.close());
  await page.goto(site.url);
  await page.evaluate(
    ([markup, properties]) => {
      document.body.innerHTML = markup;
      Object.assign(document.body.firstElementChild, properties);
    },
    [
      `<measures-provider locale="${locale}" time-zone="UTC" fields='{"identifier": "Serial"}'>${elements}</measures-provider>`,
      { data: rows, filterBy },
    ],
  );
  await settle(page);
  return page;
}

async function serials(page) {
  await settle(page);
  const { uniqueIdentifiersWithMeasures } = await page.evaluate(
    "document.querySelector('measures-provider').readUnits(0, 1000)",
  );
  return uniqueIdentifiersWithMeasures.map(({ identifier }) => identifier).sort();
}

const editCondition = (page, name) => page.locator("[part=chip] button", { hasText: name }).first().click();
const hasFocus = (locator) => locator.evaluate((element) => element.matches(":focus"));

async function replaceText(page, text) {
  await page.keyboard.press("Control+a");
  await page.keyboard.type(text);
}

/** Playwright's own keyboard has only the US layout, and no input method. */
async function keyboardOf(page) {
  const session = await page.context().newCDPSession(page);
  return {
    compose: (text) =>
      session.send("Input.imeSetComposition", {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      }),
    async press(key, code, windowsVirtualKeyCode, more = {}) {
      for (const type of ["keyDown", "keyUp"])
        await session.send("Input.dispatchKeyEvent", { type, key, code, windowsVirtualKeyCode, ...more });
    },
  };
}

describe("a typed number", () => {
  const filterBy = [{ key: "Force", operator: "EQUALS", value: 15 }];

  for (const [locale, language, cases] of [
    [
      "de-DE",
      "en-US",
      [
        ["1.000", "1000", "İlker-1"],
        ["1.000,5", "1000,5", "M-1"],
        ["1,5", "1,5", "K-2"],
      ],
    ],
    [
      "en-US",
      "de-DE",
      [
        ["1,000", "1000", "İlker-1"],
        ["１．５", "1.5", "K-2"],
        ["1.5e1", "15", "K-3"],
      ],
    ],
  ]) {
    it(`is read and shown as ${locale} writes it, in a browser set to ${language}`, async (context) => {
      const page = await open(context, { locale, language, filterBy });
      await editCondition(page, "Force");
      for (const [typed, shown, serial] of cases) {
        await replaceText(page, typed);
        await page.keyboard.press("Enter");
        assert.deepEqual(await serials(page), [serial]);
        await editCondition(page, "Force");
        assert.equal(await page.locator(".popup input").inputValue(), shown);
      }
    });
  }

  it("is refused where it could mean another, and is read in a list too", async (context) => {
    const page = await open(context, {
      locale: "de-DE",
      filterBy: [{ key: "Force", operator: "IN", value: [15] }],
    });
    await editCondition(page, "Force");
    for (const [typed, message] of [
      ["1.5", /1\.5 ist keine Zahl wie 12\.345,6/],
      ["100 200 300", /100 200 300/],
    ]) {
      await replaceText(page, typed);
      await page.keyboard.press("Control+Enter");
      assert.match(await page.getByRole("alert").innerText(), message);
      assert.deepEqual(await serials(page), ["K-3"]);
    }
    await replaceText(page, "1,5; 1.000");
    await page.keyboard.press("Control+Enter");
    assert.deepEqual(await serials(page), ["K-2", "İlker-1"]);
  });
});

describe("a typed time", () => {
  it("covers its minute, alone and at the end of a range", async (context) => {
    for (const [operator, value, found] of [
      ["EQUALS", "2025-03-04", ["K-3"]],
      ["BETWEEN", ["2025-03-04T06:00", "2025-03-04"], ["K-3", "M-1"]],
    ]) {
      const page = await open(context, { filterBy: [{ key: "Tested", operator, value }] });
      await editCondition(page, "Tested");
      await page.locator("[type=time]").last().focus();
      await page.keyboard.type("0159P\n");
      assert.deepEqual(await serials(page), found);
      assert.match(await page.locator("[part=chip]").innerText(), /13:59\s*$/);
    }
  });

  it("is refused without its date", async (context) => {
    const page = await open(context, { elements: '<measures-filter field="Tested"></measures-filter>' });
    await page.getByRole("button", { name: "Tested" }).click();
    await page.locator("[type=date]").first().fill("2025-03-04");
    await page.locator("[type=time]").last().focus();
    await page.keyboard.type("0159P\n");
    assert.equal(await page.getByRole("alert").innerText(), "A value is incomplete.");
  });
});

describe("typed text", () => {
  it("finds a serial number in any case or width", async (context) => {
    const page = await open(context, { locale: "tr-TR", language: "tr-TR" });
    await page.getByRole("searchbox").click();
    for (const [typed, found] of [
      ["ilker", ["İlker-1"]],
      ["Ｋ－２", ["K-2"]],
      ["ｋ－３，ILKER-1", ["K-3", "İlker-1"]],
    ]) {
      await replaceText(page, typed);
      assert.deepEqual(await serials(page), found);
    }
  });

  it("finds a value in a picker and a measure in the tree", async (context) => {
    const elements =
      '<measures-filter field="Operator"></measures-filter><measure-key-selector></measure-key-selector>';
    const page = await open(context, { elements });
    await page.locator("measure-key-selector").getByRole("searchbox").pressSequentially("ＦＯＲ");
    assert.equal(await page.getByRole("treeitem", { name: "Force" }).count(), 1);
    assert.equal(await page.getByRole("treeitem", { name: "Leak" }).count(), 0);
    await page.locator("measures-filter").getByRole("button", { name: "Operator" }).click();
    await page.keyboard.type("IŞIK");
    await settle(page);
    assert.deepEqual(await page.locator(".values label").allInnerTexts(), ["Işık"]);
  });
});

describe("an input method", () => {
  it("keeps Escape, Down and Enter while it composes, and the key that Safari sends after", async (context) => {
    const page = await open(context, {
      elements: "<measures-filter></measures-filter><measure-key-selector></measure-key-selector>",
    });
    const keyboard = await keyboardOf(page);
    async function composeIn(field) {
      await field.click();
      await page.keyboard.type("o");
      await keyboard.compose("r");
      await keyboard.press("Escape", "Escape", 229);
      await keyboard.press("ArrowDown", "ArrowDown", 229);
      await page.keyboard.insertText("r");
      for (const key of ["ArrowDown", "Escape", "Enter"]) await keyboard.press(key, key, 229);
      assert.deepEqual([await field.inputValue(), await hasFocus(field)], ["or", true]);
    }
    await composeIn(page.locator("measure-key-selector").getByRole("searchbox"));
    await composeIn(page.locator("measures-filter").getByRole("searchbox"));
    await page.getByRole("button", { name: "Add filter" }).click();
    await page.getByRole("menuitem", { name: "Another measure" }).click();
    await composeIn(page.locator(".popup").getByRole("searchbox"));
    await keyboard.press("Escape", "Escape", 27);
    assert.equal(await page.locator(".popup").count(), 0);
  });
});

describe("a keyboard layout", () => {
  for (const [name, all, copy] of [
    ["Russian", ["ф", "KeyA"], ["с", "KeyC"]],
    ["Greek", ["α", "KeyA"], ["ψ", "KeyC"]],
    ["AZERTY", ["a", "KeyQ"], ["c", "KeyC"]],
    ["Dvorak", ["a", "KeyA"], ["c", "KeyI"]],
  ]) {
    it(`selects all and copies: ${name}`, async (context) => {
      const page = await open(context, { elements: "<measures-grid></measures-grid>" });
      const keyboard = await keyboardOf(page);
      await page.evaluate("navigator.clipboard.writeText('')");
      await page.getByRole("gridcell", { name: "Işık" }).click();
      await page.keyboard.press("Escape");
      await keyboard.press(...all, 65, { modifiers: CTRL });
      await keyboard.press(...copy, 67, { modifiers: CTRL });
      await settle(page);
      let copied = "";
      for (let tries = 0; !copied && tries < 500; tries++)
        copied = await page.evaluate("navigator.clipboard.readText()");
      for (const { Serial } of ROWS) assert.ok(copied.includes(Serial), `${Serial} in ${copied}`);
    });
  }

  it("types with AltGr, where Ctrl would be a shortcut", async (context) => {
    const page = await open(context, { elements: "<measure-key-selector></measure-key-selector>" });
    const keyboard = await keyboardOf(page);
    await page.evaluate(
      "window.seen = []; document.addEventListener('keydown', ({ key }) => seen.push(key))",
    );
    const search = page.getByRole("searchbox");
    await search.press("ArrowDown");
    assert.equal(await hasFocus(search), false);
    await keyboard.press("µ", "KeyM", 77, { modifiers: CTRL | ALT });
    assert.equal(await hasFocus(search), true);
    await keyboard.press("@", "KeyQ", 81, { modifiers: CTRL | ALT });
    assert.equal(await page.evaluate("seen.includes('@')"), false);
  });
});

describe("the value picker", () => {
  const rows = Array.from({ length: 600 }, (_, index) => ({
    Serial: `S${index}`,
    Lot: `${index % 2 ? "north" : "south"}-${index}`,
  }));
  const northern = rows
    .filter((_, index) => index % 2)
    .map(({ Serial }) => Serial)
    .sort();

  async function searching(context) {
    const page = await open(context, { rows, elements: '<measures-filter field="Lot"></measures-filter>' });
    await page.getByRole("button", { name: "Lot" }).click();
    await page.keyboard.type("NORTH");
    return page;
  }

  it("filters to all that was found, past the page that is loaded", async (context) => {
    const page = await searching(context);
    await page.getByRole("button", { name: "All found" }).click();
    await page.getByText("300 selected").waitFor();
    await page.getByRole("button", { name: "Apply" }).click();
    assert.deepEqual(await serials(page), northern);
  });

  it("lets Apply wait for them", async (context) => {
    const page = await searching(context);
    // Two clicks in one task come before any answer, as they would with a slow server.
    await page.locator(".popup").evaluate((popup) => {
      for (const name of ["All found", "Apply"])
        [...popup.querySelectorAll("button")].find((button) => button.innerText.trim() === name).click();
    });
    assert.deepEqual(await serials(page), northern);
  });
});

describe("small numbers", () => {
  it("have an exponent in cells and KPIs, unless a format is stated", async (context) => {
    const elements = `<measures-kpi measure="Leak:min"></measures-kpi><measures-kpi measure="Leak:min" format="0.00000"></measures-kpi><measures-grid></measures-grid>`;
    const page = await open(context, { elements });
    assert.deepEqual(await page.locator("measures-kpi [part=value]").allInnerTexts(), [
      "-130.359E-6",
      "-0.00013",
    ]);
    const cells = (await page.getByRole("gridcell").allInnerTexts()).map((text) => text.trim());
    for (const text of ["-130.359E-6", "47E-9", "0", "200E-6"])
      assert.ok(cells.includes(text), `${text} in ${cells}`);
  });
});
