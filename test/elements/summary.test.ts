import "axe-core/axe.js";
import { expect } from "chai";
import { fixtureFetch } from "../support/fixture.js";
import { bodyOf, columnOf, headerOf } from "../support/grid.js";
import { click, find, mount, press, textOf, type, until } from "../support/mount.js";

const UNITS = [...Array(100).keys()];
const wobble = (unit) => Math.sin(unit * unit);
const MEASURES = {
  fine: { limits: { lsl: -9, usl: 9 }, valueOf: wobble },
  free: { valueOf: wobble },
  moved: { limits: { usl: 99 }, valueOf: (unit) => wobble(unit) + (unit < 60 ? 0 : 9) },
  tight: { limits: { usl: 1.1 }, valueOf: wobble },
  failing: { limits: { usl: 5 }, valueOf: (unit) => (unit % 40 ? wobble(unit) : 6) },
};
const measures = Object.entries<{ limits?; valueOf }>(MEASURES);
const fixture = {
  catalog: {
    components: [{ id: "unit", name: "Unit" }],
    processes: [{ id: "test", name: "Test", component_id: "unit" }],
    datasets: measures.map(([id, { limits }]) => ({
      id,
      name: id,
      process_id: "test",
      type: "PARAMETRIC_QUANTITATIVE",
      ...limits,
    })),
  },
  instances: { unit: UNITS.map((id) => ({ id, identifier: `U${id}` })) },
  entries: {
    test: UNITS.map((id) => ({
      id,
      unique_identifier_id: id,
      timestamp: new Date(Date.UTC(2025, 0, 1 + id)).toISOString(),
    })),
  },
  values: Object.fromEntries(
    measures.map(([name, { valueOf }]) => [
      name,
      UNITS.map((id) => ({ process_entry_id: id, value: valueOf(id) })),
    ]),
  ),
};

async function show(properties = {}, data = fixture) {
  const provider = await mount(
    `<measures-provider endpoint="/api" no-cache time-zone="UTC" keys="[]"><measures-summary style="width:680px"></measures-summary></measures-provider>`,
    data,
    properties,
  );
  return { provider, summary: provider.querySelector("measures-summary") };
}
const cellWith = (summary, text) => find(summary, "[role=gridcell]", text);

describe("measures-summary", () => {
  it("lists the worst first, sorts within the view, searches and exports", async () => {
    const { provider, summary } = await show();
    expect(columnOf(summary, 1)).to.deep.equal(["failing", "tight", "moved", "free", "fine"]);
    expect(columnOf(summary, 2)).to.deep.equal(["3 3.0%", "0", "0", "Not judged", "0"]);
    expect((await axe.run(summary)).violations.map(({ id }) => id)).to.deep.equal([]);
    await click(headerOf(summary, "Measure"));
    await click(find(summary, "input"));
    await type("f");
    await provider.settled();
    expect(columnOf(summary, 1)).to.deep.equal(["failing", "fine", "free"]);
    expect(provider.getView().layouts.summary.sort).to.deep.equal({ column: "name", descending: false });
    const text = await (await summary.export({ includeFilterContext: true })).text();
    expect(text).to.contain("First attempts").and.contain("free,Test,,100,0,,").and.not.contain("tight");
  });

  it("opens a measure by a click or by Enter", async () => {
    const { provider, summary } = await show();
    await click(cellWith(summary, "tight"));
    await press("ArrowDown");
    await press("Enter");
    expect(provider.selectedMeasureKeys.map((key) => key.dataset_id)).to.deep.equal(["tight", "moved"]);
    expect(provider.getView().selectedMeasure.dataset_id).to.equal("moved");
  });

  it("filters the other views to after a shift, and shows it in a chart", async () => {
    const { provider, summary } = await show();
    await click(find(summary, ".shift"));
    await click(find(summary, "[role^=menuitem]", "after the shift"));
    await provider.settled();
    expect((await provider.readUnits(0, 0)).total).to.equal(40);
    await click(find(summary, ".shift"));
    await click(find(summary, "[role^=menuitem]", "over time"));
    await provider.settled();
    expect(find(summary, "measures-chart").options).to.include({
      type: "control",
      stages: "2025-03-02T00:00:00.000Z",
    });
  });

  it("marks a shift by its position where there are no times, and says what else it may be", async () => {
    const entries = { test: fixture.entries.test.map((entry) => ({ ...entry, timestamp: "2025-01-01" })) };
    const { provider, summary } = await show({}, { ...fixture, entries });
    await click(find(summary, ".shift"));
    expect(find(summary, "[role^=menuitem]", "A slow drift")).to.not.equal(undefined);
    await click(find(summary, "[role^=menuitem]", "over time"));
    await provider.settled();
    const { stages } = find(summary, "measures-chart").options;
    const chart = await provider.controlChart({ field: "moved", stages });
    expect(chart.stages.map(({ first }) => first)).to.eql([1, 61]);
    expect(textOf(find(summary, "measures-chart").shadowRoot)).to.include("last stage");
  });

  it("fills in as measures load, and one that fails stops no other", async () => {
    const serve = fixtureFetch(fixture);
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const fetch = async (url, init) => {
      if (String(url).includes("/tight/")) await held;
      return String(url).includes("/fine/") ? new Response("", { status: 404 }) : serve(url, init);
    };
    const showing = show({ fetch });
    await until(() => textOf(document.querySelector("measures-summary")).includes("4 of 5 measures"));
    release();
    const { summary } = await showing;
    expect(columnOf(summary, 1)).to.deep.equal(["failing", "fine", "tight", "moved", "free"]);
    expect(bodyOf(summary)[1]).to.include("Failed to load");
  });

  it("passes over a saved layout that makes no sense", async () => {
    const { provider, summary } = await show();
    const layout = { sort: { column: "histogram" }, attempts: 3, process: "gone", widths: { name: "wide" } };
    provider.setView({ version: 1, layouts: { summary: layout } });
    await provider.settled();
    expect(columnOf(summary, 1)[0]).to.equal("failing");
  });
});
