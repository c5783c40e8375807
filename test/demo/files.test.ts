// The explorer without a source: on the demo's page for files, and in a bare provider.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, before, it } from "node:test";
import { readFlatFiles } from "../../src/source/flat/read-files.js";
import { axeFindings } from "../support/axe.js";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";
import { click, drop, explorerPage, unitCount } from "../support/explorer.js";
import { inspectFlat } from "../support/flat.js";
import { UTC } from "../support/plant.js";
import { sheetRows, workbook } from "../support/workbook.js";

const folder = mkdtempSync(join(tmpdir(), "measures-explorer-"));

function file(name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** Nothing here is guessed: `Code` is the serial number, and a `Grade` of 7 is a pass. */
const graded = (...grades) =>
  ["Code,Gap,Grade", ...grades.map((grade, at) => `A${at},${at}.5,${grade}`)].join("\n");

let browser, server;
before(async () => {
  const pages = {
    "/bare": explorerPage('view-in-url="view"'),
    "/given": explorerPage('src="/demo/sample.csv" style="height: 600px" keys="wrong"', "no-files"),
  };
  [browser, server] = await Promise.all([
    launchBrowser(),
    serveStatic({ folders: { "/demo/": "demo" }, pages }),
  ]);
});
after(() => Promise.all([browser.close(), server.close(), rmSync(folder, { recursive: true })]));

async function open(context, path = "/bare") {
  const page = await browser.newPage({ locale: "en-US", viewport: { width: 1366, height: 768 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  context.after(() => page.close().then(() => assert.deepEqual(errors, [])));
  await page.route("**/demo/measures*.js*", (route) =>
    route.fulfill({ path: `dist/${/measures[\w-]*\.js/.exec(route.request().url())[0]}` }),
  );
  await page.goto(server.url + path);
  await settle(page);
  return page;
}

const roles = (page) => page.locator("[part=roles]");
const pick = (page, name, value) => page.getByRole("combobox", { name, exact: true }).selectOption(value);

async function openForm(page, name) {
  await click(page, "button", "Data");
  await click(page, "menuitem", `${name}…`);
}

async function markGrade(page) {
  await roles(page).click();
  await pick(page, "Result", "Grade");
  await page.getByRole("checkbox", { name: /^7/ }).check();
  await click(page, "button", "Apply");
}

it("guesses the sample's roles, takes others, prints the markup and exports what it shows", async (context) => {
  const lines = readFileSync("demo/sample.csv", "utf8")
    .match(/^\d+;.*/gm)
    .map((line) => line.split(";"));
  const page = await open(context, "/demo/file.html");
  await page.getByRole("button", { name: "Try a sample" }).click();
  await roles(page).getByText("Serial number Serial").waitFor();
  assert.equal(await unitCount(page), new Set(lines.map(([serial]) => serial)).size);
  await click(page, "button", "Markup");
  assert.match(await page.locator("#markup").innerText(), /src="sample.csv"[^]*"identifier":"Serial"/);
  await page.keyboard.press("Escape");

  await roles(page).click();
  await pick(page, "Serial number", "");
  await click(page, "button", "Apply");
  assert.equal(await unitCount(page), lines.length);

  await click(page, "tab", "Units");
  await click(page, "button", "Export");
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, "menuitem", /Excel/)]);
  assert.equal(download.suggestedFilename(), "Unit.xlsx");
  const saved = inspectFlat(await readFlatFiles(readFileSync(await download.path()), {}, UTC));
  assert.deepEqual(
    saved.values("Serial"),
    lines.map(([serial]) => serial),
  );
  assert.deepEqual(
    saved.values("Vibration [mm/s]"),
    lines.map((cells) => Number(cells[6].replace(",", "."))),
  );
  assert.equal(saved.values("Tested")[0], lines[0][1].replace(/(..)\.(..)\.(....) (.*)/, "$3-$2-$1T$4.000Z"));
});

it("opens a chosen workbook, another of its sheets, and then a dropped folder", async (context) => {
  const sheet = (heading, value) =>
    sheetRows([
      ["Serial", heading],
      ["007", value],
    ]);
  const book = file("book.xlsx", workbook({ Tests: sheet("Weight", 912.5), Other: sheet("Height", 3.25) }));
  const page = await open(context);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    click(page, "button", "Choose files"),
  ]);
  await chooser.setFiles(book);
  await click(page, "tab", "Units");
  await openForm(page, "How the file is written");
  await pick(page, "Sheet", "Other");
  await click(page, "button", "Apply");
  await page.getByRole("gridcell", { name: "3.25" }).first().waitFor();

  file("logs/a.csv", "Serial,Gap\nA,1\nB,2");
  await drop(page, dirname(file("logs/b.csv", "Serial,Gap\nC,3")));
  assert.deepEqual([await page.locator(".name").first().innerText(), await unitCount(page)], ["logs", 3]);
});

