import { expect } from "chai";
import { demoFactory } from "../../src/server/demo/index.js";
import { click, find, findAll, mount, textOf } from "../support/mount.js";
import { choose, clickOn, topPopup } from "../support/panels.js";

/** For each drone with a motor that passed after failing, the hours from each motor's last test to assembly. */
function expectedWaits({ instances, links, entries }) {
  const runs = (process, id) =>
    entries[process]
      .filter((entry) => entry.unique_identifier_id === id)
      .map((entry) => ({ time: +new Date(entry.timestamp), passed: entry.is_pass }))
      .sort((a, b) => a.time - b.time);
  const motorIds = new Set(instances.motor.map(({ id }) => id));
  return instances.drone.flatMap(({ id, identifier }) => {
    const motors = links.drone
      .filter(
        (link) =>
          link.unique_identifier_id === id && link.is_active !== false && motorIds.has(link.has_child_of_id),
      )
      .map((link) => runs("spin-test", link.has_child_of_id));
    if (!motors.some((tests) => tests.at(-1)?.passed && tests.some(({ passed }) => passed === false)))
      return [];
    const assembled = runs("final-assembly", id).at(-1)?.time;
    const hours = motors.map((tests) => (assembled - tests.at(-1)?.time) / 3_600_000).filter(Number.isFinite);
    return [{ identifier, hours }];
  });
}

it("answers with the mouse alone which drones have a retested motor, and how long it waited for assembly", async () => {
  const factory = demoFactory({ drones: 80 });
  const provider = await mount(
    `<measures-provider endpoint="/api" time-zone="UTC" no-cache keys="" style="display: flex">
      <measure-key-selector style="width: 240px; flex: none"></measure-key-selector>
      <measures-grid style="flex: 1"></measures-grid>
    </measures-provider>`,
    factory,
  );
  const [selector, grid] = provider.children;
  const pick = (name) => clickOn(selector, "[role=treeitem]", name);

  for (const name of ["Spin test", "Result", "Time"]) await pick(name);
  await clickOn(selector, "button", "Options for Spin test · Result");
  await choose("Filter", "Condition", "Failed, then passed on retest", "Apply");
  await clickOn(selector, "button", "Remove Spin test · Result");
  await clickOn(selector, "button", "Options for Spin test · Time");
  await choose("Time operator");
  await click(find(find(topPopup(), "[role=group]", "Until"), "button", "A measure"));
  // The first time on offer is that of final assembly.
  await choose("Choose a time", "Time", "Apply");
  await clickOn(selector, "button", "Options for Spin test · Time until Final assembly · Time");
  await choose("Label and format", "Duration unit", "Hours", "Apply");
  await provider.settled();

  const expected = expectedWaits(factory);
  expect(expected.length).to.be.within(3, 13);
  const rows = findAll(grid, "[role=row][aria-rowindex]")
    .filter((row) => row.checkVisibility() && textOf(row).startsWith("DR-"))
    .map(textOf)
    .sort();
  expect(rows.map((row) => row.split(" ")[0])).to.eql(expected.map(({ identifier }) => identifier));
  rows.forEach((row, index) => {
    const hours = [...row.matchAll(/(-?[\d.]+)h/g)].map(([, number]) => Number(number));
    expect(hours, row).to.have.length(expected[index].hours.length);
    hours.forEach((shown, motor) => expect(shown, row).to.be.closeTo(expected[index].hours[motor], 0.0051));
  });
});
