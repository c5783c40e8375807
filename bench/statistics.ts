// Times the statistics on a million values: `node --import tsx bench/statistics.ts [units]`.
import { cpus } from "node:os";
import { Plant } from "../src/engine/plant.js";
import { overlayPlant } from "../src/engine/overlay.js";
import { recordsOf } from "../src/engine/records.js";
import { statisticsQueries } from "../src/engine/statistics/queries.js";
import { textColumn } from "../src/model/columns.js";
import { Random } from "../src/server/demo/random.js";
import { contextOf, scopeOf, UTC } from "../test/support/plant.js";

const length = Number(process.argv[2] ?? 1_000_000);
const LOTS = 200;
const random = new Random(1);
const numbers = (read, count = length) => new Float64Array(count).map((_, row) => read(row));
const names = (prefix, read, count = length) => textColumn(count, (row) => `${prefix}-${read(row)}`);
const dataset = (id, limits = {}) => ({
  id,
  name: id,
  process_id: "test",
  type: "PARAMETRIC_QUANTITATIVE",
  ...limits,
});

const plant = new Plant(
  {
    components: [
      { id: "unit", name: "Unit", children: ["lot"] },
      { id: "lot", name: "Lot" },
    ],
    processes: [{ id: "test", name: "Test", component_id: "unit" }],
    datasets: [dataset("size", { lsl: 7, usl: 13 }), dataset("ambient")],
  },
  UTC,
);
const id = numbers((row) => row);
const lot = numbers((row) => Math.floor((row / length) * (LOTS - 3) + random.next() * 3));
const size = numbers((row) => random.normal(lot[row] === 50 ? 12 : 10, 1, 3));
for (const [kind, owner, table] of [
  ["instances", "unit", { id, identifier: names("U", String), work_order: names("WO", (row) => row >> 12) }],
  [
    "instances",
    "lot",
    { length: LOTS, id: numbers((row) => row, LOTS), identifier: names("LOT", String, LOTS) },
  ],
  ["links", "unit", { unique_identifier_id: id, has_child_of_id: lot }],
  [
    "entries",
    "test",
    {
      id,
      unique_identifier_id: id,
      timestamp: numbers((row) => 1.7e12 + row * 30_000),
      station: names("ST", (row) => row % 8),
    },
  ],
  ["values", "size", { process_entry_id: id, value: size }],
  ["values", "ambient", { process_entry_id: id, value: numbers(() => random.normal(21, 1, 1)) }],
]) {
  plant.setTable({ kind, id: owner }, { length, ...table });
}

const rows = [];
for (const [name, options] of [
  ["summary", {}],
  ["summary", { distribution: "weibull" }],
  ["probability", {}],
  ["control", {}],
  ["watch", { seen: null }],
  ["control", { stages: "test.station" }],
  ["control", { subgroupSize: 5 }],
  ["control", { subgroupBy: "test.timestamp.date" }],
  ["histogram", {}],
  ["box", { by: "test.station" }],
  ["pareto", {}],
  ["drivers", { outcome: "size" }],
  ["containment", { identifier: "LOT-50" }],
]) {
  const times = [];
  for (let run = 0; run < 4; run++) {
    const start = process.cpuUsage();
    await statisticsQueries[`statistics.${name}`](contextOf(plant), {
      scope: scopeOf("unit"),
      field: "size",
      ...options,
    });
    const { user, system } = process.cpuUsage(start);
    times.push(Math.round((user + system) / 1000));
  }
  rows.push({
    query: `${name} ${Object.values(options)}`,
    "first, CPU ms": times[0],
    "again, CPU ms": times.slice(1).sort((a, b) => a - b)[1],
  });
}
// A new formula is computed and joined anew, on tables that are loaded.
for (const formula of [
  "[size] - [ambient]",
  "if([size] > 10, sqrt([size] * [ambient]), 0)",
  "[size:max] - [ambient:first]",
]) {
  const overlaid = overlayPlant(plant, { calculated: { result: formula }, limits: {} });
  const start = process.cpuUsage();
  recordsOf(overlaid, overlaid.fields.get("result"));
  const { user, system } = process.cpuUsage(start);
  rows.push({ query: formula, "first, CPU ms": Math.round((user + system) / 1000) });
}
console.log(`${length} units, ${cpus()[0].model}, Node ${process.version}`);
console.table(rows);
