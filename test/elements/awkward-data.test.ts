// Faults that similar products have had, checked across the elements at once.
import { expect } from "chai";
import { part, tableOf } from "../support/chart.js";
import { bodyOf, cellAt, choose, chooseInColumn, columnOf, headerOf, namesOf } from "../support/grid.js";
import { click, find, findAll, mount, press, textOf, until } from "../support/mount.js";
import { topPopup } from "../support/panels.js";
import { bodyLines, headerLines } from "../support/pivot.js";

/** Mounts a grid, a pivot table and a chart of one figure by one field, on flat rows. */
async function viewsOf(data, by, measure, attributes = "", properties = {}) {
  const provider = await mount(`<measures-provider ${attributes}>
    <measures-grid style="height: 300px"></measures-grid>
    <measures-pivot max-height="200"></measures-pivot>
    <measures-chart type="column"></measures-chart>
  </measures-provider>`);
  const [grid, pivot, chart] = provider.children;
  Object.assign(pivot, { rows: [by], measures: [measure] });
  Object.assign(chart, { viewBy: [by], measures: [measure] });
  Object.assign(provider, properties, { data });
  await provider.settled();
  return { provider, grid, pivot, chart };
}

describe("awkward data", () => {
  it("stays text where a heading or a value is markup", async () => {
    const [heading, value] = ["<i>Line</i>", "<u title=x>A</u>"];
    const data = [value, value, "B"].map((line, index) => ({ [heading]: line, n: index + 2 }));
    const { provider, grid, pivot, chart } = await viewsOf(data, heading, "n:sum");
    provider.append(
      ...["measure-key-selector", "measures-filter", "measures-unit"].map((tag) =>
        document.createElement(tag),
      ),
    );
    await click(cellAt(grid, 2, 2));
    await chooseInColumn(grid, heading, "Group by this");
    provider.setFilterBy([{ key: heading, operator: "EQUALS", value }]);
    await provider.settled();
    part(chart, "plot").focus();
    await press("Home");
    for (const element of [grid, pivot, chart, ...[...provider.children].slice(4)])
      expect(textOf(element), element.localName).to.include(value).and.to.include(heading);
    await chooseInColumn(grid, heading, "Filter…");
    expect(textOf(topPopup())).to.include(heading);
    expect(findAll(provider, "u, i:not(:empty)")).to.eql([]);
  });

  it("fills the columns whose headings have dots", async () => {
    const data = [{ "Item No.": "a.b", "0.5": 3, "x.y": 4 }];
    const { provider, grid, pivot } = await viewsOf(
      data,
      "Item No.",
      "x.y:sum",
      `keys='["Item No.", "0.5", "x.y"]'`,
    );
    expect([namesOf(grid).slice(1), bodyOf(grid)[0].slice(1)]).to.eql([
      ["Item No.", "0.5", "x.y"],
      ["a.b", "3", "4"],
    ]);
    Object.assign(pivot, { rows: ["0.5"], columns: ["Item No."] });
    await provider.settled();
    expect(headerLines(pivot).join()).to.include("a.b");
    expect(bodyLines(pivot)[0]).to.match(/^3\|4(\.00)?$/);
  });

  for (const [locale, order] of [
    ["de", ["Ähre", "Apfel", "Zaun"]],
    ["sv", ["Apfel", "Zaun", "Ähre"]],
  ]) {
    it(`sorts text as the provider's locale does, here ${locale}`, async () => {
      const data = ["Zaun", "Ähre", "Apfel"].map((word) => ({ word, n: 2 }));
      const { grid, pivot } = await viewsOf(
        data,
        "word",
        "n:sum",
        `locale="${locale}" keys="word" sort-by="word"`,
      );
      expect(columnOf(grid, 2)).to.eql(order);
      expect(bodyLines(pivot).map((line) => line.split("|")[0])).to.eql(order);
    });
  }

  for (const zone of ["Pacific/Honolulu", "Pacific/Kiritimati"]) {
    it(`keeps a date on its day in ${zone}: shown, filtered, bucketed and exported`, async () => {
      const data = ["2025-03-01", "2025-03-02"].map((due, index) => ({ due, n: index + 2 }));
      const { provider, grid, pivot } = await viewsOf(
        data,
        "due.date",
        "n:sum",
        `time-zone="${zone}" keys="due, n"`,
      );
      provider.setFilterBy([{ key: "due", operator: "EQUALS", value: "2025-03-01" }]);
      await provider.settled();
      expect(bodyOf(grid).map((row) => row.slice(1))).to.eql([["03/01/2025", "2"]]);
      expect(bodyLines(pivot).join()).to.match(/^2025-03-01\|2(\.00)?$/);
      expect(await (await grid.export({ format: "csv" })).text()).to.include("2025-03-01,2");
    });
  }

  for (const [weekStart, sums] of [
    ["monday", [3, 4]],
    ["sunday", [1, 6]],
  ]) {
    it(`starts the week on ${weekStart} in the table, the chart, the export and a filter`, async () => {
      // A Saturday, a Sunday and a Monday.
      const data = [1, 2, 4].map((n, index) => ({ at: `2025-03-0${index + 1}T12:00:00Z`, n }));
      const attributes = `time-zone="UTC" week-start="${weekStart}" keys="n"`;
      const { provider, grid, pivot, chart } = await viewsOf(data, "at.week", "n:sum", attributes);
      const lastNumbers = (lines) => lines.map((line) => Number(line.split(/[|,]/).at(-1)));
      const exported = (await (await pivot.export({ format: "csv" })).text()).trim().split("\r\n");
      expect(lastNumbers(bodyLines(pivot))).to.eql(sums);
      expect(lastNumbers((await tableOf(chart)).slice(1).map(String))).to.eql(sums);
      expect(lastNumbers(exported.slice(-2))).to.eql(sums);
      part(chart, "plot").focus();
      await press("Home", "Enter");
      await provider.settled();
      expect(columnOf(grid, 2).reduce((sum, n) => sum + Number(n), 0)).to.equal(sums[0]);
    });
  }
});

describe("an awkward place", () => {
  const DATA = [
    { line: "B", n: 2 },
    { line: "A", n: 3 },
  ];

  it("a grid's menu can be used inside the page's modal dialog", async () => {
    const provider = await mount(
      `<dialog style="width: 500px; height: 150px; overflow: hidden">
      <measures-provider><measures-grid no-toolbar style="height: 140px"></measures-grid></measures-provider>
    </dialog>`,
      undefined,
      { data: DATA },
    );
    const grid = provider.firstElementChild;
    provider.parentElement.showModal();
    await until(() => headerOf(grid, "line"));
    await click(find(headerOf(grid, "line"), "button"));
    await choose(grid, "Remove");
    expect([namesOf(grid).includes("line"), provider.parentElement.open]).to.eql([false, true]);
  });

  it("views that were on the page before their provider find it", async () => {
    const host = await mount(`<measures-kpi provider="late" measure="n:sum"></measures-kpi>`);
    const kpi = host.firstElementChild;
    await until(() => textOf(kpi).includes('no <measures-provider> with the id "late"'));
    const provider = Object.assign(document.createElement("measures-provider"), { id: "late", data: DATA });
    await host.appendChild(provider).settled();
    expect(textOf(part(kpi, "value"))).to.match(/^5(\.00)?$/);
  });
});
