import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { historyQueries } from "../../src/engine/history/queries.js";
import { MAX_LISTED } from "../../src/engine/history/tree.js";
import { smallFactory } from "../support/fixture.js";
import { contextOf, plantOf } from "../support/plant.js";
import { COMPONENTS, randomPlant } from "../support/random-plant.js";

const ask = (plant, name, params) => historyQueries[`history.${name}`](contextOf(plant), params);
const historyOf = (plant, componentId, id, limit = 100) =>
  ask(plant, "unit", { unit: { componentId, id, identifier: id }, limit });

function forEachUnit(check) {
  const property = fc.property(randomPlant, (fixture) => {
    const plant = plantOf(fixture);
    for (const componentId of COMPONENTS)
      for (const { id } of fixture.instances[componentId])
        check(fixture, id, historyOf(plant, componentId, id), plant);
  });
  fc.assert(property, { seed: 11, numRuns: 150 });
}

test("a tree holds every path along links, and ends at a removed link or a cycle", () => {
  const paths = ({ relatives }, path) =>
    relatives.flatMap((next) => {
      const here = `${path} ${next.unit.id}`;
      return [here + (next.isCycle ? " cycle" : next.isActive ? "" : " removed"), ...paths(next, here)];
    });
  forEachUnit((fixture, id, history) => {
    const known = Object.values(fixture.instances).flatMap((units) => units.map((unit) => unit.id));
    const expected = (path, from, to) =>
      Object.values(fixture.links)
        .flat()
        .filter((link) => link[from] === path.at(-1) && known.includes(link[to]))
        .flatMap((link) => {
          const here = [...path, link[to]];
          const end = link.is_active === false ? " removed" : path.includes(link[to]) ? " cycle" : "";
          return [here.join(" ") + end, ...(end ? [] : expected(here, from, to))];
        });
    const [parent, child] = ["unique_identifier_id", "has_child_of_id"];
    assert.deepEqual(paths(history.parts, id).sort(), expected([id], parent, child).sort());
    assert.deepEqual(paths(history.parents, id).sort(), expected([id], child, parent).sort());
  });
});

test("runs are in order of time, each with the values that it recorded", () => {
  forEachUnit((fixture, id, { unit, runs }, plant) => {
    const entries = fixture.entries[`${unit.componentId}-test`]
      .filter((entry) => entry.unique_identifier_id === id)
      .sort((a, b) => (a.timestamp ?? "").localeCompare(b.timestamp ?? ""));
    const dataset = `${unit.componentId}-size`;
    const values = ask(plant, "values", { unit, datasetIds: [dataset], fromAttempt: 1 });
    assert.deepEqual(
      runs.map((run) => [
        run.id,
        values.filter(({ attempt }) => attempt === run.attempt).map(({ value, usl }) => [value, usl]),
      ]),
      entries.map((entry) => [
        String(entry.id),
        fixture.values[dataset]
          .filter((row) => row.process_entry_id === entry.id)
          .map((row) => [row.value ?? null, row.usl ?? 3]),
      ]),
    );
  });
});

test("runs of several processes interleave, and a limit keeps the latest", () => {
  const factory = smallFactory();
  factory.catalog.processes.push({ id: "rework", name: "Rework", component_id: "motor" });
  factory.entries.rework = [{ id: "r1", unique_identifier_id: "m-1", timestamp: "2025-01-02T09:00:00Z" }];
  const { runs, runCount } = historyOf(plantOf(factory), "motor", "m-1", 2);
  assert.deepEqual([runs.map(({ id }) => id), runCount], [["r1", "s2"], 3]);
});

test("what a large lot's tree leaves out is counted", () => {
  const factory = smallFactory();
  factory.instances.motor = Array.from({ length: 2000 }, (_, id) => ({ id, identifier: `M-${id}` }));
  factory.links.motor = factory.instances.motor.map(({ id }) => ({
    unique_identifier_id: id,
    has_child_of_id: "l-1",
  }));
  const { relatives, omitted } = historyOf(plantOf(factory), "bearing", "l-1").parents;
  assert.deepEqual([relatives.length, omitted], [MAX_LISTED, 2000 - MAX_LISTED]);
});

test("a chain thousands of links deep gives a tree that can be sent to the page", () => {
  const units = Array.from({ length: 4000 }, (_, id) => ({ id, identifier: `U-${id}` }));
  const plant = plantOf({
    catalog: { components: [{ id: "box", name: "Box", children: ["box"] }], processes: [], datasets: [] },
    instances: { box: units },
    links: { box: units.slice(1).map(({ id }) => ({ unique_identifier_id: id - 1, has_child_of_id: id })) },
  });
  let branch = structuredClone(historyOf(plant, "box", "0")).parts;
  while (branch.relatives.length) [branch] = branch.relatives;
  assert.equal(branch.omitted, 1);
});

test("a serial number is found whole, by its exact case first, and beyond the lineage only when asked", () => {
  const factory = smallFactory();
  factory.instances.motor.push({ id: "lower", identifier: "d-1" });
  factory.catalog.components.push({ id: "crate", name: "Crate" });
  factory.instances.crate = [{ id: "c", identifier: "C-1" }];
  const plant = plantOf(factory);
  const found = (identifier, within?) =>
    ask(plant, "find", { identifier, componentId: "drone", within }).map(({ id }) => id);
  assert.deepEqual(
    [
      found("D-1"),
      found("d-1"),
      found("m-2"),
      found("D-"),
      found("M-2", "component"),
      found("C-1"),
      found("C-1", "all"),
    ],
    [["d-1"], ["lower"], ["m-2"], [], [], [], ["c"]],
  );
});

test("a unit that a refresh removed is reported", () => {
  assert.throws(() => historyOf(plantOf(smallFactory()), "drone", "gone"), /"gone" is no longer in the data/);
});
