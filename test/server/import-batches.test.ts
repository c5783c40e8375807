// A table that is read in batches gives the database that it gives when it is read whole.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Random } from "../../src/server/demo/random.js";
import { TextIndex } from "../../src/server/import/off-heap.js";
import { SAMPLED_CHARACTERS } from "../../src/source/flat/sheet/delimiter.js";
import { emptyDatabase, folderOf } from "../support/importing.js";

const ROWS = 480;
/** The reader holds a file's start until it has a sample, so spaces make a third of the rows fill that. */
const PADDING = " ".repeat(Math.ceil(SAMPLED_CHARACTERS / (ROWS / 3)));
const BATCH_CELLS = 16 * 37;

const upTo = (count) => [...Array(count).keys()];
const minute = (count) => new Date(Date.UTC(2025, 0, 1) + count * 60_000).toISOString();
const csv = (headings, lines, end = "") =>
  `${headings}\n${lines.map((line) => `${line}${PADDING}\n`).join("")}${end}`;
const rowsOf = (headings, lineAt, end?) => csv(headings, upTo(ROWS).map(lineAt), end);
const isLate = (row) => row >= ROWS * 0.6;

const WIDE = { identifier: "SN" };
const LONG = { identifier: "SN", dataset: "Test", value: "Value" };
const TESTS = ["Bore", "Depth", "Leak", "Mass"];

/** Runs of four rows each, on units that come back for retests. */
function runs(random, lineOf) {
  return upTo(ROWS / 4).flatMap((run) => {
    const serial = random.pick(upTo(40).filter((unit) => unit % 2 === run % 2));
    return TESTS.map((name, step) => `U${serial},${name},${random.normal(5, 1, 2)},${lineOf(run, step)}`);
  });
}

/** `entries` is how many there are of the real processes, counted from how the rows were made. */
const STREAMED = {
  "retests, equal rows, statuses out of order, parents and rows without a serial number": (random) => ({
    fields: { ...WIDE, timestamp: "When", status: "Status", parent: "In", result: "Result" },
    text: rowsOf("SN,When,Status,In,Result,Bore", (row) =>
      row % 10 === 0
        ? `Twin,${minute(0)},,,PASS,1.5`
        : [
            row % 23 ? `U${random.pick(upTo(60))}` : "",
            minute(random.pick(upTo(300))),
            random.pick(["", "WIP", "DONE", "SCRAP"]),
            random.pick(["", "", "U59", "Frame"]),
            random.pick(["PASS", "FAIL"]),
            random.normal(5, 1, 2),
          ].join(),
    ),
  }),
  "no roles, and columns that are blank at first or at last": (random) => ({
    text: rowsOf("Bore,Late,Early", (row) =>
      [random.normal(5, 1, 2), isLate(row) ? row : "", isLate(row) ? "" : "2025-03-04"].join(),
    ),
  }),
  "several processes": (random) => ({
    fields: { ...WIDE, process: "Step" },
    text: rowsOf("SN,Step,Bore,Leak", (row) =>
      [`U${random.pick(upTo(50))}`, row % 2 ? "mill" : "test", row + 0.5, row % 2 ? "" : row].join(),
    ),
  }),
  "a row of limits that changes": () => ({
    fields: WIDE,
    text: csv(
      "SN,Bore,Depth\nLSL,1,1\nUSL,9,9",
      upTo(ROWS).map((row) => `U${row},${row % 12}.5,3.5`),
    ).replace("U400,", "SN,Bore,Depth\nLSL,1,1\nUSL,7,9\nU400,"),
  }),
  "dates whose order only early rows show": () => ({
    fields: { ...WIDE, timestamp: "When" },
    text: rowsOf("SN,When,Bore", (row) => `U${row},${isLate(row) ? "03/02" : "01/25"}/2025 08:00,1.5`),
  }),
  "a value a row, with retests and a limit that changes": (random) => ({
    fields: { ...LONG, usl: "Max" },
    entries: ROWS / 4,
    text: csv(
      "SN,Test,Value,Max",
      runs(random, (run, step) => (step === 0 && isLate(run * 4) ? 5 : 6)),
    ),
  }),
  "a value a row, each with its own time": (random) => ({
    fields: { ...LONG, timestamp: "When" },
    entries: ROWS / 4,
    text: csv(
      "SN,Test,Value,When,Rig",
      runs(random, (run, step) => `${minute(run * 4 + step)},R${run % 3}`),
    ),
  }),
  "a value a row, with named entries": (random) => ({
    fields: { ...LONG, entry: "Run" },
    entries: ROWS / 4,
    text: csv(
      "SN,Test,Value,Run",
      runs(random, (run) => `R${run}`),
    ),
  }),
  "JSON Lines": (random) => ({
    fields: WIDE,
    text: upTo(ROWS)
      .map((row) => `${JSON.stringify({ SN: `U${row % 70}`, Bore: random.normal(5, 1, 2) })}${PADDING}\n`)
      .join(""),
  }),
};

