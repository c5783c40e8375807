// Lists of files, folders and archives.
import assert from "node:assert/strict";
import { symlinkSync, truncateSync } from "node:fs";
import { join, relative } from "node:path";
import { test } from "node:test";
import { gzipSync, strToU8, zipSync } from "fflate";
import { emptyDatabase, folderOf } from "../support/importing.js";

const fields = { identifier: "SN" };
const NOTHING = { units: 0, links: 0, entries: 0, values: 0 };
const VALUES = `SELECT identifier, dataset_id, coalesce(text_value, number_value::text) FROM measures_values v
  JOIN measures_entries e ON e.id = entry_id JOIN measures_units u ON u.id = unit_id ORDER BY e.id, dataset_id`;

test("a folder's files join by heading at any depth, packed or not, and the bad ones are named", async (t) => {
  const folder = folderOf(t, {
    "2.csv": "SN,Bore,Lot\nA,1.5,17\n",
    "10.json": '[{"SN": "B", "Lot": "X1"}]',
    "deep/er/c.csv.gz": gzipSync(strToU8("bore;SN\n2.5;C\n")),
    "more.zip": zipSync({ "d.csv": strToU8("SN,Leak\nD,0.5\n"), "empty.csv": strToU8("") }),
    ".git/config": "[core]",
  });
  symlinkSync(folder, join(folder, "deep/circle"));
  symlinkSync(join(folder, "gone"), join(folder, "link.csv"));
  const { load, select } = await emptyDatabase(t);
  const { fileCount, skipped } = await load(folder, { fields });
  assert.equal(fileCount, 4);
  assert.deepEqual(
    skipped.map(({ name }) => relative(folder, name)),
    ["link.csv", "more.zip/empty.csv"],
  );
  assert.deepEqual(await select(VALUES), [
    ["A", "Bore", "1.5"],
    ["A", "Lot", "17"],
    ["B", "Lot", "X1"],
    ["C", "Bore", "2.5"],
    ["D", "Leak", "0.5"],
  ]);
  assert.deepEqual((await load(join(folder, "more.zip"), { fields })).added, NOTHING);
});

test("overlapping files with a value a row add each run once, together or apart", async (t) => {
  const first =
    "Exported: Monday\nRig: 4\n\nSN,Test,Value,When\nA,Bore,1.5,2025-01-06\nA,Leak,0.5,2025-01-06\n";
  const grown = `${first.replace("Monday", "Tuesday")}A,Bore,2.5,2025-01-07\nA,Leak,0.25,2025-01-07\n`;
  const folder = folderOf(t, { "a.csv": first, "b.csv": grown });
  const options = { fields: { ...fields, dataset: "Test", value: "Value", timestamp: "When" } };
  const { load, select } = await emptyDatabase(t);
  await load(folder, { ...options, keepsFileNames: true });
  assert.deepEqual(
    (await select(VALUES))
      .filter(([, dataset]) => /Bore|Leak|File/.test(dataset))
      .map(([, , value]) => value),
    ["1.5", join(folder, "a.csv"), "0.5", "2.5", join(folder, "b.csv"), "0.25"],
  );
  assert.deepEqual((await load(join(folder, "b.csv"), options)).added, NOTHING);
});

test("rows that were stored without their title block are known with it", async (t) => {
  const rows = "SN,Bore\nA,1.5\nB,2.5\n";
  const folder = folderOf(t, { "plain.csv": rows, "titled.csv": `Rig: 4\nLot: X1\n\n${rows}C,3.5\n` });
  const { load } = await emptyDatabase(t);
  await load(join(folder, "plain.csv"), { fields });
  assert.deepEqual((await load(join(folder, "titled.csv"), { fields })).added, {
    ...NOTHING,
    units: 1,
    entries: 1,
    values: 3,
  });
});

test("a missing path, files that are all bad and a JSON document past the limit import nothing", async (t) => {
  const start = `[${'{"SN": "A"},'.repeat(60_000)}`;
  const folder = folderOf(t, { "bad/a.csv": "", "bad/b.csv": "", "good.csv": "SN\nA\n", "huge.json": start });
  truncateSync(join(folder, "huge.json"), 2 ** 33);
  const { load } = await emptyDatabase(t);
  await assert.rejects(
    load([join(folder, "good.csv"), "typo.csv"]),
    /Nothing was.*no file or folder typo.csv/,
  );
  await assert.rejects(load(join(folder, "bad")), /Nothing was imported. None of the 2 files can be read/);
  await assert.rejects(
    load(join(folder, "huge.json")),
    /huge.json: The table has more than 268,435,456 bytes/,
  );
});
