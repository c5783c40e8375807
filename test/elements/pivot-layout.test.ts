import { expect } from "chai";
import { click, find, holding, press, recordEvents, textOf } from "../support/mount.js";
import {
  bodyCell,
  bodyLines,
  bottomLines,
  headerLines,
  lowestHeaders,
  mountPivot,
  scroll,
  scrollerOf,
} from "../support/pivot.js";

const { newAttribute, newAttributeLocator, newMeasure, newMeasureSort, newTotal } = window.Measures;
const whole = (reference, alias) => ({ item: reference, alias, format: "0", localIdentifier: alias });
const SUM = [whole("torque:sum", "Sum")];
const BOTH = [...SUM, whole("scrap:max", "Worst")];
const withMeasures = (attributes, measures = SUM, rest = {}) =>
  mountPivot(attributes, { properties: { measures, ...rest } });

describe("measures-pivot layout", () => {
  it("breaks measures into rows and nested columns", async () => {
    const { pivot } = await withMeasures(`rows="place" columns="line, month"`);
    expect(headerLines(pivot)).to.eql(["|line › month", "|A|B", "|Jan|Feb|Jan|Feb", "place|Sum|Sum|Sum|Sum"]);
    expect(bodyLines(pivot)).to.eql(["S1|10|60|5|1500", "S2|70|–|–|–"]);
  });

  it("shows a flat table, and rows, columns or measures alone", async () => {
    const lines = async (attributes, measures) => {
      const { pivot } = await withMeasures(attributes, measures);
      return [...headerLines(pivot), ...bodyLines(pivot)];
    };
    expect(await lines(`rows="line"`, BOTH)).to.eql(["line|Sum|Worst", "A|140|4", "B|1505|6"]);
    expect(await lines(`rows="line"`, [])).to.eql(["line", "A", "B"]);
    expect(await lines(`columns="month"`, [])).to.eql(["month", "Jan|Feb"]);
    expect(await lines("", BOTH)).to.eql(["Sum|Worst", "1645|6"]);
  });

  it("puts measures in rows", async () => {
    const { pivot } = await withMeasures(`rows="line" columns="month" measures-in="rows" totals="sum"`, BOTH);
    expect(headerLines(pivot).at(-1)).to.equal("line|Measure|Jan|Feb|Sum");
    expect(bodyLines(pivot)).to.eql([
      "A|Sum|80|60|140",
      "|Worst|4|3|7",
      "B|Sum|5|1500|1505",
      "|Worst|5|6|11",
    ]);
    expect(bottomLines(pivot)).to.eql(["Sum|Sum|85|1560|1645", "|Worst|9|9|18"]);
  });

  it("takes the factories' objects", async () => {
    const [torque, line, month] = [
      newMeasure("torque", (m) => m.format("0")),
      newAttribute("line"),
      newAttribute("month"),
    ];
    const sortBy = [newMeasureSort(torque, "desc", [newAttributeLocator(month, "Feb")])];
    const properties = {
      rows: [line],
      columns: [month],
      sortBy,
      totals: [newTotal("max", torque, line, "Top")],
    };
    const { pivot } = await withMeasures("", [torque], properties);
    expect([...bodyLines(pivot), ...bottomLines(pivot)]).to.eql(["B|5|1500", "A|80|60", "Top|80|1500"]);
  });

  it("takes the legacy objects", async () => {
    const attribute = (identifier) => ({
      visualizationAttribute: { displayForm: { identifier }, localIdentifier: `${identifier}1` },
    });
    const definition = { measureDefinition: { item: { identifier: "torque" } } };
    const locators = [
      { attributeLocatorItem: { attributeIdentifier: "month1", element: "Jan" } },
      { measureLocatorItem: { measureIdentifier: "m" } },
    ];
    const { pivot } = await withMeasures(
      "",
      [{ measure: { localIdentifier: "m", definition, format: "#,##0" } }],
      {
        rows: [attribute("line")],
        columns: [attribute("month")],
        sortBy: [{ measureSortItem: { direction: "asc", locators } }],
      },
    );
    expect(bodyLines(pivot)).to.eql(["B|5|1,500", "A|80|60"]);
  });

  it("sorts rows and columns by their headers, with the mouse or the keyboard", async () => {
    const { pivot, settled } = await withMeasures(`rows="line" columns="month"`);
    const after = async (action) => (await action, await settled(), bodyLines(pivot));
    expect(await after(click(lowestHeaders(pivot)[2]))).to.eql(["B|5|1500", "A|80|60"]);
    expect(lowestHeaders(pivot)[2].ariaSort).to.equal("descending");
    expect(await after(press("Enter"))).to.eql(["A|80|60", "B|5|1500"]);
    expect(await after(click(find(pivot, ".title .clip")))).to.eql(["A|60|80", "B|1500|5"]);
    await after(click(lowestHeaders(pivot)[0]));
    expect(await after(click(lowestHeaders(pivot)[0]))).to.eql(["B|1500|5", "A|60|80"]);
    pivot.sortBy = "line:asc";
    expect(await after(null)).to.eql(["A|80|60", "B|5|1500"]);
  });

  it("groups rows only while sorted by the first of several attributes", async () => {
    const { pivot, settled } = await withMeasures(`rows="line, place" subtotals="sum"`);
    const after = async (action) => (await action, await settled(), bodyLines(pivot));
    expect(bodyLines(pivot)).to.eql(["A|S1|70", "|S2|70", "|Sum|140", "B|S1|1505", "|Sum|1505"]);
    const second = holding("Shift", () => click(lowestHeaders(pivot)[2]));
    expect(await after(second)).to.eql(["A|S1|70", "|S2|70", "|Sum|140", "B|S1|1505", "|Sum|1505"]);
    expect(await after(click(lowestHeaders(pivot)[2]))).to.eql(["A|S1|70", "A|S2|70", "B|S1|1505"]);
    Object.assign(pivot, { sortBy: "line:desc", subtotals: "" });
    expect(await after(null)).to.eql(["B|S1|1505", "A|S1|70", "|S2|70"]);
    pivot.config = { groupRows: false };
    expect(await after(null)).to.eql(["B|S1|1505", "A|S1|70", "A|S2|70"]);
    Object.assign(pivot, { config: undefined, groupRows: false });
    expect((await after(null))[2]).to.equal("A|S2|70");
  });

  it("keeps a long group's name, and the grand total, in view", async () => {
    const data = Array.from({ length: 300 }, (_, n) => ({
      line: n < 200 ? "A" : "B",
      place: `S${n}`,
      torque: 1,
    }));
    const { pivot } = await mountPivot(`rows="line, place" totals="sum"`, {
      data,
      properties: { measures: SUM },
    });
    await scroll(pivot, { top: 100 * 30 });
    expect(bodyLines(pivot).filter((line) => !line.startsWith("|"))).to.eql(["A|S100|1"]);
    expect(bottomLines(pivot)).to.eql(["Sum||300"]);
    expect(find(pivot, ".foot").getBoundingClientRect().bottom).to.be.closeTo(
      scrollerOf(pivot).getBoundingClientRect().bottom,
      20,
    );
  });

  it("totals both axes, from the cells or from the records", async () => {
    const measures = [{ item: "torque:avg", alias: "Mean", format: "0.0" }];
    const { pivot } = await withMeasures(`rows="line" columns="month" totals="nat, avg"`, measures);
    expect(headerLines(pivot)[1]).to.equal("|Jan|Feb|Avg|Rollup (Total)");
    expect(bodyLines(pivot)).to.eql(["A|40.0|30.0|35.0|35.0", "B|5.0|1500.0|752.5|752.5"]);
    expect(bottomLines(pivot)).to.eql(["Avg|22.5|765.0|393.8|–", "Rollup (Total)|28.3|520.0|–|274.2"]);
  });

  it("fills its container with the total at the bottom, or with maxHeight leaves no gap", async () => {
    const gap = (pivot) =>
      find(pivot, ".foot").getBoundingClientRect().top - bodyCell(pivot, 1, 0).getBoundingClientRect().bottom;
    const { pivot, settled } = await withMeasures(`rows="line" totals="sum"`);
    expect(gap(pivot)).to.be.above(300);
    pivot.config = { maxHeight: 400 };
    await settled();
    expect(gap(pivot)).to.be.within(0, 2);
    pivot.maxHeight = "100";
    await settled();
    expect(scrollerOf(pivot).offsetHeight).to.equal(100);
  });

  it("applies a format's colours and the separators, and shows markup as text", async () => {
    const { pivot } = await mountPivot(`rows="line" separators='{"thousand": " ", "decimal": ","}'`, {
      data: [{ line: "<b>A</b>", torque: 1234.5 }],
      properties: {
        measures: [{ item: "torque", alias: "<i>", format: "[red][backgroundColor=00FF00]#,##0.00" }],
      },
    });
    expect([...headerLines(pivot), ...bodyLines(pivot)]).to.eql(["line|<i>", "<b>A</b>|1 234,50"]);
    expect(getComputedStyle(bodyCell(pivot, 0, 1))).to.include({
      color: "rgb(255, 0, 0)",
      backgroundColor: "rgb(0, 255, 0)",
    });
  });

  it("counts no subtotal or total as a row", async () => {
    const { pivot } = await mountPivot(
      `measures="torque" rows="line, place" subtotals="sum, max" totals="sum" exportable`,
    );
    expect(bodyLines(pivot)).to.have.length(3 + 2 * 2);
    expect(textOf(find(pivot, "[part=footer]"))).to.match(/\b3 rows/);
  });

  it("darkens a pale fill and lightens its text on a dark page only", async () => {
    const measures = [{ item: "torque", format: "[color=A11D18][backgroundColor=FDE7E5]0" }];
    const { pivot } = await mountPivot(`rows="line"`, { properties: { measures } });
    const colors = () => {
      const { color, backgroundColor } = getComputedStyle(bodyCell(pivot, 0, 1));
      return [color, backgroundColor].map((text) => text.match(/\d+/g).map(Number));
    };
    expect(colors().flat()).to.eql([0xa1, 0x1d, 0x18, 0xfd, 0xe7, 0xe5]);
    pivot.style.colorScheme = "dark";
    const [text, fill] = colors();
    expect(Math.min(...text)).to.be.above(130);
    expect(Math.max(...fill)).to.be.below(70);
    for (const [red, green] of [text, fill]) expect(red - green).to.be.above(25);
  });

  it("reaches the last of 100,000 rows and of 2,000 columns with few cells drawn", async () => {
    const data = Array.from({ length: 100_000 }, (_, n) => ({
      part: `P${n}`,
      slot: `C${n % 2000}`,
      torque: n,
    }));
    const { pivot, settled } = await mountPivot(`rows="part"`, { data, properties: { measures: SUM } });
    await click(bodyCell(pivot, 0, 0));
    await holding("Control", () => press("End"));
    await settled();
    expect(bodyLines(pivot).at(-1)).to.equal("P99999|99999");
    expect(bodyLines(pivot).length).to.be.below(30);
    Object.assign(pivot, { rows: "", columns: "slot" });
    await settled();
    await scroll(pivot, { left: 1e9 });
    expect(headerLines(pivot)[1]).to.match(/\|C1999$/);
    expect(bodyLines(pivot)[0]).to.match(new RegExp(`\\|${50 * 1999 + 2000 * ((49 * 50) / 2)}$`));
    expect(lowestHeaders(pivot).length).to.be.below(12);
  });

  it("names a wrong attribute, and sends loading, error and export-ready events", async () => {
    const { pivot, settled } = await withMeasures(`rows="line"`);
    const [loading, errors, exports] = ["loading", "error", "export-ready"].map((name) =>
      recordEvents(pivot, `measures-${name}`),
    );
    pivot.rows = "plase";
    await settled();
    expect(textOf(pivot)).to.include(`rows: There is no field "plase". Did you mean "place"?`);
    pivot.rows = "place";
    await settled();
    expect(loading).to.eql([{ isLoading: true }, { isLoading: false }]);
    expect([errors.map(({ code }) => code), exports.length]).to.eql([["NOT_FOUND"], 1]);
  });

  it("obeys its own filters, and shows the page's slots", async () => {
    const only = (value) => [
      { positiveAttributeFilter: { displayForm: { identifier: "month" }, in: [value] } },
    ];
    const { pivot, settled } = await withMeasures(`rows="line"`, SUM, { filters: only("Jan") });
    expect(bodyLines(pivot)).to.eql(["A|80", "B|5"]);
    pivot.innerHTML = `<p slot="empty">Nothing yet</p><p slot="error">Oh</p>`;
    pivot.filters = only("May");
    await settled();
    expect([...pivot.children].map((child) => child.checkVisibility())).to.eql([true, false]);
  });
});
