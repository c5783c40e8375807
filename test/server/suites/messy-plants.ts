// Fixtures with all that makes SQL and columns disagree: blanks, ties, strays, clock changes and cycles.
import { demoFactory } from "../../../src/server/demo/index.js";
import { Random } from "../../../src/server/demo/random.js";

/** Clock changes in Berlin, New York and Lord Howe Island, New Years, and the ends of short months. */
const AWKWARD_TIMES = [
  "2025-10-26T01:00Z",
  "2026-03-29T01:00Z",
  "2025-11-02T06:00Z",
  "2026-03-08T07:00Z",
  "2026-04-04T15:00Z",
  "2026-01-01T00:00Z",
  "2025-03-30T01:00Z",
  "2024-02-29T12:00Z",
  "2026-03-31T00:00Z",
  "2026-10-25T01:00Z",
].map(Date.parse);

/** Eighths add up exactly, so every engine breaks the same ties when it sorts or ranks. */
export const eighths = (number) => Math.round(number * 8) / 8;

export function messyFactory() {
  const factory = demoFactory({ drones: 40, seed: 7 });
  const { catalog, instances, links, entries, values } = factory;
  const random = new Random(3);
  const awkwardTime = () =>
    new Date(random.pick(AWKWARD_TIMES) + Math.round(random.between(-8, 8)) * 900_000).toISOString();
  let id = 1_000_000;

  catalog.datasets.push({
    id: "due",
    name: "Due",
    process_id: "flight-test",
    type: "DATETIME",
    date_only: true,
  });
  values.due = entries["flight-test"].map((entry) => ({
    id: ++id,
    process_entry_id: entry.id,
    value: awkwardTime().slice(0, 10),
  }));
  for (const unit of Object.values(instances).flat()) {
    if (random.chance(0.1)) unit.work_order = random.pick([null, "", "wo-Ü%_"]);
    if (random.chance(0.1)) unit.created_at = random.pick([null, awkwardTime()]);
  }
  for (const [process, runs] of Object.entries(entries)) {
    for (const run of [...runs]) {
      run.cycle_time = random.chance(0.1) ? null : eighths(run.cycle_time);
      if (random.chance(0.3)) run.timestamp = random.chance(0.2) ? null : awkwardTime();
      if (random.chance(0.15))
        Object.assign(run, random.pick([{ station: null }, { is_pass: null }, { is_pass: false }]));
      if (!random.chance(0.2)) continue;
      const unit = random.chance(0.1) ? 999_999 : run.unique_identifier_id;
      const retest = {
        ...run,
        id: ++id,
        unique_identifier_id: unit,
        timestamp: random.pick([run.timestamp, awkwardTime()]),
        is_pass: true,
      };
      runs.push(retest);
      for (const dataset of catalog.datasets.filter(({ process_id }) => process_id === process)) {
        if (random.chance(0.8))
          values[dataset.id].push({
            ...random.pick(values[dataset.id]),
            id: ++id,
            process_entry_id: retest.id,
          });
      }
    }
  }
  for (const rows of Object.values(values)) {
    for (const row of [...rows]) {
      if (typeof row.value === "number") row.value = eighths(row.value);
      if (random.chance(0.06)) row.value = null;
      if (random.chance(0.08)) row.is_pass = random.chance(0.5);
      if (random.chance(0.04)) rows.push({ ...row, id: ++id, value: rows[0].value });
    }
    rows.push({ id: ++id, process_entry_id: 999_999, value: rows[1].value });
  }
  for (const row of values.vibration) if (random.chance(0.1)) row.usl = 1.75;
  values["charged-at"][3].value = "1931-05-17T10:00:00Z";
  for (const link of [...links.drone]) {
    if (random.chance(0.1))
      Object.assign(
        link,
        random.pick([
          { is_active: false },
          { is_active: null },
          { is_active: null, removed_at: awkwardTime() },
        ]),
      );
    if (random.chance(0.05))
      links.drone.push({
        ...link,
        id: ++id,
        unique_identifier_id: random.pick([random.pick(instances.drone).id, 999_999]),
      });
  }
  return factory;
}

/** Boxes hold boxes and parts, at any depth and in a cycle. */
export function nestedBoxes() {
  const random = new Random(5);
  const numbers = (count, first) => Array.from({ length: count }, (_, index) => first + index);
  const unit = (prefix) => (id) => ({
    id,
    identifier: `${prefix}-${id}`,
    status: random.pick(["WIP", "DONE"]),
  });
  const [boxes, parts] = [numbers(24, 1), numbers(16, 101)];
  const pairs = [
    ...boxes.filter((id) => id % 8 !== 1).map((id) => [id - random.pick([1, 1, id % 8 === 2 ? 1 : 2]), id]),
    [7, 2],
    ...parts.map((id) => [random.pick(boxes), id]),
  ];
  const runs = (ids, first) =>
    numbers(ids.length * 2, first).map((id) => ({
      id,
      unique_identifier_id: random.pick(ids),
      timestamp: new Date(random.pick(AWKWARD_TIMES)).toISOString(),
      station: random.pick(["A", "B"]),
      is_pass: random.chance(0.7),
    }));
  const entries = { pack: runs(boxes, 1), weigh: runs(parts, 101) };
  const readings = (process) =>
    entries[process].map(({ id }) => ({ id, process_entry_id: id, value: eighths(random.between(0, 10)) }));
  const dataset = (id, process_id) => ({ id, name: id, process_id, type: "PARAMETRIC_QUANTITATIVE", usl: 8 });
  return {
    catalog: {
      components: [
        { id: "box", name: "Box", children: ["box", "part"] },
        { id: "part", name: "Part" },
      ],
      processes: [
        { id: "pack", name: "Pack", component_id: "box" },
        { id: "weigh", name: "Weigh", component_id: "part" },
      ],
      datasets: [dataset("volume", "pack"), dataset("mass", "weigh")],
    },
    instances: { box: boxes.map(unit("B")), part: parts.map(unit("P")) },
    links: {
      box: pairs.map(([parent, child], index) => ({
        id: index + 1,
        unique_identifier_id: parent,
        has_child_of_id: child,
        is_active: index % 9 !== 8,
      })),
    },
    entries,
    values: { volume: readings("pack"), mass: readings("weigh") },
  };
}
