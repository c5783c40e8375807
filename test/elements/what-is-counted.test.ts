import { expect } from "chai";
import { smallFactory } from "../support/fixture.js";
import { click, find, findAll, mount, recordEvents, textOf } from "../support/mount.js";
import { choose, clickOn, serials } from "../support/panels.js";
import { bodyCell, bodyLines } from "../support/pivot.js";
import { pumpLine, times } from "../support/pump-line.js";

const only = (identifier, ...values) => ({
  positiveAttributeFilter: { displayForm: { identifier }, in: values },
});
const dates = (from, to) => ({ absoluteDateFilter: { dataSet: { identifier: "test.timestamp" }, from, to } });

async function page(elements, fixture, attributes = "") {
  const provider = await mount(
    `<measures-provider endpoint="/api" time-zone="UTC" locale="en-US" no-cache ${attributes}>${elements}</measures-provider>`,
    fixture,
  );
  const view = provider.firstElementChild;
  const text = (part) => findAll(view, `[part=${part}]`).map(textOf).join().replace(/\s/g, " ");
  return { provider, view, text };
}

async function filtered(provider, ...filters) {
  provider.setFilters(filters);
  await provider.settled();
}

/** 30 units, each read three times with the same result. Their first readings have a mean of 10 and steps of 2. */
const thrice = () =>
  pumpLine(times(30, (unit) => times(3, () => ({ unit, station: "A", value: unit % 2 ? 9 : 11 }))).flat(), {
    limits: { usl: 16 },
  });
const FIRST_ATTEMPTS_CPK = 6 / (3 * (2 / 1.128));

describe("a KPI's comparison", () => {
  const days = ["2025-03-05", "2025-03-12", "2025-03-13", "2025-03-18", "2025-03-23", "2025-03-25"];
  const line = () => pumpLine(days.map((day, unit) => ({ unit, day, pass: unit !== 1 })));
  const kpi = (measure) => `<measures-kpi measure="${measure}" compare="previous-period"></measures-kpi>`;

  it("is with the week before a chosen week, and shows both", async () => {
    const { provider, view, text } = await page(kpi("test.first_pass_yield"), line());
    await filtered(provider, dates("2025-01-01", "2025-06-30"), only("test.timestamp.week", "2025-W12"));
    expect([view.value, view.secondaryValue, text("change")]).to.deep.equal([1, 0.5, "+50.0 pp"]);
    expect(text("dates")).to.equal("Mar 17 – 23, 2025 against Mar 10 – 16, 2025");
    expect([text("coverage"), text("population")]).to.deep.equal(["", "First attempts"]);
  });

  it("follows a pivot cell's week, and names the cell's other filters", async () => {
    const fixture = line();
    for (const entry of fixture.entries.test) entry.station = "A";
    const pivot = `<measures-pivot rows="test.station" columns="test.timestamp.week" measures="test.count" drill-to-units></measures-pivot>`;
    const { provider, view, text } = await page(kpi("test.first_pass_yield") + pivot, fixture);
    await click(bodyCell(view.nextElementSibling, 0, 2));
    await provider.settled();
    expect([view.value, view.secondaryValue]).to.deep.equal([0.5, 1]);
    expect(text("population")).to.equal("First attempts · test · Count · 2025-W11 · A");
  });

  it("marks a period that the data or another filter covers only partly", async () => {
    const { provider, view, text } = await page(kpi("test.failures"), line());
    await filtered(provider, only("test.timestamp.week", "2025-W11"));
    expect(text("coverage")).to.equal("Partly covered: the data begins on Mar 5, 2025");
    await filtered(provider, dates("2025-03-18", "2025-06-30"), only("test.timestamp.week", "2025-W12"));
    expect(text("coverage")).to.equal("Partly covered: another filter cuts the period short");
    await filtered(provider, dates("2025-03-19", "2025-03-30"));
    expect(text("coverage")).to.equal("Partly covered: the data ends on Mar 25, 2025");
    expect([text("change"), find(view, "[part=change]").className.trim()]).to.deep.equal([
      "−100.0%",
      "badge",
    ]);
  });

  it("is not made for units that were chosen by their time", async () => {
    const { provider, view, text } = await page(kpi("test.first_pass_yield"), line());
    provider.setFilterBy([{ key: "test.timestamp", operator: "GREATER_THAN", value: "2025-03-12" }]);
    await filtered(provider, dates("2025-03-10", "2025-03-16"));
    expect([view.secondaryValue, text("comparison")]).to.deep.equal([
      null,
      "A selection of units has no earlier period",
    ]);
  });
});

