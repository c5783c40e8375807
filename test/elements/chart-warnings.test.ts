import { expect } from "chai";
import {
  clickAt,
  mountChart,
  positionsOf,
  rowsOf,
  shafts,
  tableOf,
  TEN,
  textIn,
  textOfPicture,
} from "../support/chart.js";
import { click, drag, find, findAll, textOf } from "../support/mount.js";

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const warningsOf = (chart) => findAll(chart, "[part=warnings] li").map(({ dataset }) => dataset.code);

/** Bell-shaped around 10 with a sigma of about 1, and the same every time. */
function diameters(length) {
  let state = 11;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return times(length, () => Number((4 + times(12, uniform).reduce((a, b) => a + b)).toFixed(3)));
}

/** Each of 60 shafts is measured three times in a row. */
function measuredThrice() {
  const fixture = shafts(diameters(60).flatMap((value) => [value, value + 0.01, value - 0.01]));
  fixture.instances.shaft.length = 60;
  fixture.entries.turning.forEach((entry, index) => (entry.unique_identifier_id = 1 + Math.floor(index / 3)));
  return fixture;
}

async function choose(provider, chart, label) {
  await click(find(chart, "button", label));
  await provider.settled();
}

describe("a chart's warnings", () => {
  for (const attributes of [`type="histogram" field="diameter"`, `type="control" field="diameter"`]) {
    it(`lead to first attempts and back, with ${attributes}`, async () => {
      const { provider, chart } = await mountChart(attributes, { fixture: measuredThrice() });
      expect(warningsOf(chart)).to.include("RETESTS_INCLUDED");
      expect(await textOfPicture(chart))
        .to.contain("All attempts")
        .and.contain("Retests included.");
      await choose(provider, chart, "Use first attempts");
      expect(warningsOf(chart)).to.eql([]);
      expect(textIn(chart, "facts")).to.match(/^(Values|Points) 60 /);
      expect(textIn(chart, "population")).to.match(/^First attempts/);
      await choose(provider, chart, "Back");
      expect(textIn(chart, "facts")).to.match(/^(Values|Points) 180 /);
    });
  }

  it("mark Cpk and not Ppk for sorted values, and lead to the control chart", async () => {
    const fixture = shafts(diameters(100).sort((a, b) => a - b));
    const { provider, chart } = await mountChart(`type="histogram" field="diameter"`, { fixture });
    expect(findAll(chart, ".doubtful dt").map(textOf)).to.include("Cpk").and.not.include("Ppk");
    await choose(provider, chart, "Show control chart");
    expect(textIn(chart, "heading")).to.equal("I-MR chart of Diameter");
    chart.type = "box";
    await provider.settled();
    expect(textIn(chart, "heading")).to.equal("Diameter");
  });

  it("stand beside a Cpk by station too", async () => {
    const { provider, chart } = await mountChart(`measures="diameter.cpk" view-by="turning.station"`, {
      fixture: measuredThrice(),
    });
    expect(warningsOf(chart)).to.include("RETESTS_INCLUDED");
    expect((await tableOf(chart))[1].at(-1)).to.contain("Retests included");
    await choose(provider, chart, "Use first attempts");
    expect(warningsOf(chart)).to.eql([]);
  });

  it("lead to the units that failed without a value", async () => {
    const fixture = shafts([...diameters(30), null, 9.9e37, 20]);
    fixture.values.diameter[30].is_pass = false;
    const { provider, chart } = await mountChart(`type="histogram" field="diameter"`, { fixture });
    expect(textIn(chart, "facts")).to.contain("Values 31 Failed without a value 2");
    await choose(provider, chart, "Show these units");
    expect(await rowsOf(provider)).to.eql(["S-31", "S-32"]);
  });
});

describe("what a chart counts", () => {
  for (const [attributes, attempts] of [
    [`y="max-rpm"`, "Latest attempts"],
    [`y="max-rpm:FIRST"`, "First attempts"],
    [`y="max-rpm" x="spin-test.station" aggregate="MAX"`, "Latest attempts"],
    [`type="histogram" field="max-rpm"`, "All attempts"],
    [`type="box" field="max-rpm:LATEST"`, "Latest attempts"],
    [`type="pareto"`, "All attempts"],
    [`measures="max-rpm.failures"`, "All attempts"],
    [`measures="spin-test.first_pass_yield"`, "First attempts"],
  ]) {
    it(`is ${attempts} with ${attributes}`, async () => {
      const { chart } = await mountChart(attributes);
      expect(textIn(chart, "population")).to.equal(`${attempts} · All dates`);
    });
  }

  it("is in its table and its picture, with its own filters", async () => {
    const filter = {
      positiveAttributeFilter: { displayForm: { identifier: "turning.station" }, in: { values: ["B"] } },
    };
    const { chart } = await mountChart(`type="box" field="diameter" filters='${JSON.stringify([filter])}'`, {
      fixture: TEN,
    });
    const expected = /All attempts · All dates · .*Station: B/;
    expect(await textOfPicture(chart)).to.match(expected);
    await click(find(chart, "button", "Show as table"));
    await chart.updateComplete;
    expect(textOf(find(chart, "caption"))).to.match(expected);
  });
});

