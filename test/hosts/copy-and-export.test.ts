import assert from "node:assert/strict";
import { it } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import Papa from "papaparse";
import { cell, copied, settled, useHostPages } from "../support/host-page.js";

const open = useHostPages();

// Berlin's clocks went forward at 01:00 UTC on this day.
const ROWS = [
  { Serial: "007", Tested: "2025-03-30T00:30:00.250Z", Line: "B", Cycle: 90, Bore: 1.23456, Left: 1 },
  { Serial: "008", Tested: "2025-03-30T01:30:00Z", Line: "A", Cycle: 30, Bore: -2.5, Left: 2 },
  { Serial: "009", Tested: "2025-03-30T23:30:00Z", Line: "B", Cycle: 150, Bore: 4, Left: 3 },
];
const KEYS = ["Tested", { key: "Cycle", formatting: { duration_unit: "minutes" } }, "Bore"];

const openViews = (context, views, attributes = "") =>
  open(
    context,
    `<measures-provider time-zone="Europe/Berlin" keys='${JSON.stringify(KEYS)}' ${attributes}
    fields='{"identifier": "Serial", "timestamp": "Tested", "cycle_time": "Cycle"}'>${views}</measures-provider>`,
    ROWS,
    { timezoneId: "America/New_York" },
  );

const exported = async (page, format) =>
  Buffer.from(
    await page.evaluate(`provider.firstElementChild.export({ format: "${format}" })
    .then((file) => file.arrayBuffer()).then((bytes) => [...new Uint8Array(bytes)])`),
  );

const csvOf = async (page) => Papa.parse((await exported(page, "csv")).toString().trim()).data;

/** Each cell as text. Only times are numbers near 45,000, which is days since 1900. */
async function workbookOf(page) {
  const xml = strFromU8(unzipSync(await exported(page, "xlsx"))["xl/worksheets/sheet1.xml"]);
  const textOf = (value) =>
    Math.abs(value - 45_500) < 500
      ? new Date(Math.round((value - 25_569) * 86_400_000))
          .toISOString()
          .replace("T", " ")
          .replace(/(\.000)?Z/, "")
      : value;
  const rows = xml
    .match(/<row.*?<\/row>/gs)
    .map((row) => [...row.matchAll(/<[vt]\b[^>]*>([^<]*)</g)].map(([, value]) => textOf(value)));
  return { rows, frozen: Number(/xSplit="(\d+)"/.exec(xml)[1]) };
}

async function copyAll(page) {
  await page.getByRole("grid").press("Control+a");
  return copied(page);
}

async function pin(page, name) {
  await page.getByRole("columnheader", { name }).click({ button: "right" });
  await page.getByRole("menu").getByText(/^Pin/).click();
  await settled(page);
}

it("copies and exports the grid's rows and columns in their order, with the same values", async (context) => {
  const page = await openViews(context, "<measures-grid></measures-grid>", `sort-by="Bore:desc"`);
  await pin(page, "Bore");
  const expected = [
    ["009", "4", "2025-03-31 01:30:00", "2.5"],
    ["007", "1.23456", "2025-03-30 01:30:00.250", "1.5"],
    ["008", "-2.5", "2025-03-30 03:30:00", "0.5"],
  ];
  assert.deepEqual(await page.locator(".head .name").allInnerTexts(), [
    "Serial",
    "Bore",
    "Time",
    "Cycle time",
  ]);
  assert.deepEqual(await copyAll(page), expected);
  const file = [["Unit · Serial", "Bore", "Record · Time", "Record · Cycle time [min]"], ...expected];
  assert.deepEqual(await csvOf(page), file);
  assert.deepEqual(await workbookOf(page), { rows: file, frozen: 2 });
});

it("copies a grouped grid as it is shown, and exports its rows under their groups", async (context) => {
  const page = await openViews(context, `<measures-grid summary="max"></measures-grid>`, `group-by="Line"`);
  await page.getByRole("gridcell", { name: /^A/ }).first().click();
  await settled(page);
  await page.keyboard.press("Shift+End");
  for (let presses = 0; presses < 4; presses++) await page.keyboard.press("Shift+ArrowDown");
  const first = ["2025-03-30 01:30:00.250", "1.5", "1.23456"];
  const second = ["2025-03-30 03:30:00", "0.5", "-2.5"];
  const third = ["2025-03-31 01:30:00", "2.5", "4"];
  assert.equal(await cell(page, "008").count(), 0);
  assert.deepEqual(await copied(page), [
    ["A", ...second],
    ["B", ...third],
    ["007", ...first],
    ["009", ...third],
    ["All rows", ...third],
  ]);
  const file = [
    ["Line", "Unit · Serial", "Record · Time", "Record · Cycle time [min]", "Bore"],
    ["A", "008", ...second],
    ["B", "007", ...first],
    ["B", "009", ...third],
  ];
  assert.deepEqual(await csvOf(page), file);
  assert.deepEqual(await workbookOf(page), { rows: file, frozen: 2 });
});

it("copies and exports a pivot table's times, figures and totals alike", async (context) => {
  const page = await openViews(
    context,
    `<measures-pivot rows="Line" measures="Tested:min, Bore:min" totals="nat" style="height: 300px"></measures-pivot>`,
  );
  await cell(page, "A").click();
  for (const key of ["End", "ArrowDown", "ArrowDown"]) await page.keyboard.press(`Shift+${key}`);
  const expected = [
    ["A", "2025-03-30 03:30:00", "-2.5"],
    ["B", "2025-03-30 01:30:00.250", "1.23456"],
    ["Rollup (Total)", "2025-03-30 01:30:00.250", "-2.5"],
  ];
  assert.deepEqual(await copied(page), expected);
  assert.deepEqual((await csvOf(page)).slice(1), expected);
  assert.deepEqual((await workbookOf(page)).rows.slice(1), expected);
});
