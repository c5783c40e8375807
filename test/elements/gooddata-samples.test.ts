// Pages written in the manner of GoodData.UI's guides.
import { expect } from "chai";
import { tableOf } from "../support/chart.js";
import { smallFactory } from "../support/fixture.js";
import { click, find, mount, textOf, until } from "../support/mount.js";
import { choose } from "../support/panels.js";
import { bodyLines, headerLines, mountPivot, widthsOf } from "../support/pivot.js";

const CHART = `<measures-chart measures="max-rpm:avg" view-by="spin-test.station"></measures-chart>`;
const SAVED = `<measures-visualization identifier="rpm"></measures-visualization>`;

function page(markup, factory = smallFactory()) {
  factory.catalog.visualizations = [{ id: "rpm", type: "column", measures: ["max-rpm:avg"] }];
  return mount(`<measures-provider endpoint="/api" no-cache>${markup}</measures-provider>`, factory);
}

describe("the height of a chart", () => {
  for (const [name, box, content, height] of [
    ["fits a low box", "height:300px", CHART, 300],
    ["fills a high box", "height:400px", CHART, 400],
    ["fits a box as a saved view", "height:300px", SAVED, 300],
    ["is the default in a box without one", "", CHART, 360],
    ["is the default as a saved view in such a box", "", SAVED, 360],
    ["is the default in a grid without one", "display:grid", CHART, 360],
    ["is the default in a box that it shares", "height:800px", CHART + CHART, 360],
    ["is the page's own, whatever the box", "height:300px;--measures-chart-height:500px", CHART, 500],
  ])
    it(name, async () => {
      const provider = await page(`<div style="${box}">${content}</div>`);
      const chart = find(provider, "measures-chart");
      expect([chart.offsetHeight, find(chart, "[part=frame]").offsetHeight]).to.eql([height, height]);
      expect(find(chart, "canvas").offsetHeight).to.be.within(height - 100, height);
    });
});

describe("a picker with an identifier", () => {
  for (const [clicks, kept] of [
    [["WIP"], 2],
    [["None", "WIP"], 1],
    [["(blank)"], 2],
  ] as const)
    it(`hands ${clicks.join(", ")} to a callback that reads in and notIn`, async () => {
      const factory = smallFactory();
      factory.instances.drone[0].status = null;
      const provider = await page(
        `<measures-filter identifier="drone.status"></measures-filter>
        <measures-chart measures="drone.count" view-by="drone.status"></measures-chart>`,
        factory,
      );
      const chart = provider.querySelector("measures-chart");
      provider.addEventListener("measures-select", (event) => {
        event.preventDefault();
        const { id, in: ticked, notIn } = event.detail;
        const uris = (ticked ?? notIn).map((element) => `${id}/elements?id=${element}`);
        const displayForm = { uri: id };
        chart.filters = [
          ticked
            ? { positiveAttributeFilter: { displayForm, in: uris } }
            : { negativeAttributeFilter: { displayForm, notIn: uris } },
        ];
      });
      await click(find(provider, "[part=picker]"));
      await until(() => find(provider, "label", "WIP"));
      await choose(...clicks, "Apply");
      await provider.settled();
      const rows = (await tableOf(chart)).slice(1).map(String);
      expect(rows).to.have.length(kept);
      expect(rows.some((row) => row.includes(clicks.at(-1)))).to.equal(kept === 1);
    });
});

describe("a pivot table", () => {
  it("adds up each month of several years, in the calendar's order and the page's language", async () => {
    const data = [
      { at: "2024-10-03", fees: 1 },
      { at: "2025-10-30", fees: 2 },
      { at: "2025-04-01", fees: 4 },
      { at: "2026-01-15", fees: 8 },
    ];
    const { pivot } = await mountPivot(`measures="fees" rows="at.month_in_year" locale="de-DE"`, { data });
    expect(bodyLines(pivot).map((line) => line.replace(",00", ""))).to.eql(["Jan|8", "Apr|4", "Okt|3"]);
  });

  it("takes widths from the older helpers", async () => {
    const { attributeColumnWidthItem, measureColumnWidthItem } = window.Measures;
    const february = { attributeIdentifier: "month", element: "/obj/7/elements?id=Feb" };
    const columnWidths = [
      attributeColumnWidthItem("line", 90),
      measureColumnWidthItem("torque", 130),
      measureColumnWidthItem("torque", 170).attributeLocators(february),
    ];
    const { pivot } = await mountPivot(`measures="torque" rows="line" columns="month"`, {
      properties: { config: { columnSizing: { columnWidths } } },
    });
    expect(widthsOf(pivot)).to.eql([90, 130, 170]);
  });

  it("names unknown entries of its config, and still shows the table", async () => {
    const { pivot } = await mountPivot(
      `measures="scrap" rows="line" config='{"maxHieght": 200, "columnSizing": {"growToFill": true}}'`,
    );
    expect(textOf(pivot)).to.include(`config has no option "maxHieght". Did you mean "maxHeight"?`);
    expect(textOf(pivot)).to.include(`columnSizing has no option "growToFill".`);
    expect([headerLines(pivot).length, bodyLines(pivot).length]).to.eql([1, 2]);
  });
});

describe("a chart's options", () => {
  it("are named while its type does not use them", async () => {
    const provider = await page(
      `<measures-chart measures="max-rpm:avg" lsl="1" bins="2" subgroup-size="5"></measures-chart>`,
    );
    const chart = provider.querySelector("measures-chart");
    expect(textOf(find(chart, "[part=notice]"))).to.equal(
      "This column chart does not use: bins, lsl, subgroup-size.",
    );
    expect(find(chart, "canvas")).to.exist;
    Object.assign(chart, { type: "histogram", field: "max-rpm", measures: [] });
    await provider.settled();
    expect([Boolean(find(chart, "canvas")), Boolean(find(chart, "[part=notice]"))]).to.eql([true, false]);
  });
});
