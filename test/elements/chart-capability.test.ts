import { expect } from "chai";
import { Random } from "../../src/server/demo/random.js";
import {
  clickAt,
  mountChart,
  part,
  positionsOf,
  shafts,
  tableOf,
  textIn,
  textOfPicture,
} from "../support/chart.js";
import { fixtureFetch } from "../support/fixture.js";
import { click, find, findAll, mount, press, recordEvents } from "../support/mount.js";
import { DRAWS, times } from "../support/samples.js";

const warningsOf = (chart) => findAll(chart, "[part=warnings] li").map(({ dataset }) => dataset.code);

async function choose(provider, chart, label, selector = "button") {
  await click(find(chart, selector, label));
  await provider.settled();
}

/** The first row of the chart's table, by its headings. */
async function firstRow(chart) {
  const [headings, row] = await tableOf(chart);
  return Object.fromEntries(headings.map((heading, column) => [heading, row[column]]));
}

describe("skewed values", () => {
  const random = new Random(3);
  const skewed = times(400, () => Number(DRAWS.lognormal(random).toFixed(3)));

  it("lead from the warning to a fit, which names its convention and shows no Cpk", async () => {
    const fixture = shafts(skewed, { usl: 4 });
    const { provider, chart } = await mountChart(`type="histogram" field="diameter"`, { fixture });
    await choose(provider, chart, "Find a distribution that fits");
    const { ppk } = await provider.statistics({ field: "diameter", distribution: "lognormal" });
    expect(textIn(chart, "lead")).to.equal("The values are not normal. Lognormal fits them best.");
    expect(textIn(chart, "facts"))
      .to.contain(`Ppk ${ppk.toFixed(2)}`)
      .and.not.contain("Cpk");
    expect(textIn(chart, "notes")).to.contain("percentile method");
    expect(textIn(chart, "legend")).to.contain("Lognormal fit").and.not.contain("Normal fit");
    expect(warningsOf(chart)).to.eql([]);
  });

  it("with a zero have no fit, and lead to the probability plot", async () => {
    const fixture = shafts([...skewed, 0], { usl: 4 });
    const { provider, chart } = await mountChart(`type="histogram" field="diameter" distribution="auto"`, {
      fixture,
    });
    expect(textIn(chart, "lead")).to.contain("the other fits need values above 0");
    await choose(provider, chart, "Show probability plot");
    expect(await firstRow(chart)).to.eql({ Unit: "S-401", Diameter: "0.000 mm", "Share below": "0.1744%" });
    chart.edit({ distribution: "weibull" });
    await provider.settled();
    expect(textIn(chart, "state")).to.equal(
      "No fit: this distribution needs values above 0, and some are not.",
    );
  });
});

describe("an editable control chart", () => {
  // Without the fifth, the mean is 10.
  const fixture = shafts([9, 11, 9, 11, 19, 9, 11, 9, 11]);
  const mountControl = (more = "") =>
    mountChart(`id="c" editable type="control" field="diameter" ${more}`, { fixture });
  const centerOf = async (chart) => Number((await firstRow(chart)).CL);
  const onlyA = [
    { positiveAttributeFilter: { displayForm: { identifier: "turning.station" }, in: { values: ["A"] } } },
  ];

  it("excludes a point by mouse, which stays excluded under a filter", async () => {
    const { provider, chart } = await mountControl();
    await clickAt((await positionsOf(chart, 5))[4]);
    await choose(provider, chart, "Exclude from the limits", "[role=menuitem]");
    expect(await centerOf(chart)).to.equal(10);
    provider.filters = onlyA;
    await provider.settled();
    expect(await centerOf(chart)).to.equal(10);
    expect(textIn(chart, "notes")).to.contain("1 point is excluded from the limits.");
    await choose(provider, chart, "Include all points");
    expect(await centerOf(chart)).to.equal(11.8);
  });

  it("takes a baseline and a stage by keyboard", async () => {
    const { provider, chart } = await mountControl();
    const atThird = async (...keys) => {
      part(chart, "plot").focus();
      await press("Home", "ArrowRight", "ArrowRight", "Enter", ...keys, "Enter");
      await provider.settled();
    };
    await atThird("ArrowDown", "ArrowDown");
    expect(await centerOf(chart)).to.equal(9.67);
    await choose(provider, chart, "Clear the baseline");
    await atThird("End");
    expect(chart.options.stages).to.equal("2025-01-01T03:00:00.000Z");
    expect(await centerOf(chart)).to.equal(10);
    await atThird("End");
    expect(await centerOf(chart)).to.equal(11);
  });

  it("has one panel while it is low, and dates on its axis if asked", async () => {
    const { provider, chart } = await mountControl(`last="4" axis="time"`);
    expect(await tableOf(chart)).to.have.length(1 + 4);
    expect(textIn(chart, "facts")).to.match(/^Points 4 .*Flagged \(Moving range\) 0/);
    chart.panels = "both";
    await provider.settled();
    expect((await tableOf(chart))[0]).to.include("Moving range");
    expect(await textOfPicture(chart)).to.contain("Jan 1, 07:00");
  });

  it("keeps frozen limits in the view and under a filter, until they are thawed", async () => {
    const first = await mountControl();
    await choose(first.provider, first.chart, "Freeze limits");
    const view = JSON.parse(JSON.stringify(first.provider.getView()));
    first.provider.remove();
    const { provider, chart } = await mountControl();
    provider.setView(view);
    provider.filters = onlyA;
    await provider.settled();
    expect([await centerOf(chart), textIn(chart, "notes")]).to.eql([11, "The limits are frozen."]);
    await choose(provider, chart, "Thaw limits");
    expect(await centerOf(chart)).to.equal(11.8);
  });
});

