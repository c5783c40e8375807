import "axe-core/axe.js";
import { expect } from "chai";
import { smallFactory } from "../support/fixture.js";
import { repairedMotors } from "../support/repaired-motors.js";
import { click, find, findAll, mount, press, recordEvents, textOf, type, until } from "../support/mount.js";
import { pumpFactory } from "../support/pump-factory.js";

const hasLot = ({ lots }) => lots.some(({ id }) => id === "LOT-9");
const factory = pumpFactory(2, (pump) => (hasLot(pump) ? 0.6 : pump.torque < 17.5 ? 0.25 : 0.02));
const suspects = factory.pumps.filter(hasLot);

const show = (attributes = 'outcome="leak"', fixture = factory) =>
  mount(
    `<measures-provider endpoint="/api"><measures-drivers ${attributes}></measures-drivers></measures-provider>`,
    fixture,
  );
const findings = (provider) => findAll(provider, "[part=finding]");
const rowCount = async (provider) => (await provider.readUnits(0, 0)).total;

describe("measures-drivers", () => {
  it("ranks the causes, with their counts, and calls them associations", async () => {
    const provider = await show();
    const [first, second] = findings(provider).map(textOf);
    const failed = suspects.filter(({ passes }) => !passes).length;
    expect(first)
      .to.contain("Seal lot LOT-9")
      .and.contain(`${failed} of ${suspects.length}`)
      .and.match(/Fails [\d.]+× as often/);
    expect(second).to.contain("torque ≤");
    expect(textOf(provider)).to.contain("associations, not proof of cause");
  });

  it("says when nothing stands out", async () => {
    const provider = await show(
      'outcome="leak" exclude="verdict-code"',
      pumpFactory(1, () => 0.04),
    );
    expect(textOf(find(provider, "[part=verdict]"))).to.match(
      /Nothing stands out.* [\d,]+ comparisons of \d+ fields/,
    );
    expect(textOf(find(provider, "[part=population]"))).to.equal("First attempts · All dates");
  });

  it("cannot tell when all that stands out may be a consequence, and lists that apart", async () => {
    const provider = await show(
      undefined,
      pumpFactory(1, () => 0.04),
    );
    expect(textOf(find(provider, "[part=verdict]"))).to.match(/Cannot tell.*may be a consequence/);
    expect(textOf(find(provider, "[part=only-on-failures]"))).to.match(/verdict-code E-\d, E-\d, E-\d/);
    expect(find(provider, "p", "matching the outcome almost exactly: verdict-code")).to.exist;
  });

  it("cannot tell when every unit in view failed", async () => {
    const provider = await show();
    provider.setFilterBy([{ key: "leak.result", operator: "FAILED" }]);
    await provider.settled();
    expect(textOf(find(provider, "[part=verdict]"))).to.match(
      /Cannot tell.*Every unit in view failed.*No comparison/,
    );
  });

  it("filters to the units that held a lot at their test, though it was swapped since", async () => {
    const motors = Array.from({ length: 100 }, (_, index) => ({
      lot: index % 5 ? "GOOD" : "BAD",
      fails: index % 10 === 0,
    }));
    const provider = await show('outcome="spin"', repairedMotors(motors));
    await click(find(provider, "button", "BAD"));
    await provider.settled();
    expect(await rowCount(provider)).to.equal(20);
  });

  it("names a pair and filters to it, and names traits that cannot be told apart", async () => {
    const rows = Array.from({ length: 400 }, (_, index) => {
      const [station, fixture] = [index % 2, (index >> 1) % 2];
      const shift = index % 7 ? "day" : "night";
      const fails = station === fixture ? index % 3 > 0 : false;
      return {
        Station: `S${station}`,
        Fixture: `F${fixture}`,
        Shift: shift,
        Crew: `${shift} crew`,
        Result: fails || (shift === "night" && index % 5) ? "FAIL" : "PASS",
      };
    });
    const provider = await mount(
      `<measures-provider fields='{"result": "Result"}'><measures-drivers outcome="record"></measures-drivers></measures-provider>`,
    );
    provider.data = rows;
    await provider.settled();
    expect(textOf(find(provider, "[part=finding]", "Shift night"))).to.contain(
      "Impossible to tell apart from: Crew night crew",
    );
    await click(find(provider, "button", "Station S0 + Fixture F0"));
    await provider.settled();
    expect(await rowCount(provider)).to.equal(100);
  });

  it("filters the rows to a clicked finding, but not itself, until it is clicked again", async () => {
    const provider = await show();
    const before = findings(provider).map(textOf);
    await click(find(provider, "button", "LOT-9"));
    await provider.settled();
    expect(await rowCount(provider)).to.equal(suspects.length);
    expect(findings(provider).map(textOf)).to.eql(before);
    expect(find(provider, "button", "LOT-9").ariaPressed).to.equal("true");
    await press("Enter");
    expect(await rowCount(provider)).to.equal(2000);
  });

  it("filters to exactly the units that a threshold counted, and lets go when it is removed", async () => {
    const provider = await show();
    const drills = recordEvents(provider, "measures-drill");
    await click(find(provider, "button", "torque"));
    const { trait, with: part } = drills[0].finding;
    const low = factory.pumps.filter(({ torque }) => torque <= trait.value).length;
    expect([await rowCount(provider), part.units]).to.eql([low, low]);
    provider.firstElementChild.remove();
    expect(await rowCount(provider)).to.equal(2000);
  });

  it("filters to the station of the first attempt, wherever the retest was", async () => {
    const retested = pumpFactory(1, ({ station }) => (station === "ST-2" ? 0.5 : 0.02));
    const { leak } = retested.entries;
    const retest = { timestamp: "2026-01-01", station: "ST-0", is_pass: true };
    leak.push(
      ...leak.filter(({ is_pass }) => !is_pass).map((entry) => ({ ...entry, ...retest, id: `${entry.id}b` })),
    );
    const provider = await show(undefined, retested);
    await click(find(provider, "button", "ST-2"));
    expect(await rowCount(provider)).to.equal(
      retested.pumps.filter(({ station }) => station === "ST-2").length,
    );
  });

  it("filters to a period", async () => {
    const provider = await show(
      undefined,
      pumpFactory(1, ({ index }) => (index >= 500 && index < 1000 ? 1 : 0)),
    );
    await click(find(provider, "button", "Holds every failure"));
    expect(await rowCount(provider)).to.equal(500);
  });

  it("lets the user pick the outcome and the attempt", async () => {
    const provider = await show("", smallFactory());
    await click(find(provider, "button", "Outcome"));
    await click(find(provider, "[role=menuitemradio]", "Max RPM"));
    await until(() => textOf(provider).includes("Max RPM: 3 of 4 failed at the first attempt (75.0%)"));
    await click(find(provider, "button", "Final"));
    await until(() => textOf(provider).includes("Max RPM: 2 of 4 failed in the end"));
  });

  it("names a wrong outcome and the nearest right one", async () => {
    expect(textOf(find(await show('outcome="leak-rte"'), "[role=alert]"))).to.contain(
      'Did you mean "leak-rate"',
    );
  });
});

