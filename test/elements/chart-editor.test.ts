import { expect } from "chai";
import { chipsOf, mountChart, positionsOf, rowsOf, shafts, tableOf, TEN, textIn } from "../support/chart.js";
import {
  click,
  drag,
  find,
  findAll,
  mount,
  press,
  recordEvents,
  textOf,
  type,
  until,
} from "../support/mount.js";

/** The ten shafts, each also with a length in mm and a weight in g. */
function withMoreMeasures() {
  const fixture = structuredClone(TEN);
  for (const [id, name, unit] of [
    ["length", "Length", "mm"],
    ["weight", "Weight", "g"],
  ]) {
    fixture.catalog.datasets.push({ id, name, unit, process_id: "turning", type: "PARAMETRIC_QUANTITATIVE" });
    fixture.values[id] = TEN.values.diameter.map((one) => ({ ...one, value: 100 + one.process_entry_id }));
  }
  return fixture;
}

const mountEditable = (attributes, beside = "") =>
  mountChart(`editable ${attributes}`, { fixture: withMoreMeasures(), beside });

/** Clicks each button in turn. */
async function choose(provider, root, ...labels) {
  for (const label of labels) {
    await click(find(root, "button, .menu-item, .tree-line", label));
    await provider.settled();
  }
}

async function chooseType(provider, chart, name) {
  await click(find(chart, "button.type"));
  await click(find(chart, ".types strong", name));
  await provider.settled();
}

async function edit(provider, chart, changes) {
  chart.edit(changes);
  await provider.settled();
}

describe("an editable chart", () => {
  it("keeps its measure through the types, and draws at once", async () => {
    const { provider, chart } = await mountEditable(`type="histogram" field="length"`);
    for (const [name, title] of [
      ["Box plot", "Length by Turning · Station"],
      ["Column chart", /Length.* by .*Station/],
      ["Pareto", "Failures by measure"],
      ["Line", "Length"],
      ["Control chart", "I-MR chart of Length"],
    ]) {
      await chooseType(provider, chart, name);
      expect(textIn(chart, "heading")).to.match(typeof title === "string" ? new RegExp(`^${title}$`) : title);
      expect(textIn(chart, "notice")).to.equal("");
    }
  });

  it("is put right in its editor when an attribute is wrong", async () => {
    const { provider, chart } = await mountEditable(`type="histogram" field="lenght"`);
    expect(textIn(chart, "state")).to.contain("lenght");
    await choose(provider, chart, "Measure: lenght", "Weight");
    expect(textIn(chart, "heading")).to.equal("Distribution of Weight");
  });

  it("applies a typed number when the user clicks elsewhere, and only to its measure", async () => {
    const { provider, chart } = await mountEditable(`y="diameter"`);
    await choose(provider, chart, "Options");
    await click(find(chart, "input[aria-label=Target]"));
    await type("12.5");
    await click(find(chart, "[part=heading]"));
    await provider.settled();
    expect(textIn(chart, "legend")).to.contain("Target 12.5");
    await edit(provider, chart, { y: "length" });
    expect(textIn(chart, "legend")).not.to.contain("Target");
    await edit(provider, chart, { y: "diameter" });
    expect(textIn(chart, "legend")).to.contain("Target 12.5");
  });

  it("gives way to an attribute that the page changes, for good", async () => {
    const { provider, chart } = await mountEditable(`type="histogram" field="diameter"`);
    await edit(provider, chart, { field: "length", bins: 4 });
    for (const field of ["weight", "diameter"]) {
      chart.field = field;
      await provider.settled();
      expect(chart.options).to.include({ field, bins: 4 });
    }
  });

  it("follows the selected measure until it names its own", async () => {
    const { provider, chart } = await mountEditable(
      `type="histogram"`,
      `<measures-chart editable selects-measure></measures-chart>`,
    );
    const selecting = provider.lastElementChild;
    await edit(provider, selecting, { y: "weight" });
    expect(textIn(chart, "heading")).to.equal("Distribution of Weight");
    await edit(provider, chart, { field: "length" });
    await edit(provider, selecting, { y: "diameter" });
    expect(textIn(chart, "heading")).to.equal("Distribution of Length");
  });

  it("comes back from a view with its edits and its filter", async () => {
    const first = await mountEditable(`y="diameter"`);
    await chooseType(first.provider, first.chart, "Histogram");
    await choose(first.provider, first.chart, "Filter to failures");
    expect(await rowsOf(first.provider)).to.eql(["S-10"]);
    const view = JSON.stringify(first.provider.getView());
    first.provider.remove();

    const { provider, chart } = await mountEditable(`y="diameter"`);
    provider.setView(view);
    expect(await rowsOf(provider)).to.eql(["S-10"]);
    expect(textIn(chart, "facts")).to.match(/^Values 10 /);
    await choose(provider, chart, "Filter to failures");
    expect(chipsOf(provider)).to.eql([]);
  });

  it("leaves its filter while it is away, with keep-filter", async () => {
    const { provider, chart } = await mountEditable(`id="c" keep-filter type="histogram" field="diameter"`);
    await choose(provider, chart, "Filter to failures");
    const again = chart.cloneNode();
    chart.remove();
    expect(await rowsOf(provider)).to.eql(["S-10"]);
    provider.append(again);
    expect(await rowsOf(provider)).to.eql(["S-10"]);
    expect(textIn(again, "facts")).to.match(/^Values 10 /);
  });

  it("names no attempts of its own for a column that is calculated across processes", async () => {
    const fixture = withMoreMeasures();
    fixture.catalog.processes.push({ id: "weighing", name: "Weighing", component_id: "shaft" });
    fixture.catalog.datasets.at(-1).process_id = "weighing";
    fixture.entries.weighing = fixture.entries.turning;
    const provider = `calculated='{"ratio": "[Weight] / [Length]"}'`;
    const { chart } = await mountChart(`type="histogram" field="ratio" attempts="first"`, {
      fixture,
      provider,
    });
    expect(textIn(chart, "population")).to.contain("latest attempts").and.not.contain("First attempts");
  });

  it("takes from a view only the options that users may change", async () => {
    const { provider, chart } = await mountEditable(`id="c" type="histogram" field="diameter"`);
    const edits = Object.entries({
      filters: "[",
      heading: "Hi",
      innerHTML: "<b>",
      bins: {},
      subgroupBy: "gone",
    })
      .concat([
        ["__proto__", "x"],
        ["attempts", "first"],
      ])
      .map(([name, value]) => ({ name, value }));
    provider.setView({ version: 1, layouts: { "chart:c": { edits: [null, 7, ...edits], detour: "x" } } });
    await provider.settled();
    expect(chart.options).to.eql({ type: "histogram", field: "diameter", attempts: "first" });
    expect(textIn(chart, "notice")).to.contain("bins, filters, heading").and.contain("subgroup-by");
  });
});