describe("what a chart did not judge or draw", () => {
  it("is not shown as 0", async () => {
    const beside = `<measures-chart y="diameter"></measures-chart>
      <measures-chart type="histogram" field="diameter"></measures-chart>`;
    const { provider, chart } = await mountChart(
      `type="control" field="diameter" baseline='{"to": "2024-01-01"}'`,
      {
        fixture: shafts([6, 8, 7], {}),
        beside,
      },
    );
    const [, scatter, histogram] = provider.querySelectorAll("measures-chart");
    expect(textIn(chart, "facts")).to.contain("Flagged (Value) not judged");
    expect(textIn(scatter, "facts")).to.contain("Failed not judged");
    expect((await tableOf(histogram))[0]).to.eql(["Diameter", "Values"]);
  });

  for (const attributes of [
    `type="histogram" field="diameter"`,
    `type="box" field="diameter"`,
    `type="control" field="diameter"`,
    `y="diameter"`,
    `y="diameter" x="turning.station" aggregate="AVERAGE"`,
  ]) {
    it(`says that the limits changed, with ${attributes}`, async () => {
      const fixture = shafts([6, 9, 7, 8]);
      fixture.values.diameter[3].usl = 14;
      const { chart } = await mountChart(attributes, { fixture });
      expect(textIn(chart, "notes")).to.match(/limits? .*(changed|differ)/i);
    });
  }

  it("says why a Cpk is missing", async () => {
    const { chart } = await mountChart(`measures="diameter.cpk" view-by="turning.station"`, {
      fixture: shafts([6, 9, 7, 8, 12]),
    });
    expect(textIn(chart, "notes")).to.equal("1 figure is missing: there are too few values.");
  });

  for (const [fixture, text] of [
    [shafts([6, 7]), "No failures"],
    [shafts([]), "No data"],
    [shafts([6, 7], {}), "Nothing was judged: the values have no limits or verdicts"],
  ]) {
    it(`is "${text}" in a Pareto chart`, async () => {
      const { chart } = await mountChart(`type="pareto"`, { fixture });
      expect(textIn(chart, "state")).to.equal(text);
    });
  }
});

describe("a control chart with a baseline", () => {
  it("judges the points that a drag in another chart chose", async () => {
    const beside = `<measures-chart type="control" field="diameter" baseline="8" rules="1"></measures-chart>`;
    const fixture = shafts([9, 10, 9, 10, 9, 10, 9, 10, 14, 14.5, 10]);
    const { provider, chart } = await mountChart(
      `type="line" measures="diameter:avg" view-by="turning.timestamp.hour"`,
      {
        fixture,
        beside,
      },
    );
    const at = await positionsOf(chart, 11);
    await drag([at[8][0] - 8, at[10][1]], [at[10][0] + 8, at[10][1]]);
    await provider.settled();
    // The limits are 9.5 ± 3 / 1.128.
    expect(textIn(provider.lastElementChild, "facts")).to.contain("Points 3 Flagged (Value) 2");
    const { panels } = await provider.controlChart({ field: "diameter", baseline: 8 });
    expect(panels[0].ucl).to.be.closeTo(9.5 + 3 / 1.128, 1e-9);
  });
});

describe("a histogram with far outliers", () => {
  it("counts them in a bar at the edge, which filters like any other", async () => {
    const fixture = shafts([...diameters(40), 900, 4000]);
    const { provider, chart } = await mountChart(`type="histogram" field="diameter"`, { fixture });
    const rows = (await tableOf(chart)).slice(1);
    expect(rows.length).to.be.above(4);
    expect(rows.at(-1)).to.eql(["900 – 4,000 mm", "2", "2"]);
    expect(textIn(chart, "notes")).to.contain("2 outliers at the right edge");
    await clickAt((await positionsOf(chart, rows.length)).at(-1));
    expect(await rowsOf(provider)).to.eql(["S-41", "S-42"]);
  });
});
