import { expect } from "chai";
import { strFromU8, unzipSync } from "fflate";
import {
  centerOf,
  click,
  drag,
  find,
  findAll,
  holding,
  hover,
  press,
  recordEvents,
  textOf,
  type,
  until,
} from "../support/mount.js";
import {
  bodyCell,
  bodyLines,
  bottomLines,
  headerLines,
  lowestHeaders,
  mountPivot,
} from "../support/pivot.js";

const measures = [{ item: "torque", localIdentifier: "t", alias: "Torque", format: "0" }];
const pivotWith = (attributes, rest = {}, beside = "") =>
  mountPivot(attributes, { properties: { measures, ...rest }, beside, width: 780 });
const item = (pivot, text) => until(() => find(pivot, "[role^=menuitem]", text));

async function openMenu(pivot, column) {
  await hover(lowestHeaders(pivot)[column]);
  await click(lowestHeaders(pivot)[column].querySelector("button"));
}

describe("measures-pivot aggregations menu", () => {
  it("turns totals and subtotals on and off", async () => {
    const config = { menu: { aggregations: true, aggregationsSubMenu: true } };
    const { pivot, settled } = await pivotWith(`rows="line, place" columns="month"`, { config });
    await openMenu(pivot, 2);
    await click(await item(pivot, "Max"));
    await settled();
    expect(bottomLines(pivot)).to.eql(["Max||70|1500"]);
    for (const level of ["Within line", "All columns"]) {
      await openMenu(pivot, 2);
      await hover(await item(pivot, "Sum"));
      await click(await item(pivot, level));
      await settled();
    }
    expect(bodyLines(pivot).slice(0, 3)).to.eql(["A|S1|10|60|70", "|S2|70|–|70", "|Sum|80|60|140"]);
    await click(bodyCell(pivot, 0, 2));
    await press("ArrowUp");
    await holding("Alt", () => press("ArrowDown"));
    await press("m", "Enter");
    await settled();
    expect(bottomLines(pivot)).to.eql([]);
  });

  it("has no subtotals without its submenu, and nothing with the submenu alone", async () => {
    const { pivot, settled } = await pivotWith(`rows="line, place"`, {
      config: { menu: { aggregations: true } },
    });
    await openMenu(pivot, 2);
    expect((await item(pivot, "Sum")).ariaHasPopup).to.equal(null);
    await press("Escape");
    pivot.config = { menu: { aggregationsSubMenu: true } };
    await settled();
    expect(findAll(pivot, ".head button")).to.eql([]);
  });

  it("offers no rollup under a filter on values", async () => {
    const filters = [window.Measures.newRankingFilter("t", "TOP", 1)];
    const { pivot } = await pivotWith(`rows="line" menu`, { filters });
    await openMenu(pivot, 1);
    expect((await item(pivot, "Rollup")).ariaDisabled).to.equal("true");
  });
});

describe("measures-pivot drilling", () => {
  it("sends the cell and what meets in it, only for drillable items", async () => {
    const { pivot, settled } = await pivotWith(`rows="line" columns="month" totals="sum"`);
    const drills = recordEvents(document, "measures-drill");
    await click(bodyCell(pivot, 1, 2));
    pivot.drillableItems = [{ identifier: "torque" }];
    await settled();
    for (const column of [0, 3, 2]) await click(bodyCell(pivot, 1, column));
    await settled();
    expect(drills).to.have.length(1);
    const { intersection, ...context } = drills[0].drillContext;
    const row = [{ id: "B", name: "B", uri: "B" }, 5, 1500, 1505];
    expect(context).to.eql({ type: "table", element: "cell", rowIndex: 1, columnIndex: 2, row });
    expect(
      intersection.map(({ header }) => (header.attributeHeaderItem ?? header.measureHeaderItem).name),
    ).to.eql(["Torque", "Feb", "B"]);
  });

  it("shows the units behind a cell in the grid, until it is chosen again", async () => {
    const { pivot, provider, settled } = await pivotWith(
      `rows="line" columns="month" drill-to-units`,
      {},
      "<measures-grid></measures-grid>",
    );
    const count = () => textOf(find(provider.querySelector("measures-grid"), "[part=row-count]"));
    await click(bodyCell(pivot, 0, 2));
    await settled();
    expect([count(), ...bodyLines(pivot)]).to.eql(["2 of 6 rows", "A|80|60", "B|5|1500"]);
    await press("Enter");
    await settled();
    expect(count()).to.equal("6 rows");
    pivot.addEventListener("measures-drill", (event) => event.preventDefault());
    await click(bodyCell(pivot, 0, 0));
    await settled();
    expect(count()).to.equal("6 rows");
  });
});