describe("a chart's attempts", () => {
  // The first shaft fails at 20, and passes its retest at 10. The other is 8.
  const fixture = shafts([20, 8, 10]);
  fixture.instances.shaft.length = 2;
  fixture.entries.turning[2].unique_identifier_id = 1;

  it("choose the values that each kind counts", async () => {
    const { provider, chart } = await mountChart(`y="diameter" attempts="first"`, { fixture });
    expect(textIn(chart, "facts")).to.contain("Mean 14");
    await edit(provider, chart, { type: "column", measures: ["diameter:avg"], y: null });
    expect([textIn(chart, "population"), (await tableOf(chart))[1][1]]).to.eql([
      "First attempts · All dates",
      "14.00 mm",
    ]);
    await edit(provider, chart, { type: "pareto", attempts: "latest" });
    expect(textIn(chart, "state")).to.equal("No failures");
    await edit(provider, chart, { attempts: "first" });
    expect((await tableOf(chart))[1].slice(0, 3)).to.eql(["Diameter", "1", "2"]);
  });
});

describe("a chart's axes", () => {
  it("say how many values a range leaves out", async () => {
    const { provider, chart } = await mountChart(`y="diameter" y-range="7.5, 13.5"`, { fixture: TEN });
    expect(textIn(chart, "notes")).to.equal("4 of 10 values are outside the axis range.");
    expect(textIn(chart, "facts")).to.match(/^Values 10 Failed 1 /);
    Object.assign(chart, { yRange: "", xRange: "2025-01-01T02:00," });
    await provider.settled();
    expect(textIn(chart, "notes")).to.equal("1 of 10 values is outside the axis range.");
    chart.yRange = "9, 3";
    await provider.settled();
    expect(textIn(chart, "state")).to.contain("y-range takes a lower and a higher end");
  });

  it("zoom to a selection, and back", async () => {
    const { provider, chart } = await mountChart(`y="diameter"`, { fixture: TEN });
    const at = await positionsOf(chart, 5);
    await drag([at[2][0] - 8, at[2][1]], [at[4][0] + 8, at[2][1]]);
    await provider.settled();
    await choose(provider, chart, "Zoom to selection");
    expect((await tableOf(chart)).slice(1).map(([unit]) => unit)).to.eql(["S-3", "S-4", "S-5"]);
    expect([chipsOf(provider), textIn(chart, "notes")]).to.eql([
      [],
      "7 of 10 values are outside the axis range.",
    ]);
    await choose(provider, chart, "Reset zoom");
    expect(await tableOf(chart)).to.have.length(11);
  });

  it("are two only for measures in different units", async () => {
    const { provider, chart } = await mountEditable(`type="line" y="diameter" y2="weight"`);
    const names = () => findAll(chart, "[part=legend] button").map(textOf);
    expect(names()).to.eql(["Diameter", "Weight (right axis)"]);
    await edit(provider, chart, { y2: "length" });
    expect(names()).to.eql(["Diameter", "Length"]);
    expect(await tableOf(chart)).to.have.length(21);
  });
});

describe("Chart this", () => {
  async function chartColumn(provider, name) {
    const grid = provider.querySelector("measures-grid");
    find(grid, "[role=columnheader]", name).dispatchEvent(
      new MouseEvent("contextmenu", { bubbles: true, composed: true }),
    );
    await choose(provider, grid, "Chart this");
    return grid;
  }
  const page = (beside) =>
    mount(
      `<measures-provider endpoint="/api" time-zone="UTC" keys="diameter, turning.station, turning.timestamp">
        <measures-grid max-height="150"></measures-grid>${beside}
      </measures-provider>`,
      TEN,
    );

  it("suits the column, in the page's editable chart", async () => {
    const provider = await page(`<measures-chart editable></measures-chart>`);
    const chart = provider.lastElementChild;
    await chartColumn(provider, "Station");
    expect((await tableOf(chart)).slice(1)).to.eql([
      ["A", "5"],
      ["B", "5"],
    ]);
    await chartColumn(provider, "Time");
    expect((await tableOf(chart)).slice(1).map(([, count]) => count)).to.eql(["10"]);
  });

  it("opens a dialog where the page has no such chart", async () => {
    const provider = await page("");
    const requests = recordEvents(provider, "measures-chart-request");
    const grid = await chartColumn(provider, "Diameter");
    const chart = await until(() => find(grid, "dialog measures-chart"));
    await provider.settled();
    expect([requests.length, textIn(chart, "heading")]).to.eql([1, "Distribution of Diameter"]);
    await press("Escape");
    expect(find(grid, "dialog")).to.equal(undefined);
  });
});