describe("a figure that is missing or doubtful", () => {
  it("says why in a KPI, and is not zero where nothing was judged", async () => {
    const { view, text } = await page(`<measures-kpi measure="test.failures"></measures-kpi>`, thrice());
    expect([view.value, text("state")]).to.deep.equal([
      null,
      "No figure: nothing was judged as passed or failed",
    ]);
  });

  it("is warned of in a KPI, with first attempts one click away and a way back", async () => {
    const { provider, view, text } = await page(`<measures-kpi measure="size.cpk"></measures-kpi>`, thrice());
    const withRetests = view.value;
    expect(text("warnings")).to.contain("Retests included");
    await clickOn(view, "button", "Use first attempts");
    await provider.settled();
    expect(view.value).to.be.closeTo(FIRST_ATTEMPTS_CPK, 1e-3);
    expect(text("warnings")).to.not.contain("Retests included");
    expect(text("population")).to.equal("First attempts · All dates");
    await clickOn(view, "button", "Undo");
    await provider.settled();
    expect(view.value).to.equal(withRetests);
  });

  it("leads from a KPI to the units that failed without a value", async () => {
    const runs = [4, 9.9e37, 6].map((value, unit) => ({ unit, value }));
    const { provider, view } = await page(`<measures-kpi measure="size:avg"></measures-kpi>`, pumpLine(runs));
    await clickOn(view, "button", "Show these units");
    await provider.settled();
    expect([view.value, await serials(provider)]).to.deep.equal([5, ["P1"]]);
  });

  it("is marked in its pivot cell, and explained there and in the export", async () => {
    const fixture = thrice();
    fixture.entries.test[0].station = "B";
    const markup = `<measures-pivot rows="test.station" measures="size.cpk" style="width: 700px"></measures-pivot>`;
    const { provider, view } = await page(markup, fixture);
    expect(bodyCell(view, 0, 1).matches(".warned")).to.equal(true);
    expect(bodyCell(view, 0, 1).title).to.contain("Retests included.");
    expect(bodyCell(view, 1, 1).title).to.equal("No figure: there are too few values");
    const csv = await (await view.export({ includeFilterContext: true })).text();
    expect(csv).to.contain("Size · Cpk (A): Retests included.").and.contain("Size · Cpk (B): No figure");
    await clickOn(view, "button", "Use first attempts");
    await provider.settled();
    await clickOn(view, "button", "Show Ppk");
    await provider.settled();
    // 29 first readings are left at A: 15 of 11 and 14 of 9.
    expect(bodyLines(view)[0]).to.equal("A|1.12|1.96");
  });
});

describe("the attempts, dates and filters that a table counts", () => {
  it("are named under a pivot table, for each measure where they differ", async () => {
    const measures = `measures='[{"item": "test.first_pass_yield", "alias": "Yield"}, {"item": "size:avg", "alias": "Mean"}]'`;
    const { provider, text } = await page(`<measures-pivot ${measures}></measures-pivot>`, thrice());
    await filtered(provider, only("test.station", "A"));
    expect(text("population")).to.equal(
      "First attempts: Yield · All attempts: Mean · All dates · test · Station: A",
    );
  });

  it("include a measure's own filters, whose dates replace the provider's", async () => {
    const { provider, view, text } = await page(`<measures-pivot></measures-pivot>`, thrice());
    const filters = [dates("2024-05-01", "2024-05-01")];
    view.measures = [
      { item: "size:avg", alias: "At A", filters: [...filters, only("test.station", "A")] },
      { item: "size:max", filters },
    ];
    await filtered(provider, dates("2025-01-01", "2025-06-30"));
    expect(text("population")).to.equal("All attempts · 05/01/2024 · test · Station: A (in At A)");
  });

  it("are named under the grid and above its export, with every value and the days of a relative date", async () => {
    const { provider, view, text } = await page(
      `<measures-grid></measures-grid>`,
      thrice(),
      `keys="size" runs="any"`,
    );
    await filtered(provider, only("test.station", ..."ABCDE"));
    expect(text("population")).to.equal("Latest attempts · All dates · test · Station: A, B, C +2 (any run)");
    await filtered(provider, only("test.station", ..."ABCDE"), {
      relativeDateFilter: { dataSet: "test.timestamp", granularity: "year", from: -1, to: -1 },
    });
    const lines = (await (await view.export({ includeFilterContext: true })).text())
      .replace(/[\ufeff"]/g, "")
      .split("\r\n");
    expect(lines.slice(0, 3).map((line) => line.replace(/\s/g, " ").replace(/,+$/, ""))).to.deep.equal([
      "Latest attempts",
      `test · Time: last year (Jan 1 – Dec 31, ${new Date().getUTCFullYear() - 1}) (any run)`,
      "test · Station: A, B, C, D, E (any run)",
    ]);
  });

  it("are counted in the pivot's menu as values, and as distinct values under that name", async () => {
    const markup = `<measures-pivot editable measures="size:avg" style="width: 900px"></measures-pivot>`;
    const { provider, view } = await page(
      markup,
      pumpLine([5, 5, 5, 7].map((value, unit) => ({ unit, value }))),
    );
    for (const [name, expected] of [
      ["Count", "4"],
      ["Distinct count", "2"],
      ["Percentile 75", "5.50"],
    ]) {
      await clickOn(view, "[data-zone=measures] .chip", "Size");
      await choose(name);
      await provider.settled();
      expect(bodyLines(view)).to.deep.equal([expected]);
    }
  });
});

describe("runs", () => {
  const motors = (attributes = "") =>
    page(`<measures-filter></measures-filter>`, smallFactory(), `component-id="motor" ${attributes}`);

  it("is said and chosen in a filter's chip, and is saved with the view", async () => {
    const { provider, view, text } = await motors();
    await filtered(provider, only("spin-test.station", "ST-1"));
    expect([text("runs"), await serials(provider)]).to.deep.equal(["latest run", ["M-2", "M-5"]]);
    const changes = recordEvents(provider, "measures-change");
    await clickOn(view, "[part=runs]", "latest run");
    await choose("any run");
    await provider.settled();
    expect([provider.runs, await serials(provider)]).to.deep.equal(["any", ["M-1", "M-2", "M-5"]]);
    expect(changes.map(({ changed }) => changed)).to.deep.equal([["runs"]]);
    const saved = provider.getView();
    provider.runs = "first";
    provider.setView({ ...saved, runs: undefined });
    expect(provider.runs).to.equal("first");
    provider.setView(saved);
    expect(provider.runs).to.equal("any");
  });

  it("is named where it is wrong", async () => {
    const { view } = await motors(`runs="all"`);
    expect(textOf(find(view, "[role=alert]"))).to.match(/^runs: "all" is not a valid choice of runs/);
  });
});
