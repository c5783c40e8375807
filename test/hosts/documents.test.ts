import assert from "node:assert/strict";
import { describe, it } from "node:test";
import {
  cell,
  centreOf,
  copied,
  drag,
  inProvider,
  rowsOf,
  settled,
  useHostPages,
} from "../support/host-page.js";

const open = useHostPages();
const GRID = `<measures-grid style="height: 260px"></measures-grid>`;
const CHART = `<measures-chart type="control" field="Bore"></measures-chart>`;

/** The characters of an element, in the order in which they stand from left to right. */
const asSeen = (locator) =>
  locator.evaluate((element) => {
    const marks = [];
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    for (let node; (node = walker.nextNode());) {
      for (let at = 0; at < node.length; at++) {
        const range = new Range();
        range.setStart(node, at);
        range.setEnd(node, at + 1);
        const { x, width } = range.getBoundingClientRect();
        if (width && node.data[at].trim()) marks.push({ x, character: node.data[at] });
      }
    }
    return marks
      .sort((a, b) => a.x - b.x)
      .map(({ character }) => character)
      .join("");
  });

describe("a right-to-left page", () => {
  const ROWS = ["204-B", "205-B", "206-B"].map((Serial, at) => ({
    ...rowsOf(at, at)[0],
    Serial,
    Bore: -3.25 - at,
    לחץ: -1.5,
  }));
  const VIEWS = `<p id="own">שלום</p><measures-filter></measures-filter><measures-kpi measure="Bore:max"></measures-kpi>
    <measures-unit identifier="204-B"></measures-unit>${CHART}
    <measures-grid style="height: 260px"><b slot="toolbar">שלום</b></measures-grid>`;

  it("keeps the order of values, and the direction of the page's own content", async (context) => {
    const page = await open(context, `<html dir="rtl">${inProvider(VIEWS)}`, ROWS);
    assert.match(await asSeen(page.locator("measures-unit .title").first()), /204-B/);
    assert.equal(await asSeen(page.locator("measures-kpi .figure")), "-3.25");
    await cell(page, "-3.25").click({ button: "right" });
    assert.equal(await asSeen(page.locator(".popup h2")), "204-B·Bore");
    for (const own of ["#own", "b[slot]"])
      assert.equal(await page.locator(own).evaluate((element) => getComputedStyle(element).direction), "rtl");
  });

  it("keeps the order of a value that follows a right-to-left name", async (context) => {
    const filter = `filter-by='[{"key": "לחץ", "operator": "BETWEEN", "value": [-2.5, -1]}]'`;
    const page = await open(context, `<html dir="rtl">${inProvider(VIEWS, filter)}`, ROWS);
    assert.match(await asSeen(page.locator("measures-filter [part=chip]")), /-2\.5.+-1/);
    assert.match(await asSeen(page.locator("measures-kpi [part=population]")), /-2\.5.+-1/);
  });

  it("keeps the parts of an Arabic date in order", async (context) => {
    const page = await open(
      context,
      `<html dir="rtl">${inProvider(GRID, `locale="ar-u-nu-latn"`)}`,
      rowsOf(30, 30),
    );
    assert.match(await asSeen(page.getByRole("gridcell", { name: /2025/ }).first()), /^0?2\/0?1\/2025/);
  });

  it("draws a chart and its PNG as a left-to-right page does", async (context) => {
    const pictures = [];
    for (const dir of ["ltr", "rtl"]) {
      const page = await open(context, `<html dir="${dir}">${inProvider(CHART)}`, ROWS);
      pictures.push(
        await page.evaluate(`(async () => {
        const chart = provider.firstElementChild;
        const png = new Uint8Array(await (await chart.toPng()).arrayBuffer());
        return { canvas: chart.shadowRoot.querySelector("canvas").toDataURL(), png: png.join() };
      })()`),
      );
    }
    assert.ok(pictures[0].canvas === pictures[1].canvas, "The canvases differ.");
    assert.ok(pictures[0].png === pictures[1].png, "The PNG files differ.");
  });
});

