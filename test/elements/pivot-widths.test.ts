import { expect } from "chai";
import { click, doubleClickAt, drag, holding, press, recordEvents } from "../support/mount.js";
import { edgeOf, lowestHeaders, mountPivot, scroll, scrollerOf, TESTS, widthsOf } from "../support/pivot.js";

const {
  newAttributeColumnLocator,
  newWidthForAllColumnsForMeasure: forMeasure,
  newWidthForAllMeasureColumns: forAll,
  newWidthForAttributeColumn: forAttribute,
  newWidthForSelectedColumns,
} = window.Measures;
const forColumn = (measure, month, width) =>
  newWidthForSelectedColumns(measure, [newAttributeColumnLocator("month", month)], width);
const measures = ["torque", "scrap"].map((item) => ({
  item,
  localIdentifier: item,
  alias: item,
  format: "0",
}));

/** The columns are line, then torque and scrap for January, then for February. */
async function sized(columnSizing, data = TESTS) {
  const table = await mountPivot(`rows="line" columns="month"`, {
    data,
    properties: { measures, config: { columnSizing } },
  });
  const events = recordEvents(table.pivot, "measures-column-resize");
  const gesture = async (key, action) => {
    await (key ? holding(key, action) : action());
    await table.settled();
    return events.at(-1).columnWidths;
  };
  return {
    ...table,
    widths: () => widthsOf(table.pivot),
    dragBy: (column, pixels, key?) => {
      const [x, y] = edgeOf(table.pivot, column);
      return gesture(key, () => drag([x, y], [x + pixels, y]));
    },
    doubleClick: (column, key?) => gesture(key, () => doubleClickAt(edgeOf(table.pivot, column))),
  };
}

const isFitted = (width) => width >= 60 && width < 110;

