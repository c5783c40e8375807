import assert from "node:assert/strict";
import { test } from "node:test";
import { FieldIndex } from "../../src/model/field-index.js";
import { MeasureType } from "../../src/model/measure-key.js";
import { demoFactory, demoFile, PLANTED_CAUSES } from "../../src/server/demo/index.js";

const factory = demoFactory({ drones: 2000 });
const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

function firstPassYields({ instances, links, entries }) {
  const lot = instances.bearing.find(({ identifier }) => identifier === PLANTED_CAUSES.lot).id;
  const motors = new Set(
    links.motor.filter((link) => link.has_child_of_id === lot).map((link) => link.unique_identifier_id),
  );
  const firstRuns = new Map(entries["spin-test"].toReversed().map((run) => [run.unique_identifier_id, run]));
  const yieldOf = (inLot) =>
    mean([...firstRuns].filter(([motor]) => motors.has(motor) === inLot).map(([, run]) => +run.is_pass));
  return { inLot: yieldOf(true), others: yieldOf(false) };
}

test("one seed gives one factory, and another seed another", () => {
  assert.deepEqual(demoFactory({ drones: 20 }), demoFactory({ drones: 20 }));
  assert.notDeepEqual(demoFactory({ drones: 20 }).values, demoFactory({ drones: 20, seed: 2 }).values);
});

test("it has fields of all 19 types, and values in every dataset", () => {
  const types = new Set(new FieldIndex(factory.catalog).all.map(({ type }) => type));
  assert.deepEqual(types, new Set(Object.values(MeasureType)));
  for (const { id } of factory.catalog.datasets) assert.ok(factory.values[id].length > 0, id);
});

test("every drone holds four motors and a battery, and even three drones include a swap", () => {
  const active = factory.links.drone.filter((link) => link.is_active);
  assert.equal(active.length, 2000 * 5);
  assert.ok(demoFactory({ drones: 3 }).links.drone.some((link) => link.removed_at));
});

test("it has retests, skipped steps and more than a year of dates", () => {
  const runs = factory.entries["spin-test"];
  const tested = new Set(runs.map((run) => run.unique_identifier_id)).size;
  assert.ok(tested < runs.length && tested < factory.instances.motor.length);
  assert.ok(Date.parse(runs.at(-1).timestamp) - Date.parse(runs[0].timestamp) > 400 * 86_400_000);
});

test("the bad lot lowers the yield, unless no cause is planted", () => {
  const planted = firstPassYields(factory);
  assert.ok(planted.inLot < 0.7 && planted.others > 0.93, JSON.stringify(planted));
  const clean = firstPassYields(demoFactory({ drones: 2000, causes: false }));
  assert.ok(Math.abs(clean.inLot - clean.others) < 0.04, JSON.stringify(clean));
});

test("one station reads high in September 2026", () => {
  const runs = new Map(factory.entries["spin-test"].map((run) => [run.id, run]));
  const rpmAt = (station) =>
    mean(
      factory.values["max-rpm"]
        .map(({ process_entry_id, value }) => ({ value, ...runs.get(process_entry_id) }))
        .filter((run) => run.station === station && run.timestamp.startsWith("2026-09"))
        .map(({ value }) => value),
    );
  assert.ok(rpmAt(PLANTED_CAUSES.station) - rpmAt("ST-1") > 150);
});

test("rework swaps bearings and overwrites the work order, only after two failures", () => {
  const spares = factory.instances.bearing.find(({ identifier }) => identifier === "LOT-SPARES").id;
  const reworked = new Set(factory.entries["motor-rework"].map((run) => run.unique_identifier_id));
  const onOrder = factory.instances.motor.filter(({ work_order }) => work_order.startsWith("RW-"));
  assert.deepEqual(new Set(onOrder.map(({ id }) => id)), reworked);
  const swaps = factory.links.motor.filter((link) => link.has_child_of_id === spares);
  assert.ok(swaps.length > 50);
  for (const { unique_identifier_id: motor, created_at } of swaps) {
    const ofMotor = (rows) => rows.filter((row) => row.unique_identifier_id === motor);
    const before = ofMotor(factory.entries["spin-test"]).filter(({ timestamp }) => timestamp < created_at);
    assert.deepEqual(
      before.map(({ is_pass }) => is_pass),
      [false, false],
    );
    assert.equal(ofMotor(factory.links.motor)[0].removed_at, created_at);
  }
});

test("it has failures in runs, a skewed measure, a changed limit and an overload code", () => {
  const { entries, values } = demoFactory({ drones: 2000, causes: false });
  const firstRuns = new Map(entries["spin-test"].toReversed().map((run) => [run.unique_identifier_id, run]));
  const failed = [...firstRuns.values()].map((run) => +!run.is_pass);
  assert.ok(mean(failed.filter((_, index) => failed[index - 1])) > 2 * mean(failed));
  const vibrations = values.vibration.map(({ value }) => value);
  const middle = mean(vibrations);
  const moment = (power) => mean(vibrations.map((value) => (value - middle) ** power));
  assert.ok(moment(3) / moment(2) ** 1.5 > 0.7);
  assert.deepEqual(new Set(values["hover-drift"].map(({ usl }) => usl)), new Set([35, undefined]));
  assert.ok(values["current-draw"].some(({ value }) => value === 9.9e37));
});

test("its records end within a day of the instant asked for, and never after it", () => {
  const until = Date.UTC(2031, 4, 6, 9, 30);
  const { entries, links } = demoFactory({ drones: 1000, until });
  const rows = [...Object.values(entries), ...Object.values(links)].flat();
  const last = Math.max(...rows.map((row) => Date.parse(row.timestamp ?? row.removed_at ?? row.created_at)));
  assert.ok(last <= until && last > until - 86_400_000, new Date(last).toJSON());
});

test("every kind of linked file exists, and no other", () => {
  for (const dataset of ["photo", "flight-log", "flight-report"]) {
    assert.ok(demoFile(factory.values[dataset][0].href.replace("/files/", "")).body.length > 0);
  }
  assert.equal(demoFile("DR-00001-other.svg"), undefined);
});
