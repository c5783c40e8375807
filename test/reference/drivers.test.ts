// Drivers on real data. Each expectation is counted from the raw files, without the engine.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { drivers } from "../../src/engine/drivers/drivers.js";
import { flat } from "../support/flat.js";
import { nameOf } from "../support/lines.js";
import { contextOf, scopeOf } from "../support/plant.js";
import { analysesOf } from "../support/readings.js";

const read = (path) => readFileSync(`../shared/data/${path}`, "utf8");
const linesOf = (path) =>
  read(path)
    .trim()
    .split(/[\r\n]+/);
const tally = (units) => ({ units: units.length, failed: units.filter(({ failed }) => failed).length });
const during = (units, { from, to }) => units.filter(({ time }) => time >= from && time <= to);
const dayOf = (time) => new Date(time).toISOString().slice(0, 10);
const ofTable = (table, fields) =>
  drivers(contextOf(flat(table, { fields }).plant), { outcome: "record", scope: scopeOf("unit") });

describe("the cylinders", () => {
  const reply = (path) => JSON.parse(read(`cip-dmd/endpoint/${path}`));
  const catalog = reply("catalog");
  const tables = (owners, folder, kind) =>
    Object.fromEntries(
      owners
        .map(({ id }) => [id, reply(`${folder}/${id}/${kind}`)])
        .map(([id, rows]) => [id, rows.items ?? rows]),
    );
  const plant = analysesOf({
    catalog,
    instances: tables(catalog.components, "components", "instances"),
    links: tables(catalog.components.slice(0, 1), "components", "links"),
    entries: tables(catalog.processes, "processes", "entries"),
    values: tables(catalog.datasets, "datasets", "values"),
  });

  it("fail at the mill in two outbreaks, of which the second is the faults that were provoked", async () => {
    const bottoms = JSON.parse(read("cip-dmd/cylinder_bottom.json")).flatMap(
      ({ process_data, quality_data }) => {
        const run = process_data.find(({ name }) => name === "cnc_milling_machine");
        const readings = quality_data.find(({ process }) => process === "cnc_mill")?.measurements;
        if (!run || !readings?.length) return [];
        const failed = readings.some(({ qc_pass }) => !qc_pass);
        return {
          time: Math.round(run.end_time) * 1000,
          failed,
          isProvoked: [1, 2].includes(Number(run.anomaly)),
        };
      },
    );
    const { findings } = await plant.drivers({ outcome: "mill" });
    const [december, spring] = findings.map(({ trait }) => trait).sort((a, b) => a.from - b.from);
    assert.deepEqual(
      [findings.length, ...[december, spring].flatMap(({ from, to }) => [dayOf(from), dayOf(to)])],
      [2, "2022-12-15", "2022-12-20", "2023-01-13", "2023-05-12"],
    );
    const bottomsOf = ({ from, to }) => during(bottoms, { from: from - 1000, to: to + 1000 });
    for (const finding of findings) assert.deepEqual(finding.with, tally(bottomsOf(finding.trait)));
    const provoked = (period) => bottomsOf(period).filter(({ isProvoked }) => isProvoked).length;
    assert.deepEqual([provoked(december), provoked(spring), bottomsOf(spring).length], [0, 127, 128]);
  });

  it("blame no part for the rework at assembly, which is nearly all in one stretch of rows", async () => {
    const reworked = linesOf("cip-dmd/quality_assembly.csv").flatMap((line, row) =>
      line.includes(";y;") ? row : [],
    );
    assert.deepEqual([reworked.length, reworked.filter((row) => row > 310 && row < 420).length], [52, 51]);
    const { verdict, reason } = await plant.drivers({ outcome: "assembly" });
    assert.deepEqual([verdict, reason], ["CANNOT_TELL", "IN_RUNS"]);
  });
});

describe("SECOM", () => {
  const units = linesOf("secom/secom_labels.data").map((line) => {
    const [, label, day, month, year, clock] = /(-?1) "(\d+)\/(\d+)\/(\d+) (.*)"/.exec(line);
    return { failed: label === "1", time: Date.parse(`${year}-${month}-${day}T${clock}Z`) };
  });
  const rowOf = ({ failed, time }) => ({ Result: failed ? "FAIL" : "PASS", Time: new Date(time).toJSON() });
  const fields = { result: "Result", timestamp: "Time" };

  it("fails three times as often in its first five weeks", async () => {
    const { findings } = await ofTable(units.map(rowOf), fields);
    const [{ trait, with: group, riskRatio }] = findings;
    assert.deepEqual([findings.length, dayOf(trait.from), dayOf(trait.to)], [1, "2008-07-19", "2008-08-21"]);
    assert.deepEqual(group, tally(during(units, trait)));
    assert.equal(Math.round(riskRatio), 3);
  });

  it("has no sensor that stands out among hundreds, on 26 failures", async () => {
    const rows = linesOf("secom/x_test.csv")
      .slice(1)
      .map((line) => {
        const [record, ...sensors] = line.split(",").slice(0, -1);
        return {
          ...rowOf(units[record]),
          ...Object.fromEntries(sensors.map((value, at) => [`s${at}`, value])),
        };
      });
    const { verdict, failed, comparisons } = await ofTable(rows, fields);
    assert.deepEqual([verdict, failed, comparisons > 5000], ["NOTHING_FOUND", 26, true]);
  });
});

it("the wafer's bins and its count of tests run are listed as consequences, not as causes", async () => {
  const firstRuns = new Map();
  for (const line of linesOf("stdf-wafer-sort/parts.csv").slice(1)) {
    const [, x, y, , , tests, result] = line.split(",");
    if (!firstRuns.has(`${x} ${y}`))
      firstRuns.set(`${x} ${y}`, { tests: Number(tests), failed: result === "F" });
  }
  const dies = [...firstRuns.values()];
  const fewestToPass = Math.min(...dies.filter(({ failed }) => !failed).map(({ tests }) => tests));
  const result = await ofTable(read("stdf-wafer-sort/parts.csv"), {
    identifier: ["x", "y"],
    result: "result",
  });
  assert.deepEqual([result.findings, result.reason], [[], "ONLY_ON_FAILURES"]);
  assert.deepEqual(
    result.onlyOnFailures.map((trait) => [nameOf(trait), trait.with]),
    [
      ["hard_bin atLeast", { units: 113, failed: 113 }],
      ["soft_bin atLeast", { units: 113, failed: 113 }],
      ["tests_run atMost", tally(dies.filter(({ tests }) => tests < fewestToPass))],
    ],
  );
});