describe("measures-pivot column widths", () => {
  it("are all 200 px unless set", async () => {
    expect((await sized(undefined)).widths()).to.eql([200, 200, 200, 200, 200]);
    expect((await sized({ defaultWidth: "unset", columnWidths: undefined })).widths()).to.eql([
      200, 200, 200, 200, 200,
    ]);
  });

  it("fit their content up to 500 px, and stay through a sort", async () => {
    const { pivot, widths, settled } = await sized({ defaultWidth: "autoresizeAll" }, [
      ...TESTS,
      { ...TESTS[0], line: "long ".repeat(40) },
    ]);
    const before = widths();
    expect(before[0]).to.equal(500);
    expect(before.slice(1).every(isFitted)).to.be.true;
    await click(lowestHeaders(pivot)[1]);
    await settled();
    expect(widths()).to.eql(before);
    pivot.filters = [{ positiveAttributeFilter: { displayForm: "line", in: ["A"] } }];
    await settled();
    expect(widths().every(isFitted)).to.be.true;
  });

  it("fit all columns, or with viewport only those in view at first", async () => {
    const data = Array.from({ length: 40 }, (_, n) => ({ line: "A", month: `M${n}`, torque: n, scrap: n }));
    for (const [defaultWidth, isLastFitted] of [
      ["autoresizeAll", true],
      ["viewport", false],
    ]) {
      const { pivot, widths } = await sized({ defaultWidth }, data);
      expect(widths().slice(0, 10).every(isFitted)).to.be.true;
      await scroll(pivot, { left: 1e6 });
      expect(isFitted(widths().at(-1))).to.equal(isLastFitted);
    }
  });

  it("follow the definitions by priority, in any order", async () => {
    const columnWidths = [
      forColumn("torque", "Feb", 150),
      forMeasure("torque", 120),
      forAll(90),
      forAttribute("line", 100),
    ];
    expect((await sized({ columnWidths })).widths()).to.eql([100, 120, 90, 150, 90]);
    const widths = (
      await sized({
        defaultWidth: "autoresizeAll",
        columnWidths: [forAll(200), forColumn("scrap", "Jan", "auto")],
      })
    ).widths();
    expect(widths.map(isFitted)).to.eql([true, false, true, false, false]);
  });

  it("take the legacy form, keep within 60 and 2,000 px, and ignore what matches nothing", async () => {
    const locators = [
      { attributeLocatorItem: { attributeIdentifier: "month", element: "Jan" } },
      { measureLocatorItem: { measureIdentifier: "scrap" } },
    ];
    const { pivot, widths, settled } = await sized({
      columnWidths: [
        { attributeColumnWidthItem: { width: 10, attributeIdentifier: "line" } },
        { measureColumnWidthItem: { width: 9000, locators } },
        forAttribute("gone", 70),
        forColumn("torque", "May", 70),
      ],
    });
    expect(widths().slice(0, 3)).to.eql([60, 200, 2000]);
    pivot.config = { columnSizing: { columnWidths: [forColumn("scrap", undefined, 80)] } };
    await settled();
    expect(widths()).to.eql([200, 200, 80, 200, 80]);
  });

  it("grow to fill the table, but for those that are set", async () => {
    const { pivot, widths } = await sized({
      defaultWidth: "autoresizeAll",
      growToFit: true,
      columnWidths: [forAttribute("line", 100)],
    });
    expect(widths()[0]).to.equal(100);
    expect(widths().reduce((sum, width) => sum + width)).to.equal(scrollerOf(pivot).clientWidth);
  });

  it("are dragged one at a time, by measure with Alt, and all at once with Ctrl or Command", async () => {
    const { widths, dragBy } = await sized(undefined);
    expect(await dragBy(0, -190)).to.eql([forAttribute("line", 60)]);
    await dragBy(1, -50);
    expect(await dragBy(2, -40)).to.eql([
      forAttribute("line", 60),
      forColumn("torque", "Jan", 150),
      forColumn("scrap", "Jan", 160),
    ]);
    expect(await dragBy(3, -80, "Alt")).to.eql([
      forAttribute("line", 60),
      forColumn("scrap", "Jan", 160),
      forMeasure("torque", 120),
    ]);
    expect(widths()).to.eql([60, 120, 160, 120, 200]);
    expect(await dragBy(4, -100, "Control")).to.eql([forAttribute("line", 60), forAll(100)]);
    await dragBy(1, 30, "Meta");
    expect(widths()).to.eql([60, 130, 130, 130, 130]);
  });

  it("are fitted by a double click: one, a measure's with Alt, or all with Ctrl", async () => {
    const { widths, doubleClick } = await sized({ columnWidths: [forAll(180), forMeasure("scrap", 170)] });
    expect((await doubleClick(1)).at(-1)).to.eql(forColumn("torque", "Jan", widths()[1]));
    expect(widths().map(isFitted)).to.eql([false, true, false, false, false]);
    expect(await doubleClick(2, "Alt")).to.not.deep.include(forMeasure("scrap", 170));
    expect(widths().map(isFitted)).to.eql([false, true, true, false, true]);
    // Firefox's driver makes two single clicks of a double click with Control. Command means the same.
    const all = navigator.userAgent.includes("Firefox") ? "Meta" : "Control";
    expect(await doubleClick(1, all)).to.not.deep.include(forAll(180));
    expect(widths().map(isFitted)).to.eql([false, true, true, true, true]);
  });

  it("return to automatic on a double click where they were automatic", async () => {
    const { widths, dragBy, doubleClick } = await sized({ defaultWidth: "autoresizeAll" });
    const before = widths();
    await dragBy(1, 100);
    expect(await doubleClick(1)).to.eql([]);
    expect(widths()).to.eql(before);
    await dragBy(1, 100, "Control");
    expect(await doubleClick(1)).to.eql([forAll(before[1] + 100), forColumn("torque", "Jan", "auto")]);
    expect(widths()[1]).to.equal(before[1]);
  });

  it("set by hand outlast sorting and totals, but not other rows, filters or definitions", async () => {
    const { pivot, widths, dragBy, settled } = await sized(undefined);
    const after = async (changes) => (Object.assign(pivot, changes), await settled(), widths()[1]);
    await click(lowestHeaders(pivot)[1]);
    await holding("Shift", () => press("ArrowLeft"));
    expect(await after({ totals: "sum" })).to.equal(190);
    expect(await after({ rows: "place" })).to.equal(200);
    expect(await after({ rows: "line" })).to.equal(200);
    await dragBy(1, -50);
    expect(
      await after({ filters: [{ negativeAttributeFilter: { displayForm: "line", notIn: ["B"] } }] }),
    ).to.equal(200);
    await dragBy(1, -50);
    expect(await after({ columnSizing: { columnWidths: [forAll(111)] } })).to.equal(111);
  });
});