/** How often light and dark alternate along the middle of an element. Letters do so far more often than a plain box. */
async function edgesAcross(locator) {
  const png = [...(await locator.screenshot())];
  return locator.page().evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const canvas = new OffscreenCanvas(image.width, 1).getContext("2d");
    canvas.drawImage(image, 0, -Math.round(image.height / 2));
    const greens = canvas.getImageData(0, 0, image.width, 1).data.filter((_, at) => at % 4 === 1);
    return greens.filter((green, x) => x > 0 && green > 127 !== greens[x - 1] > 127).length;
  }, png);
}

for (const colorScheme of ["dark", "light"]) {
  it(`shows the words of a filled button and of a table's message in ${colorScheme} forced colours`, async (context) => {
    const html = inProvider(
      `<measures-filter field="Station"></measures-filter><measures-grid></measures-grid>`,
    );
    const page = await open(context, html, rowsOf(1, 9), { colorScheme, forcedColors: "active" });
    await page.getByRole("gridcell", { name: "SN-2" }).click();
    await page.keyboard.press("Control+c");
    assert.ok((await edgesAcross(page.locator(".table-status > span"))) > 8);
    await page.locator("[part=picker]").click();
    assert.ok((await edgesAcross(page.getByRole("button", { name: "Apply" }))) > 8);
  });

  it(`draws a chart readably in ${colorScheme} forced colours, whatever the page's own`, async (context) => {
    const own = colorScheme === "dark" ? "#111" : "#eee";
    const style = `<style>:root { --measures-text: ${own}; --measures-fail: ${own}; --measures-series-1: ${own} }</style>`;
    const page = await open(context, style + inProvider(CHART), rowsOf(1, 30), {
      colorScheme,
      forcedColors: "active",
    });
    const colors = await page.locator(".probes i").evaluateAll((probes) => {
      const canvas = new OffscreenCanvas(1, 1).getContext("2d");
      return probes.map((probe) => {
        canvas.fillStyle = getComputedStyle(probe).color;
        canvas.fillRect(0, 0, 1, 1);
        return { name: probe.style.color, rgb: [...canvas.getImageData(0, 0, 1, 1).data.slice(0, 3)] };
      });
    });
    const linear = (level) => (level <= 10 ? level / 3294.6 : ((level / 255 + 0.055) / 1.055) ** 2.4);
    const lightness = ([red, green, blue]) =>
      0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue) + 0.05;
    const contrast = (rgb) => (colorScheme === "dark" ? lightness(rgb) / 0.05 : 1.05 / lightness(rgb));
    const inks = colors.filter(({ name }) => !/line|background/.test(name));
    assert.ok(inks.length > 10);
    assert.deepEqual(
      inks.filter(({ rgb }) => contrast(rgb) < 3),
      [],
    );
  });
}