it("asks which values pass, and keeps that and the view over a reload and for the next lot", async (context) => {
  const page = await open(context);
  const first = file("lot1.csv", graded(7, 7, 1, 7, 2));
  await drop(page, first);
  await click(page, "tab", "Drivers");
  await click(page, "button", "Which column is which…");
  await pick(page, "Result", "Grade");
  await click(page, "button", "Apply");
  assert.equal(
    await page.getByRole("dialog").getByRole("alert").innerText(),
    "Tick the values that mean a pass.",
  );
  assert.deepEqual(await axeFindings(page), []);
  await page.keyboard.press("Escape");
  await markGrade(page);
  await page.getByText("2 of 5 failed").waitFor();

  await page.reload();
  await drop(page, first);
  await page.getByText("2 of 5 failed").waitFor();
  assert.match(await roles(page).innerText(), /Result Grade \(7 passes\)/);

  await drop(page, file("lot2.csv", graded(7, 1, 1, 1)));
  await page.getByText("3 of 4 failed").waitFor();

  await drop(page, file("other.csv", "Serial,Length\nA,1\nB,2"));
  assert.equal(await page.getByRole("tab", { selected: true }).innerText(), "Summary");
  assert.ok(await page.getByRole("button", { name: /^Undo/ }).isDisabled());
  assert.deepEqual(await page.locator("[part=message]").allInnerTexts(), []);
});

it("counts the runs that failed only on a retest, with no measure to blame", async (context) => {
  const page = await open(context);
  await drop(page, file("wear.csv", "Serial number,Gap,Result\nA,1,PASS\nB,2,PASS\nA,3,FAIL"));
  assert.match(await page.locator(".failed-runs").innerText(), /1 of 3 runs failed/);
  await click(page, "tab", "Drivers");
  assert.match(await page.locator("[part=verdict]").innerText(), /failed at this attempt/);
});

it("gives a column limits in a form", async (context) => {
  const page = await open(context);
  await drop(page, file("gaps.csv", graded(7, 7, 7, 7)));
  await openForm(page, "Types, units and limits");
  await pick(page, "Column", "Gap");
  await page.getByRole("textbox", { name: "Upper limit" }).fill("two");
  await click(page, "button", "Apply");
  assert.match(await page.getByRole("dialog").getByRole("alert").innerText(), /^two is not a number/);
  await page.getByRole("textbox", { name: "Upper limit" }).fill("1");
  await click(page, "button", "Apply");
  await click(page, "tab", "Drivers");
  await page.getByText("Gap: 3 of 4 failed").waitFor();
});

it("finds drivers for a measure whose limits differ from row to row", async (context) => {
  const page = await open(context);
  await drop(page, file("long.csv", "Serial,Test,Value,USL\nA,Gap,3,2\nB,Gap,3,4\nC,Gap,7,6\nD,Gap,1,8"));
  await click(page, "button", "Find drivers");
  await page.getByText("Gap: 2 of 4 failed").waitFor();
});

it("names why a file or a correction cannot be read, and leaves a way on", async (context) => {
  const page = await open(context);
  await drop(page, file("broken.json", '[{"Serial": "A", "Gap": 1}, {"Ser'));
  assert.match(await page.getByRole("alert").innerText(), /JSON/);
  assert.deepEqual(await axeFindings(page), []);

  await drop(page, file("days.csv", "Serial,Day,Gap\nA,01/02/2025,1\nB,03/02/2025,2"));
  const markDay = async () => {
    await roles(page).click();
    await pick(page, "Time", "Day");
    await click(page, "button", "Apply");
    assert.match(await page.getByRole("alert").innerText(), /"Day"/);
  };
  await markDay();
  await click(page, "button", "Undo the change");
  assert.equal(await unitCount(page), 2);

  await markDay();
  await click(page, "button", "How the file is written…");
  await pick(page, "Dates", "dmy");
  await click(page, "button", "Apply");
  await click(page, "tab", "Units");
  await page.getByRole("gridcell", { name: /^02\/03\/2025/ }).waitFor();
});

it("fills its provider under the messages, and takes no files under no-files", async (context) => {
  const page = await open(context, "/given");
  const [outer, messages, frame] = await Promise.all(
    ["measures-provider", "[part=messages]", ".explorer"].map((one) => page.locator(one).boundingBox()),
  );
  assert.ok(frame.y >= messages.y + messages.height);
  assert.equal(frame.y + frame.height, outer.y + 600);
  assert.equal(await page.getByRole("button", { name: "Data", exact: true }).count(), 0);
});
