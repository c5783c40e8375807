import { sendMouse } from "@web/test-runner-commands";
import { expect } from "chai";
import { smallFactory } from "../support/fixture.js";
import {
  bodyOf,
  cellAt,
  choose,
  chooseInColumn,
  columnOf,
  headerOf,
  mountGrid,
  namesOf,
  numberedUnits,
  scrollerOf,
  totalsOf,
} from "../support/grid.js";
import {
  centerOf,
  click,
  doubleClickAt,
  drag,
  find,
  holding,
  press,
  recordEvents,
  textOf,
  type,
  until,
} from "../support/mount.js";

const KEYS = `keys="max-rpm, weight, drone.status"`;

function edgeOf(header): [number, number] {
  const { right, bottom } = header.getBoundingClientRect();
  return [Math.round(right - 4), Math.round(bottom - 8)];
}

describe("the grid's columns", () => {
  it("sort up, down and not at all by a click, with blanks last", async () => {
    const { provider, grid } = await mountGrid(KEYS);
    const steps = [
      ["ascending", "D-2 D-1 D-10"],
      ["descending", "D-1 D-2 D-10"],
      [null, "D-1 D-10 D-2"],
    ];
    for (const step of steps) {
      await click(headerOf(grid, "Weight"));
      await provider.settled();
      expect([headerOf(grid, "Weight").ariaSort, columnOf(grid, 1).join(" ")]).to.eql(step);
    }
  });

  it("sort by several keys with Shift, by keyboard and from the menu", async () => {
    const { provider, grid } = await mountGrid(KEYS);
    await click(headerOf(grid, "Status"));
    await holding("Shift", () => click(headerOf(grid, "Weight")));
    await provider.settled();
    expect(columnOf(grid, 1)).to.eql(["D-2", "D-1", "D-10"]);
    await holding("Shift", () => press("Enter"));
    await provider.settled();
    expect(columnOf(grid, 1)).to.eql(["D-1", "D-2", "D-10"]);
    await chooseInColumn(grid, "Serial number", "Add to the sort", "Sort descending");
    expect(provider.sortBy.map(({ direction }) => direction)).to.eql(["asc", "desc", "desc"]);
    await chooseInColumn(grid, "Serial number", "Sort descending");
    expect(columnOf(grid, 1)).to.eql(["D-10", "D-2", "D-1"]);
  });

  it("are resized by doubleClickAt, drag, by keyboard and to fit, and the view keeps the width", async () => {
    const { provider, grid } = await mountGrid(KEYS);
    const events = recordEvents(provider, "measures-column-resize");
    // A page that stops pointer events must not strand the drag.
    for (const name of ["pointermove", "pointerup", "mousemove", "mouseup"])
      provider.addEventListener(name, (event) => event.stopPropagation(), true);
    const width = cellAt(grid, 2, 3).offsetWidth;
    const [x, y] = edgeOf(headerOf(grid, "Weight"));
    await drag([x, y], [x + 80, y]);
    await provider.settled();
    expect(cellAt(grid, 2, 3).offsetWidth).to.equal(width + 80);
    expect(provider.sortBy).to.eql([]);
    const view = provider.getView();

    await click(cellAt(grid, 2, 3));
    await press("ArrowUp");
    await holding("Shift", () => press("ArrowLeft"));
    expect(events.map((event) => [event.key.dataset_id, event.width])).to.eql([
      ["weight", width + 80],
      ["weight", width + 70],
    ]);
    await doubleClickAt(edgeOf(headerOf(grid, "Weight")));
    await provider.settled();
    expect(cellAt(grid, 2, 3).offsetWidth).to.equal(width);
    provider.setView(view);
    await provider.settled();
    expect(cellAt(grid, 2, 3).offsetWidth).to.equal(width + 80);
    await chooseInColumn(grid, "Weight", "Fit width");
    expect(cellAt(grid, 2, 3).offsetWidth).to.equal(width);
  });

  it("grow for a longer number further down", async () => {
    const fixture = numberedUnits(1000);
    fixture.values.m0[900].value = 123_456_789_012_345;
    const { provider, grid } = await mountGrid(`keys="m0"`, fixture, { grid: `summary="none"` });
    scrollerOf(grid).scrollTop = 895 * 30;
    const number = await until(() => find(grid, ".text", "123,456,789,012,345"));
    await provider.settled();
    const digits = new Range();
    digits.selectNodeContents(number);
    expect(digits.getBoundingClientRect().width).to.be.closeTo(number.getBoundingClientRect().width, 0.5);
  });

  it("move by doubleClickAt, drag, by keyboard and from the menu, but never before the serial number", async () => {
    const { provider, grid } = await mountGrid(KEYS);
    await drag(centerOf(headerOf(grid, "Status")), centerOf(headerOf(grid, "Serial number")));
    await provider.settled();
    expect(namesOf(grid)).to.eql(["Serial number", "Status", "Max RPM", "Weight"]);
    await holding("Control", () => holding("Shift", () => press("ArrowRight")));
    await provider.settled();
    expect(namesOf(grid)).to.eql(["Serial number", "Max RPM", "Status", "Weight"]);
    await chooseInColumn(grid, "Weight", "Move left");
    expect(bodyOf(grid)[0]).to.eql(["D-1", "9,800 10,200", "912.50", "COMPLETE"]);
    expect(provider.sortBy).to.eql([]);
  });

  it("stay in view when pinned, also in a reopened view", async () => {
    const keys = Array.from({ length: 20 }, (_, k) => `m${k}`);
    const first = await mountGrid(`keys="${keys}"`, numberedUnits(5, 20));
    await chooseInColumn(first.grid, "M2", "Pin");
    const view = JSON.stringify(first.provider.getView());
    first.provider.remove();
    const { provider, grid } = await mountGrid("", numberedUnits(5, 20));
    provider.setView(view);
    await provider.settled();
    const { left } = cellAt(grid, 3, 2).getBoundingClientRect();
    scrollerOf(grid).scrollLeft = 5000;
    await until(() => cellAt(grid, 3, 21) && textOf(cellAt(grid, 3, 21)) === "1,019");
    expect([textOf(cellAt(grid, 3, 2)), cellAt(grid, 3, 2).getBoundingClientRect().left]).to.eql([
      "1,002",
      left,
    ]);
  });

  it("ignore a saved layout of the wrong shape", async () => {
    const { provider, grid } = await mountGrid(KEYS);
    const before = bodyOf(grid);
    provider.setView({
      ...provider.getView(),
      layouts: { grid: { widths: 7, pinned: "x", summaries: [], collapsed: null } },
    });
    await provider.settled();
    expect(bodyOf(grid)).to.eql(before);
  });

  it("are aggregated, removed and added from the menus", async () => {
    const { provider, grid } = await mountGrid(KEYS);
    await chooseInColumn(grid, "Max RPM", "Aggregation", "First");
    expect(textOf(cellAt(grid, 2, 2))).to.equal("8,500 10,200");
    await chooseInColumn(grid, "Weight", "Remove");
    expect(namesOf(grid)).to.eql(["Serial number", "Max RPM (First)", "Status"]);
    await click(find(grid, "button", "Add column"));
    await type("weight");
    await click(await until(() => find(grid, "[role=treeitem]", "Weight")));
    await provider.settled();
    expect(textOf(cellAt(grid, 2, 4))).to.equal("912.50");
  });

  it("open the filter, format and time editors, and clear a filter", async () => {
    const { grid } = await mountGrid(`${KEYS} filter-by='[{"key":"max-rpm","operator":"FAILED"}]'`);
    expect(textOf(find(grid, "[part=row-count]"))).to.equal("1 of 3 rows");
    for (const label of ["Filter…", "Format…", "Time operator…"]) {
      await chooseInColumn(grid, "Max RPM", label);
      expect(find(grid, "dialog, [role=dialog]"), label).to.exist;
      await press("Escape");
    }
    await chooseInColumn(grid, "Max RPM", "Clear filter");
    expect(columnOf(grid, 1)).to.have.length(3);
  });

  it("have a menu that opens by right click and Alt+Down, survives a refresh, and closes by Escape", async () => {
    const fixture = smallFactory();
    const { provider, grid } = await mountGrid(KEYS, fixture);
    await sendMouse({ type: "click", button: "right", position: centerOf(headerOf(grid, "Weight")) });
    fixture.values.weight[0] = { process_entry_id: "a1", value: 800.25 };
    await provider.refresh();
    expect(textOf(cellAt(grid, 2, 3))).to.equal("800.25");
    await choose(grid, "Sort ascending");
    expect(columnOf(grid, 1)).to.eql(["D-1", "D-2", "D-10"]);
    grid.focus();
    await holding("Alt", () => press("ArrowDown"));
    expect(find(grid, "[role=menu]")).to.exist;
    await press("Escape");
    expect(find(grid, "[role=menu]")).to.equal(undefined);
    expect(grid.shadowRoot.activeElement).to.equal(scrollerOf(grid));
  });

  it("show a sort by a key that is no column, and let it be removed", async () => {
    const { provider, grid } = await mountGrid(`keys="max-rpm" sort-by="weight"`);
    expect(columnOf(grid, 1)).to.eql(["D-2", "D-1", "D-10"]);
    await click(find(grid, "button", "Stop sorting by Weight"));
    await provider.settled();
    expect(columnOf(grid, 1)).to.eql(["D-1", "D-10", "D-2"]);
  });
});