describe("a p chart of large samples", () => {
  it("leads to Laney's chart", async () => {
    const fixture = shafts(
      times(12, (index) => 500 + 90 * (index % 3)),
      {},
    );
    const { provider, chart } = await mountChart(
      `type="control" field="diameter" sample-size="10000" rules="1"`,
      { fixture },
    );
    expect(textIn(chart, "facts")).to.equal("Points 12 Flagged 8");
    await choose(provider, chart, "Use Laney's p′ chart");
    expect(textIn(chart, "facts")).to.match(/^Points 12 Flagged 0 σz /);
  });
});

describe("signals", () => {
  const STEADY = [9, 11, 9, 14, 10, 9, 11, 10];

  async function watch() {
    const line = { diameters: STEADY, isDown: false };
    const fetch = (...given) =>
      line.isDown ? Promise.reject(new TypeError("Down")) : fixtureFetch(shafts(line.diameters))(...given);
    const provider = await mount(
      `<measures-provider endpoint="/api" refresh-interval="600" max-retries="0" no-cache>
        <measures-chart type="control" field="diameter" limits='{"center": 10, "sigma": 1.3}' rules="1"></measures-chart>
      </measures-provider>`,
      undefined,
      { fetch },
    );
    const produce = (...more) => {
      line.diameters = [...line.diameters, ...more];
      return provider.refresh();
    };
    const chart = provider.querySelector("measures-chart");
    return { provider, chart, line, produce, signals: recordEvents(provider, "measures-signal") };
  }

  it("stand out until they are acknowledged, and are sent once", async () => {
    const { provider, chart, produce, signals } = await watch();
    await produce(11);
    expect([signals, textIn(chart, "signals")]).to.eql([[], ""]);
    await produce(14.5);
    await produce(12);
    expect(
      signals.map(({ field, rules, point }) => [field, rules, point.unit.identifier, point.value]),
    ).to.eql([["diameter", [1], "S-10", 14.5]]);
    expect(textIn(chart, "signals")).to.match(/^1 new signal Rule 1: beyond a control limit Diameter · S-10/);
    expect(textIn(chart, "legend")).to.contain("New signal");
    await choose(provider, chart, "Acknowledge");
    await produce(11);
    expect([signals.length, textIn(chart, "signals")]).to.eql([1, ""]);
    expect(textIn(chart, "legend")).not.to.contain("New signal");
  });

  it("are not made by options or another source, and not lost in a failed refresh", async () => {
    const { provider, chart, line, produce, signals } = await watch();
    chart.limits = { center: 10, sigma: 0.3 };
    await provider.settled();
    line.isDown = true;
    await produce(11);
    expect(signals).to.eql([]);
    line.isDown = false;
    await produce(10);
    expect(signals.map(({ point }) => point.index)).to.eql([9]);
    line.diameters = [...line.diameters, 15];
    provider.endpoint = "/api/";
    await provider.settled();
    expect(textIn(chart, "facts")).to.match(/^Points 11 /);
    expect([signals.length, textIn(chart, "signals")]).to.eql([1, ""]);
  });
});