const READ_WHOLE = {
  "numbers that turn out to be codes": () => ({
    fields: WIDE,
    text: rowsOf("SN,Lot", (row) => `U${row},${isLate(row) ? "L" : ""}${row}`),
  }),
  "dates whose order only late rows show": () => ({
    fields: { ...WIDE, timestamp: "When" },
    text: rowsOf("SN,When", (row) => `U${row},${isLate(row) ? "01/25" : "03/02"}/2025 08:00`),
  }),
  "a decimal mark that only late rows show": () => ({
    fields: WIDE,
    text: rowsOf("SN;Mass", (row) => `U${row};${row > ROWS - 9 ? "2,5" : `1.${100 + row}`}`),
  }),
  "limits under the last row": () => ({
    fields: WIDE,
    text: rowsOf("SN,Bore", (row) => `U${row},${row % 12}.5`, "LSL,1\nUSL,9\n"),
  }),
  "a process that comes late": () => ({
    fields: { ...WIDE, process: "Step" },
    text: rowsOf("SN,Step,Bore", (row) => `U${row % 99},${isLate(row) ? "test" : "mill"},${row}`),
  }),
  "a value a row, sorted by test": () => ({
    fields: LONG,
    entries: ROWS / 4,
    text: rowsOf(
      "SN,Test,Value",
      (row) => `U${row % (ROWS / 4)},${TESTS[Math.floor((row * 4) / ROWS)]},${row}`,
    ),
  }),
  "a value a row, from two stations at once": () => ({
    fields: { ...LONG, entry: "Run" },
    entries: ROWS / 4,
    text: rowsOf(
      "SN,Test,Value,Run",
      (row) => `U${(row >> 3) * 2 + (row % 2)},${TESTS[(row >> 1) % 4]},${row},R1`,
    ),
  }),
};

for (const [cases, isStreamed] of [
  [STREAMED, true],
  [READ_WHOLE, false],
]) {
  for (const [name, make] of Object.entries(cases)) {
    test(`${isStreamed ? "in batches" : "whole after all"}: ${name}`, async (t) => {
      const { text, fields, entries = ROWS } = make(new Random(name.length));
      const path = join(folderOf(t, { "tests.txt": text }), "tests.txt");
      const [whole, batched] = [await emptyDatabase(t), await emptyDatabase(t)];
      assert.equal((await whole.load(path, { fields })).batchCount, 1);
      const { batchCount } = await batched.load(path, { fields, batchCells: BATCH_CELLS });
      assert.ok(isStreamed ? batchCount > 5 : batchCount === 1, `${batchCount} batches`);
      const content = await batched.content();
      assert.deepEqual(content, await whole.content());
      const real = content.processes.filter(([, , , repeats]) => !repeats).map(([id]) => id);
      assert.equal(content.entries.filter(([, process]) => real.includes(process)).length, entries);
      if (!isStreamed) return;
      const again = await whole.load(path, { fields, batchCells: BATCH_CELLS * 3 });
      assert.deepEqual(again.added, { units: 0, links: 0, entries: 0, values: 0 });
    });
  }
}

test("a long file whose last row is bad is skipped as a whole, or by itself refused", async (t) => {
  const bad = rowsOf("SN,Bore", (row) => `B${row},1.5`, "B,1,5\n");
  const folder = folderOf(t, { "a.csv": "SN,Bore\nA,1.5\n", "b.csv": bad, "c.csv": "SN,Bore\nC,2.5\n" });
  const { load, select } = await emptyDatabase(t);
  const options = { fields: WIDE, batchCells: BATCH_CELLS };
  const fault = `Line ${ROWS + 2} has more cells`;
  await assert.rejects(
    load(join(folder, "b.csv"), options),
    new RegExp(`Nothing was imported. .*b.csv: ${fault}`),
  );
  const { skipped } = await load(folder, options);
  assert.deepEqual(
    skipped.map(({ name, message }) => [name, message.slice(0, fault.length)]),
    [[join(folder, "b.csv"), fault]],
  );
  assert.deepEqual(await select("SELECT identifier FROM measures_units ORDER BY id"), [["A"], ["C"]]);
});

test("an index numbers texts as a map does", () => {
  const random = new Random(1);
  const [index, map] = [new TextIndex(), new Map()];
  for (let turn = 0; turn < 20_000; turn++) {
    const text = upTo(turn % 6)
      .map(() => random.pick(["a", "b", "0", ",", "é", "電", "🔩"]))
      .join("");
    if (!map.has(text)) map.set(text, map.size);
    assert.equal(index.add(text), map.get(text));
  }
  assert.deepEqual(
    upTo(index.size).map((number) => index.textOf(number)),
    [...map.keys()],
  );
});
