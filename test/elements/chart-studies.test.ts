import { expect } from "chai";
import {
  chipsOf,
  clickAt,
  mountChart,
  part,
  rowsOf,
  shafts,
  textIn,
  textOfPicture,
} from "../support/chart.js";
import { centerOf, click, find, findAll, press, textOf } from "../support/mount.js";

/** Shafts with further columns, each given as a function of the shaft's place from 0. */
function withColumns(diameters, columns) {
  const fixture = shafts(diameters);
  for (const [id, valueOf] of Object.entries(columns)) {
    const type = typeof valueOf(0) === "string" ? "PARAMETRIC_QUALITATIVE" : "PARAMETRIC_QUANTITATIVE";
    fixture.catalog.datasets.push({ id, name: id, process_id: "turning", type });
    fixture.values[id] = diameters.map((_, place) => ({
      process_entry_id: place + 1,
      value: valueOf(place),
    }));
  }
  return fixture;
}

const PANEL = withColumns([6, 12, 7, 13, 8, 14], {
  x: (place) => place % 3,
  y: (place) => Math.floor(place / 3),
  bin: (place) => (place === 4 ? "7" : "1"),
});
const legendOf = (chart) => findAll(chart, "[part=legend] button").map(textOf);

describe("a study", () => {
  it("gives the size of a difference first, and does not call chance no difference", async () => {
    const { provider, chart } = await mountChart(
      `type="compare" field="diameter" view-by="turning.station"`,
      { fixture: PANEL },
    );
    // 6 ± 2.776 √(2/3)
    expect(textIn(chart, "lead")).to.equal(
      "B averages 6 mm more than A (95% interval 3.733 to 8.267). The means differ by more than chance explains.",
    );
    expect(await textOfPicture(chart))
      .to.include("First attempts")
      .and.include("Means (Welch)");
    chart.viewBy = "2025-01-01T04:00";
    await provider.settled();
    expect(textIn(chart, "lead")).to.match(
      /^From 01\/01\/2025, .*, the mean is [\d.]+ mm higher than before .* is not ruled out/,
    );
  });

  it("opens the scatter of a correlation's cell, with the same r", async () => {
    const { provider, chart } = await mountChart(`type="correlation" measures="y, diameter"`, {
      fixture: PANEL,
    });
    await clickAt(centerOf(part(chart, "plot")));
    await provider.settled();
    // 5 / √(1.5 × 58)
    expect(textIn(chart, "facts")).to.match(/^r ?0\.536/);
    expect(legendOf(chart)).to.eql(["Fitted line"]);
  });

  it("refuses a gauge study of parts that were read once", async () => {
    const { chart } = await mountChart(`type="gauge" field="diameter"`, { fixture: PANEL });
    expect(textIn(chart, "state")).to.include("at least two parts");
  });

  it("changes a gauge study's chart by its buttons", async () => {
    const fixture = shafts([7, 7.1, 7.2, 7.1, 12, 12.1, 12.1, 12.2]);
    fixture.entries.turning.forEach((entry, place) => (entry.unique_identifier_id = place < 4 ? 1 : 2));
    const { provider, chart } = await mountChart(`type="gauge" field="diameter" operator="turning.station"`, {
      fixture,
    });
    expect(textIn(chart, "lead")).to.include("tells these parts apart well");
    await click(find(chart, "button", "Interaction"));
    await provider.settled();
    expect(legendOf(chart)).to.eql(["A", "B"]);
  });
});

describe("cells", () => {
  it("of a map are square, are counted by bin, and filter by keyboard and mouse", async () => {
    const { provider, chart } = await mountChart(`type="map"`, { fixture: PANEL });
    expect(legendOf(chart)).to.eql(["1 (5)", "7 (1)"]);
    part(chart, "plot").focus();
    await press("Home");
    const first = centerOf(find(chart, ".marker"));
    const { width, height } = find(chart, ".marker").getBoundingClientRect();
    expect(width).to.be.closeTo(height, 1);
    await press("ArrowRight", "ArrowUp", "Enter");
    expect([await rowsOf(provider), chipsOf(provider)]).to.eql([["S-5"], ["x: 1, y: 1"]]);
    await clickAt(first);
    expect(await rowsOf(provider)).to.eql(["S-1"]);
  });

  it("of a heatmap hold a figure for each pair, and filter by both", async () => {
    const { provider, chart } = await mountChart(
      `type="heatmap" measures="diameter:avg" view-by="turning.station, y"`,
      { fixture: PANEL },
    );
    expect(await textOfPicture(chart))
      .to.include("6.50")
      .and.include("13.50")
      .and.include("First attempts");
    part(chart, "plot").focus();
    await press("Home", "ArrowRight", "ArrowDown", "Enter");
    expect(await rowsOf(provider)).to.eql(["S-4", "S-6"]);
  });

  it("are drawn at once when the type is chosen, and the editor's bar has their fields", async () => {
    const { provider, chart } = await mountChart(`editable type="histogram" field="diameter"`, {
      fixture: PANEL,
    });
    for (const [type, chosen] of [
      ["compare", /By.*Station/],
      ["heatmap", /Rows.*Station.*Columns.*Week/],
      ["map", /bin/],
    ]) {
      chart.edit({ type });
      await provider.settled();
      expect(textIn(chart, "editor")).to.match(chosen);
      expect(part(chart, "plot").hidden).to.equal(false);
    }
  });
});