describe("measures-pivot export", () => {
  const filters = [{ negativeAttributeFilter: { displayForm: "line", notIn: ["C"] } }];

  it("writes CSV with its totals, through the export-ready event", async () => {
    const ready = recordEvents(document, "measures-export-ready");
    await pivotWith(`rows="line, place" columns="month" totals="sum" subtotals="max"`);
    const { uri, fileName } = await ready.at(-1).exportFunction({ title: "torque" });
    expect(fileName).to.equal("torque.csv");
    expect((await (await fetch(uri)).text()).trim().split("\r\n")).to.eql([
      ",,month,month,month",
      ",,Jan,Feb,Sum",
      "line,place,Torque,Torque,Torque",
      "A,S1,10,60,70",
      "A,S2,70,,70",
      "A,Max,70,60,",
      "B,S1,5,1500,1505",
      "B,Max,5,1500,",
      "Sum,,85,1560,1645",
    ]);
  });

  it("writes XLSX with merged headers and the filters", async () => {
    const { pivot, provider } = await pivotWith(`rows="line, place" columns="month"`, { filters });
    provider.setFilterBy([{ key: "scrap", operator: "LESS_THAN", value: 9 }]);
    const read = async (options) => {
      const parts = unzipSync(
        new Uint8Array(await (await pivot.export({ format: "xlsx", ...options })).arrayBuffer()),
      );
      return Object.values(parts)
        .map((part) => strFromU8(part))
        .join();
    };
    const merged = await read({ includeFilterContext: true });
    expect(merged.match(/(?<=mergeCell ref=")[^"]+/g)).to.have.members(["C6:D6", "A9:A10"]);
    expect(merged)
      .to.include("All attempts")
      .and.include("All dates")
      .and.include("line: not C")
      .and.match(/scrap: .{1,6} 9/);
    expect(await read({ mergeHeaders: false })).to.not.match(/mergeCell |not C/);
  });
});

describe("measures-pivot field list", () => {
  const zone = (pivot, name) => find(pivot, `[data-zone=${name}]`);
  const chips = (pivot, name) => findAll(zone(pivot, name), ".chip").map(textOf);

  it("moves fields by dragging, and the view keeps the arrangement", async () => {
    const { pivot, provider, settled } = await pivotWith(`editable rows="line, month"`);
    await drag(centerOf(find(pivot, ".chip", "month")), centerOf(zone(pivot, "columns")));
    await settled();
    expect(bodyLines(pivot)).to.eql(["A|80|60", "B|5|1500"]);
    const { left, top } = find(pivot, ".chip", "line").getBoundingClientRect();
    await drag(centerOf(find(pivot, "[role=treeitem]", "place")), [
      Math.round(left + 3),
      Math.round(top + 9),
    ]);
    await settled();
    expect(chips(pivot, "rows")).to.eql(["place", "line"]);
    const view = provider.getView();
    provider.setView({ version: 1 });
    await settled();
    expect(chips(pivot, "rows")).to.eql(["line", "month"]);
    provider.setView(view);
    await settled();
    expect(headerLines(pivot).at(-1)).to.equal("place|line|Torque|Torque");
  });

  it("adds, changes, moves and removes fields by keyboard", async () => {
    const { pivot, settled } = await mountPivot(`editable rows="line" totals="nat"`);
    const choose = async (text) => {
      const entry = await item(pivot, text);
      while (pivot.shadowRoot.activeElement !== entry) await press("ArrowDown");
      await press("Enter");
      await settled();
    };
    find(pivot, "input").focus();
    await type("scrap");
    await press("Enter");
    await choose("Add to Measures");
    expect(bottomLines(pivot)).to.eql(["Rollup (Total)|3.50"]);
    find(pivot, ".chip", "scrap").focus();
    await press("Enter");
    await choose("Max");
    expect(bodyLines(pivot)).to.eql(["A|4.00", "B|6.00"]);
    find(pivot, ".chip", "line").focus();
    await press("Enter");
    await choose("Move to Columns");
    expect(bodyLines(pivot)).to.eql(["4.00|6.00|6.00"]);
    await press("Delete");
    await settled();
    expect(bodyLines(pivot)).to.eql(["6.00"]);
  });

  it("filters by a field dropped on the filters", async () => {
    const { pivot, settled } = await pivotWith(`editable rows="line"`);
    await drag(centerOf(find(pivot, "[role=treeitem]", "month")), centerOf(zone(pivot, "filters")));
    await click(await until(() => find(pivot, "[popover] :is(label, [role=option])", "Feb")));
    await click(find(pivot, "button", "Apply"));
    await settled();
    expect([chips(pivot, "filters"), bodyLines(pivot)]).to.eql([["month: not Feb"], ["A|80", "B|5"]]);
  });
});