describe("a provider that is moved to another document", () => {
  const VIEWS = inProvider(`${GRID}${CHART}<measures-kpi measure="Bore:max"></measures-kpi>`);
  const frameBorder = (place, tag) =>
    place.locator(`${tag} .frame`).evaluate((frame) => getComputedStyle(frame).borderTopWidth);

  async function popOut(page) {
    const [popup] = await Promise.all([
      page.waitForEvent("popup"),
      page.evaluate(`window.other = open("", "", "width=900,height=700"); 0`),
    ]);
    await page.evaluate(`other.document.body.append(provider); provider.settled()`);
    return popup;
  }

  it("keeps its styles, menus, clipboard and downloads in a pop-out window", async (context) => {
    const page = await open(context, VIEWS, rowsOf(100, 200));
    await page.getByRole("button", { name: "Export" }).click();
    // The first window may now be hidden, and then has no frames.
    await page.evaluate("window.requestAnimationFrame = () => 0");
    const popup = await popOut(page);
    for (const tag of ["measures-grid", "measures-chart", "measures-kpi"])
      assert.equal(await frameBorder(popup, tag), "1px");

    await drag(popup, await centreOf(cell(popup, "SN-101")), await centreOf(cell(popup, "SN-102")));
    assert.deepEqual(await copied(popup), [["SN-101"], ["SN-102"]]);
    await popup.getByRole("button", { name: "Add column" }).click();
    await popup.getByRole("tree").waitFor();
    await popup.keyboard.press("Escape");
    await popup.getByRole("button", { name: "Export" }).click();
    const [file] = await Promise.all([
      popup.waitForEvent("download"),
      popup.getByRole("menuitem", { name: "CSV, the table alone" }).click(),
    ]);
    assert.match(Buffer.concat(await (await file.createReadStream()).toArray()).toString(), /SN-200/);

    await popup.locator("measures-grid").evaluate(({ style }) => (style.height = "690px"));
    await cell(popup, "SN-117").waitFor();
    await popup.locator("measures-chart").evaluate(({ style }) => (style.width = "400px"));
    await popup.waitForFunction(({ width }) => width < 400, await popup.locator("canvas").elementHandle());

    await page.evaluate(
      `other.addEventListener("pagehide", () => document.body.append(provider)); other.close()`,
    );
    await cell(page, "SN-101").waitFor();
    await settled(page);
    assert.equal(await frameBorder(page, "measures-grid"), "1px");
  });

  it("works in a frame, with an element that is first drawn there", async (context) => {
    const page = await open(context, `<iframe width="900" height="700"></iframe>${VIEWS}`, rowsOf(100, 200));
    await page.evaluate(`{
      const pivot = Object.assign(document.createElement("measures-pivot"), { rows: "Station", measures: "Bore:max" });
      frames[0].document.body.append(provider);
      provider.prepend(pivot);
      provider.settled();
    }`);
    const frame = page.frameLocator("iframe");
    await cell(frame.locator("measures-pivot"), "200.50").waitFor();
    assert.equal(await frameBorder(frame, "measures-pivot"), "1px");
    await frame
      .locator("measures-grid")
      .getByRole("columnheader", { name: "Bore" })
      .click({ button: "right" });
    await frame.getByRole("menuitem", { name: "Format…" }).click();
    await frame.getByRole("dialog").waitFor();
  });

  it("goes on refreshing there while the first window is hidden", async (context) => {
    const page = await open(context, inProvider(GRID, `refresh-interval="1"`), rowsOf(1, 2));
    await page.evaluate(`Object.defineProperty(document, "hidden", { value: true })`);
    const popup = await popOut(page);
    await page.evaluate(`provider.data[0].Bore = 77.5`);
    await cell(popup, "77.5").waitFor();
  });
});

it("is reached and left by Tab in a jQuery UI modal, with the cure that the docs give", async (context) => {
  const page = await open(
    context,
    `<script src="/node_modules/jquery/dist/jquery.min.js"></script>
    <script src="/node_modules/jquery-ui/dist/jquery-ui.min.js"></script>
    <link rel="stylesheet" href="/node_modules/jquery-ui/dist/themes/base/jquery-ui.min.css">
    <div id="results">${inProvider(GRID)}<span tabindex="0"></span></div>
    <script>$("#results").dialog({ modal: true, width: 800, title: "Results" })</script>`,
    rowsOf(1, 5),
  );
  await page.getByRole("button", { name: "Close" }).focus();
  const stops = [];
  for (let presses = 0; presses < 6; presses++) {
    await page.keyboard.press("Tab");
    // jQuery UI wraps the focus round in a timer.
    stops.push(
      await page.evaluate(`new Promise((resolve) => setTimeout(resolve, 20)).then(() => {
      const stop = document.activeElement.shadowRoot?.activeElement ?? document.activeElement;
      return stop.role ?? stop.localName;
    })`),
    );
  }
  assert.deepEqual(stops, ["input", "button", "button", "grid", "span", "button"]);
  await page.getByRole("button", { name: "Export" }).click();
  await page.keyboard.press("Escape");
  assert.ok(await page.getByRole("grid").isVisible());
});