describe("where used", () => {
  const serials = (provider) => findAll(provider, "tbody button").map(textOf);

  it("lists, exports and selects the units that hold a finding's lot", async () => {
    const provider = await show();
    const expected = suspects.map(({ id }) => id);
    await click(find(provider, "button", "Where used"));
    await provider.settled();
    expect(serials(provider)).to.eql(expected);

    const { createObjectURL } = URL;
    const files = [];
    URL.createObjectURL = (file) => (files.push(file), createObjectURL(file));
    try {
      await click(find(provider, "button", "Export CSV"));
      await until(() => files.length);
    } finally {
      URL.createObjectURL = createObjectURL;
    }
    const [header, ...rows] = (await files[0].text()).trim().split("\r\n");
    expect(header).to.equal("Suspect,Component,Serial number,Status,Part number,Work order,Through");
    expect(rows.map((row) => row.split(",")[2])).to.eql(expected);

    const selected = recordEvents(provider, "measures-select");
    await click(find(provider, "tbody button"));
    expect([selected[0].unit.identifier, find(provider, "dialog")]).to.eql([expected[0], undefined]);
  });

  it("takes a typed number, says when there is none, and can keep to the filters", async () => {
    const provider = await show('outcome="spin-test"', smallFactory());
    provider.setFilterBy([{ key: "drone.work_order", operator: "EQUALS", value: "WO-2" }]);
    await click(find(provider, "button", "Find where"));
    await type("l-");
    await press("Enter");
    await until(() => textOf(provider).includes('No unit or lot has the number "l-"'));
    await type("1");
    await press("Enter");
    await until(() => serials(provider).join() === "D-1,D-2");
    await click(find(provider, "input[type=checkbox]"));
    await until(() => serials(provider).join() === "D-2");
  });
});

describe("statistics for scripts", () => {
  it("are on the provider and on useMeasures, under the shared filters", async () => {
    const provider = await mount(`<measures-provider endpoint="/api"><p></p></measures-provider>`);
    provider.setFilterBy([{ key: "drone.identifier", operator: "EQUALS", value: "D-1" }]);
    const options = { field: "max-rpm" };
    for (const api of [provider, Measures.useMeasures(provider.firstElementChild)]) {
      expect(await api.statistics(options)).to.include({
        n: 3,
        mean: 9500,
        lsl: 9000,
        sigmaMethod: "MOVING_RANGE",
      });
      expect((await api.controlChart(options)).panels[1].center).to.be.closeTo(850, 1e-9);
      expect((await api.histogram(options)).bins.reduce((sum, { count }) => sum + count, 0)).to.equal(3);
      expect((await api.boxPlot(options)).boxes[0].median).to.equal(9800);
      expect((await api.pareto()).failed).to.equal(1);
      expect(await api.drivers({ outcome: "spin-test" })).to.include({ units: 2, failed: 1 });
      expect((await api.containment({ identifier: "L-1" })).total).to.equal(2);
    }
  });

  it("refuse a misspelt option", async () => {
    const provider = await mount(`<measures-provider endpoint="/api"></measures-provider>`);
    const error = await provider.statistics({ field: "max-rpm", subgroupsize: 5 }).catch((cause) => cause);
    expect(error.message).to.contain('Did you mean "subgroupSize"');
  });
});

for (const scheme of ["light", "dark"]) {
  it(`drivers and their dialog pass axe and fit a ${scheme} panel of 360 px`, async () => {
    const provider = await mount(
      `<div style="color-scheme: ${scheme}; background: Canvas; width: 360px">
        <measures-provider endpoint="/api"><measures-drivers></measures-drivers></measures-provider>
      </div>`,
      {
        ...factory,
        catalog: {
          ...factory.catalog,
          processes: factory.catalog.processes.toSorted((a, b) => (b.id === "leak") - (a.id === "leak")),
        },
      },
    );
    for (const button of ["LOT-9", "Where used"]) {
      await click(find(provider, "button", button));
      await provider.settled();
      const { violations } = await window.axe.run(provider);
      expect(
        violations.flatMap(({ nodes }) => nodes.map((node) => `${node.html} ${node.failureSummary}`)),
      ).to.eql([]);
    }
    const body = find(provider, ".body");
    expect(body.scrollWidth).to.equal(body.clientWidth);
  }).timeout(120_000);
}