describe("the grid's groups", () => {
  it("are made from the menu, nest, collapse and are undone", async () => {
    const { provider, grid } = await mountGrid(`keys="drone.status, drone.work_order"`);
    await chooseInColumn(grid, "Status", "Group by this");
    await chooseInColumn(grid, "Work order", "Group by this");
    expect(columnOf(grid, 1)).to.eql([
      "COMPLETE 2",
      "WO-1 1",
      "D-1",
      "WO-2 1",
      "D-2",
      "WIP 1",
      "WO-2 1",
      "D-10",
    ]);
    await click(cellAt(grid, 2, 1));
    await provider.settled();
    expect(columnOf(grid, 1)).to.eql(["COMPLETE 2", "WIP 1", "WO-2 1", "D-10"]);
    expect(cellAt(grid, 2, 1).ariaExpanded).to.equal("false");
    await press("Enter");
    await provider.settled();
    expect(columnOf(grid, 1)).to.have.length(8);
    await click(find(grid, "button", "Collapse all"));
    await provider.settled();
    expect(columnOf(grid, 1)).to.eql(["COMPLETE 2", "WIP 1"]);
    await click(find(grid, "button", "Stop grouping by Drone · Status"));
    await provider.settled();
    expect(columnOf(grid, 1)).to.eql(["WO-1 1", "D-1", "WO-2 2", "D-10", "D-2"]);
  });

  it("give each of the five summaries, per group and for all rows", async () => {
    const { grid } = await mountGrid(`keys="max-rpm" group-by="drone.work_order"`);
    const expected = {
      Count: ["2", "3"],
      Min: ["9,800", "9,800"],
      Max: ["10,200", "11,500"],
      Sum: ["20,000", "31,500"],
      Average: ["10,000.00", "10,500.00"],
    };
    for (const [name, [group, all]] of Object.entries(expected)) {
      await click(cellAt(grid, 7, 2));
      await choose(grid, name);
      expect([textOf(cellAt(grid, 2, 2)), totalsOf(grid)[1]]).to.eql([
        `${name} ${group}`,
        `${name} ${all} 1`,
      ]);
    }
  });

  it("give no sum or mean of values in different units", async () => {
    const fixture = smallFactory();
    Object.assign(fixture.values.weight[0], { unit: "kg" });
    const { grid } = await mountGrid(`keys="weight"`, fixture);
    expect(columnOf(grid, 2)).to.eql(["912.50 kg", "not run", "905.25 g"]);
    expect(totalsOf(grid)[1]).to.equal("");
  });

  it("keep the name of the group in view", async () => {
    const { grid } = await mountGrid(`keys="m0" group-by="unit.work_order"`, numberedUnits(500));
    scrollerOf(grid).scrollTop = 250 * 30;
    await until(() => textOf(headerOf(grid, "Serial number")).includes("WO-2"));
  });

  it("take the page's summary, and name a wrong one", async () => {
    const { provider, grid } = await mountGrid(`keys="weight"`, undefined, { grid: `summary="sum"` });
    expect(totalsOf(grid)[1]).to.equal("Sum 1,817.75");
    grid.setAttribute("summary", "summ");
    await provider.settled();
    expect(textOf(find(grid, "[role=alert]"))).to.equal(`"summ" is not a valid summary. Did you mean "SUM"?`);
  });
});
