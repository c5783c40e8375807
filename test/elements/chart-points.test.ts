import { expect } from "chai";
import {
  chipsOf,
  clickAt,
  isBlue,
  isNear,
  isRed,
  mountChart,
  moveTo,
  part,
  pixelsOf,
  positionsOf,
  rowsOf,
  shafts,
  TEN,
  tableOf,
  textIn,
} from "../support/chart.js";
import { smallFactory } from "../support/fixture.js";
import { click, drag, find, findAll, holding, press, recordEvents, textOf } from "../support/mount.js";

describe("a chart of points", () => {
  it("plots each member's value against its time, in the provider's zone", async () => {
    const { provider, chart } = await mountChart("", { provider: `keys="drone.status, max-rpm"` });
    provider.timeZone = "Asia/Tokyo";
    await provider.settled();
    expect(await tableOf(chart)).to.eql([
      ["Drone", "Motor", "Spin test · Time", "Max RPM", "Note"],
      ["D-1", "M-1", "01/02/2025, 19:00:00", "9,800 rpm", ""],
      ["D-1", "M-2", "01/03/2025, 17:00:00", "10,200 rpm", ""],
      ["D-2", "M-3", "01/06/2025, 17:00:00", "11,500 rpm", "Max RPM failed"],
    ]);
    expect(textIn(chart, "facts")).to.equal(
      "Values 3 Failed 1 Mean 10,500.0 rpm Min 9,800 rpm Max 11,500 rpm",
    );
    expect(textIn(chart, "legend")).to.equal("Failed Specification: LSL 9,000, USL 11,000");
  });

  for (const type of ["scatter", "line"]) {
    it(`paints a ${type}'s points, failures and limits to scale by the time it has settled`, async () => {
      const { chart } = await mountChart(`type="${type}" y="max-rpm"`);
      const [blue, red] = [pixelsOf(chart, isBlue), pixelsOf(chart, isRed)];
      const [first, second, failed] = await positionsOf(chart, 3);
      const heightOf = (rpm) => first[1] + ((failed[1] - first[1]) * (rpm - 9800)) / (11500 - 9800);
      expect(second[1]).to.be.closeTo(heightOf(10200), 1.5);
      // 22 of the 94 hours.
      expect(second[0]).to.be.closeTo(first[0] + ((failed[0] - first[0]) * 22) / 94, 1.5);
      expect(blue.some(isNear(first))).to.be.true;
      for (const limit of [9000, 11000]) expect(red.some(isNear([second[0], heightOf(limit)], 2))).to.be.true;
      // A cross has corners and no sides, so it does not depend on its colour.
      expect(red.some(isNear([failed[0] - 3.5, failed[1] - 3.5], 1.5))).to.be.true;
      expect(red.some(isNear([failed[0] - 0.5, failed[1] - 5], 1))).to.be.false;
    });
  }

  it("names the serial number under the pointer, as text", async () => {
    const fixture = smallFactory();
    fixture.instances.motor[1].identifier = "<img src=x>";
    const { chart } = await mountChart(`x="weight" y="max-rpm"`, { fixture });
    const [, , last] = await positionsOf(chart, 3);
    await moveTo([last[0] - 3, last[1] + 2]);
    expect(textIn(chart, "tooltip")).to.equal("D-1 Motor <img src=x> Weight 912.50 g Max RPM 10,200 rpm");
    expect(findAll(chart, "img")).to.eql([]);
    await moveTo([last[0] - 200, last[1]]);
    expect(part(chart, "tooltip")).to.be.null;
  });

  it("has a series for each category, which the legend switches off", async () => {
    const { chart } = await mountChart(`y="diameter" series="turning.station"`, { fixture: TEN });
    await click(find(chart, "[part=legend] button", "A"));
    expect((await tableOf(chart)).slice(1).map(([name]) => name)).to.eql([
      "S-2",
      "S-4",
      "S-6",
      "S-8",
      "S-10",
    ]);
    expect(pixelsOf(chart, isBlue)).to.eql([]);
  });

  it("keeps a series' colour when a filter takes the others away", async () => {
    const { provider, chart } = await mountChart(`y="diameter" series="turning.station"`, { fixture: TEN });
    provider.setFilterBy([{ key: "turning.station", operator: "EQUALS", value: "B" }]);
    await provider.settled();
    expect(pixelsOf(chart, isBlue)).to.eql([]);
    expect(pixelsOf(chart, (red, green, blue) => red > 200 && green > 120 && blue < 30)).not.to.be.empty;
  });

  it("selects the row of a clicked point, and rings the selected row's points in every chart", async () => {
    const beside = `<measures-chart y="weight" style="height: 220px"></measures-chart>`;
    const { provider, chart } = await mountChart(`y="max-rpm"`, { beside });
    const other = provider.lastElementChild;
    const [[, , motor], [, drone]] = [await positionsOf(chart, 3), await positionsOf(other, 2)];
    const isRinged = (target, position) =>
      pixelsOf(target, (red, green, blue) => red + green + blue < 130).some(isNear(position, 9));
    expect(isRinged(other, drone)).to.be.false;
    const events = recordEvents(provider, "measures-select");
    await clickAt(motor);
    await provider.settled();
    expect(events.map(({ unit, members }) => [unit.identifier, members[0].identifier])).to.eql([
      ["D-2", "M-3"],
    ]);
    expect([isRinged(chart, motor), isRinged(other, drone)]).to.eql([true, true]);
  });

  it("filters the other views by a brushed range, but not itself, until a click beside it", async () => {
    const beside = `<measures-chart y="diameter"></measures-chart><measures-filter></measures-filter>`;
    const { provider, chart } = await mountChart(`y="diameter"`, { fixture: TEN, beside });
    const at = await positionsOf(chart, 10);
    await drag([at[5][0], at[2][1] + 5], [at[5][0], at[4][1] - 5]);
    expect(await rowsOf(provider)).to.eql(["S-3", "S-4", "S-5"]);
    expect(textOf(provider.lastElementChild)).to.contain("Diameter: 8 – 10 mm");
    expect(findAll(provider, "measures-chart").map((each) => textIn(each, "facts").slice(0, 9))).to.eql([
      "Values 10",
      "Values 3 ",
    ]);
    await clickAt([at[1][0], at[8][1]]);
    expect(await rowsOf(provider)).to.have.length(10);
    expect(find(chart, ".brush")).to.be.undefined;
  });

  it("brushes a box on both axes", async () => {
    const { provider, chart } = await mountChart(`y="diameter"`, { fixture: TEN });
    const at = await positionsOf(chart, 10);
    await drag([at[1][0] - 9, at[3][1] + 5], [at[5][0] + 9, at[8][1]]);
    expect(await rowsOf(provider)).to.eql(["S-4", "S-5", "S-6"]);
  });

  it("drops its filter with its chip, with its measure and with itself", async () => {
    const { provider, chart } = await mountChart(`y="diameter"`, {
      fixture: TEN,
      beside: "<measures-filter></measures-filter>",
    });
    const at = await positionsOf(chart, 4);
    const removals = [
      () => click(find(provider.lastElementChild, "button", "Remove")),
      () => chart.setAttribute("y", "diameter:MAX"),
      () => chart.remove(),
    ];
    for (const remove of removals) {
      await drag(at[1], [at[3][0], at[1][1]]);
      await provider.settled();
      expect(chipsOf(provider)).to.have.length(1);
      await remove();
      await provider.settled();
      expect([chipsOf(provider), find(chart, ".brush")]).to.eql([[], undefined]);
    }
  });

  it("filters nothing with no-filter", async () => {
    const { provider, chart } = await mountChart(`y="diameter" no-filter`, { fixture: TEN });
    const at = await positionsOf(chart, 4);
    await drag(at[1], at[3]);
    expect(await rowsOf(provider)).to.have.length(10);
  });

  it("is read, brushed and cleared by keyboard", async () => {
    const { provider, chart } = await mountChart(`y="diameter" series="turning.station"`, { fixture: TEN });
    const events = recordEvents(provider, "measures-select");
    find(chart, "button", "Save as PNG").focus();
    await press("Tab", "End", "ArrowLeft", "ArrowDown");
    expect(textIn(chart, "tooltip")).to.match(/^S-6 .* 11 mm/);
    await press("Enter");
    await provider.settled();
    expect(events.map(({ unit }) => unit.identifier)).to.eql(["S-6"]);
    await holding("Shift", () => press("ArrowRight"));
    await press("Enter");
    expect(await rowsOf(provider)).to.eql(["S-6", "S-7", "S-8"]);
    await press("Escape", "Escape");
    expect(await rowsOf(provider)).to.have.length(10);
  });

  it("zooms and pans by button, key, wheel and drag", async () => {
    const { provider, chart } = await mountChart(`type="line" y="diameter"`, { fixture: TEN });
    const inView = async () => {
      await provider.settled();
      part(chart, "plot").focus();
      const ends = [];
      for (const key of ["Home", "End"]) {
        await press(key);
        ends.push(textIn(chart, "tooltip").split(" ")[0]);
      }
      await press("Escape");
      return ends.join(" ");
    };
    const at = await positionsOf(chart, 10);
    await click(find(chart, "button", "Zoom in"));
    expect(await inView()).to.equal("S-3 S-8");
    await holding("Shift", () => drag(at[2], at[8]));
    expect(await inView()).to.equal("S-1 S-6");
    await click(find(chart, "button", "Drag to pan"));
    await drag(at[8], at[1]);
    expect(await inView()).to.equal("S-5 S-10");
    await holding("Control", () => press("ArrowLeft"));
    expect(await inView()).to.equal("S-4 S-9");
    expect(chipsOf(provider)).to.eql([]);
    await press("0");
    expect(await inView()).to.equal("S-1 S-10");

    // The test runner has no wheel of its own.
    const scrolls = (ctrlKey) =>
      part(chart, "plot").dispatchEvent(
        new WheelEvent("wheel", {
          deltaY: -100,
          ctrlKey,
          clientX: at[0][0],
          clientY: at[0][1],
          cancelable: true,
        }),
      );
    expect([scrolls(false), scrolls(true)]).to.eql([true, false]);
    expect(await inView()).to.equal("S-1 S-6");
    await click(find(chart, "button", "Reset zoom"));
    expect(await inView()).to.equal("S-1 S-10");
  });

  it("says that it thinned, keeps the one failure, and shows all once zoomed in", async () => {
    const diameters = Array.from({ length: 20_000 }, (_, index) =>
      index === 7777 ? 15.01 : 14 + ((index * 37) % 100) / 100,
    );
    const { provider, chart } = await mountChart(`y="diameter"`, { fixture: shafts(diameters, { usl: 15 }) });
    expect(textIn(chart, "notes")).to.match(/^Showing [\d,]+ of 20,000 points/);
    expect(
      (await tableOf(chart)).filter((row) => row.at(-1) === "Diameter failed").map(([name]) => name),
    ).to.eql(["S-7778"]);
    part(chart, "plot").focus();
    await press("+", "+", "+", "+");
    await provider.settled();
    expect(textIn(chart, "notes")).to.equal("");
  });

  it("plots group aggregates, and filters by a clicked group", async () => {
    const attributes = `type="line" x="turning.station" y="diameter" aggregate="avg"`;
    const { provider, chart } = await mountChart(attributes, { fixture: TEN });
    expect(await tableOf(chart)).to.eql([
      ["Turning · Station", "Average", "Values", "Failed"],
      ["A", "10.00 mm", "5", "0"],
      ["B", "11.20 mm", "5", "1"],
    ]);
    const [first] = await positionsOf(chart, 1);
    await clickAt(first);
    expect(await rowsOf(provider)).to.eql(["S-1", "S-3", "S-5", "S-7", "S-9"]);
    await clickAt(first);
    expect(await rowsOf(provider)).to.have.length(10);
  });

  it("counts the values that it cannot place", async () => {
    const fixture = shafts([6, 7, null]);
    delete fixture.entries.turning[0].timestamp;
    fixture.values.diameter[2].is_pass = false;
    const { chart } = await mountChart(`y="diameter"`, { fixture });
    expect(textIn(chart, "notes")).to.equal("1 without Turning · Time not shown. 1 failed without a value.");
  });
});
