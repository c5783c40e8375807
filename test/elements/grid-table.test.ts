import { expect } from "chai";
import { fixtureFetch, smallFactory } from "../support/fixture.js";
import {
  activeCell,
  bodyOf,
  cellAt,
  columnOf,
  headerOf,
  mountGrid,
  numberedUnits,
  scrollerOf,
  totalsOf,
} from "../support/grid.js";
import {
  centerOf,
  click,
  drag,
  find,
  findAll,
  holding,
  mount,
  press,
  recordEvents,
  textOf,
  type,
  until,
} from "../support/mount.js";

const shows = (grid, row, column, text) =>
  until(() => cellAt(grid, row, column) && textOf(cellAt(grid, row, column)) === text);

/** Whether a click in a cell's middle would reach it. */
const isInView = (grid, cell) => cell.contains(grid.shadowRoot.elementFromPoint(...centerOf(cell)));

/** Copies the selection and pastes it into a field, as a user would. */
async function copyAndPaste(provider) {
  await holding("Control", () => press("c"));
  await provider.settled();
  const field = provider.appendChild(document.createElement("textarea"));
  let html;
  field.addEventListener("paste", (event) => (html = event.clipboardData.getData("text/html")));
  field.focus();
  await holding("Control", () => press("v"));
  field.remove();
  return { text: field.value, html };
}

describe("the grid's window", () => {
  it("reaches the last of a million rows by scrollbar and keyboard, with few of them drawn", async function () {
    this.timeout(240_000);
    const { provider, grid } = await mountGrid("", numberedUnits(1_000_000, 0, 0));
    const scroller = scrollerOf(grid);
    expect(scroller.ariaRowCount).to.equal("1000001");
    scroller.scrollTop = scroller.scrollHeight;
    await shows(grid, 1_000_001, 1, "SN-999999");
    expect(isInView(grid, cellAt(grid, 1_000_001, 1))).to.equal(true);
    expect(bodyOf(grid).length).to.be.below(30);

    await click(cellAt(grid, 1_000_001, 1));
    await press(...Array(20).fill("ArrowUp"));
    await provider.settled();
    expect(textOf(activeCell(grid))).to.equal("SN-999979");
    expect(isInView(grid, activeCell(grid))).to.equal(true);
    await holding("Control", () => press("Home"));
    await shows(grid, 2, 1, "SN-0");
    await holding("Control", () => press("End"));
    await shows(grid, 1_000_001, 1, "SN-999999");
    await holding("Control", () => press("a", "c"));
    await until(() => textOf(grid).includes("At most 100,000 cells"));
  });

  it("draws only the columns in view, each with its own values", async () => {
    const keys = Array.from({ length: 120 }, (_, k) => `m${k}`);
    const { provider, grid } = await mountGrid(`keys="${keys}"`, numberedUnits(200, 120));
    const scroller = scrollerOf(grid);
    expect(scroller.ariaColCount).to.equal("121");
    for (const [left, top] of [
      [150, 45],
      [6000, 3000],
      [5700, 2900],
      [0, 5000],
    ]) {
      scroller.scrollTo(left, top);
      await new Promise(requestAnimationFrame);
      await provider.settled();
      const rows = [...scroller.querySelectorAll("[role=rowgroup]")[1].children];
      expect(rows[0].children.length).to.be.below(20);
      expect(isInView(grid, cellAt(grid, Math.floor(top / 30) + 5, 1))).to.equal(true);
      rows.forEach((row, index) => {
        const unit = row.ariaRowIndex - 2;
        expect(unit).to.equal(rows[0].ariaRowIndex - 2 + index);
        for (const cell of [...row.children].slice(1)) {
          expect(textOf(cell)).to.equal((unit * 1000 + (cell.ariaColIndex - 2)).toLocaleString("en-US"));
          expect(cell.getBoundingClientRect().left).to.equal(
            cellAt(grid, 1, cell.ariaColIndex).getBoundingClientRect().left,
          );
        }
      });
    }
    await click(cellAt(grid, 172, 1));
    await press("End");
    await provider.settled();
    expect([textOf(activeCell(grid)), totalsOf(grid).at(-1)]).to.eql(["170,119", "Average 99,619.00"]);
  });

  it("keeps its place and selection through a refresh and a move, and starts at the top after a sort", async () => {
    const fixture = numberedUnits(2000);
    const { provider, grid } = await mountGrid(`keys="m0"`, fixture);
    scrollerOf(grid).scrollTop = 30_000;
    await shows(grid, 1005, 1, "SN-1003");
    await click(cellAt(grid, 1005, 2));
    fixture.values.m0[1003].value = 7;
    await provider.refresh();
    expect([scrollerOf(grid).scrollTop, textOf(activeCell(grid))]).to.eql([30_000, "7"]);
    provider.append(grid);
    await provider.settled();
    expect(isInView(grid, cellAt(grid, 1005, 1))).to.equal(true);
    expect(cellAt(grid, 1005, 1).parentElement.ariaSelected).to.equal("true");
    await click(headerOf(grid, "M0"));
    await provider.settled();
    expect([scrollerOf(grid).scrollTop, ...columnOf(grid, 2).slice(0, 3)]).to.eql([0, "0", "7", "1,000"]);
  });

  it("draws itself when a hidden tab is shown, stays small in a flex parent, and resizes without errors", async () => {
    const errors = [];
    const record = (event) => errors.push(event.message);
    addEventListener("error", record);
    const provider = await mount(
      `<measures-provider endpoint="/api" no-cache keys="m0"><div hidden><div style="display:flex;flex-direction:column">
        <measures-grid style="flex:1"></measures-grid></div></div></measures-provider>`,
      numberedUnits(5000),
    );
    const [tab, grid] = [provider.firstElementChild, provider.querySelector("measures-grid")];
    tab.hidden = false;
    await shows(grid, 12, 2, "10,000");
    expect(grid.offsetHeight).to.equal(480);
    scrollerOf(grid).scrollTop = 9000;
    await shows(grid, 305, 1, "SN-303");
    for (const change of [{ display: "none" }, { display: "", width: "360px" }, { width: "200px" }]) {
      Object.assign(tab.style, change);
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    }
    expect(scrollerOf(grid).scrollTop).to.equal(9000);
    tab.firstElementChild.style.height = "850px";
    await shows(grid, 324, 1, "SN-322");
    removeEventListener("error", record);
    expect(errors).to.eql([]);
  });

  it("is as high as its rows up to max-height", async () => {
    const options = { grid: `max-height="300" no-toolbar` };
    const few = await mountGrid(`keys="m0"`, numberedUnits(3), options);
    const many = await mountGrid(`keys="m0"`, numberedUnits(300), options);
    expect([few, many].map(({ grid }) => scrollerOf(grid).offsetHeight)).to.eql([44 + 4 * 30, 300]);
    expect(many.grid.offsetHeight).to.equal(302);
  });

  it("shows the first page of units while the rest downloads", async () => {
    const fixture = numberedUnits(100);
    const serve = fixtureFetch(fixture);
    let finish;
    const rest = new Promise((resolve) => (finish = resolve));
    const fetch = async (url) => {
      const address = String(url.url ?? url);
      if (!address.includes("instances")) return serve(url);
      if (!address.includes("page=2"))
        return Response.json({ items: fixture.instances.unit.slice(0, 40), next: "?page=2" });
      await rest;
      return Response.json({ items: fixture.instances.unit.slice(40) });
    };
    const host = await mount("<div></div>");
    host.innerHTML = `<measures-provider endpoint="/api" no-cache keys="m0"><measures-grid></measures-grid></measures-provider>`;
    const provider = Object.assign(host.firstElementChild, { fetch });
    const grid = provider.firstElementChild;
    await shows(grid, 3, 1, "SN-1");
    expect(textOf(find(grid, "[part=row-count]"))).to.equal("The first 40 rows; more are loading…");
    finish();
    await provider.settled();
    expect([textOf(find(grid, "[part=row-count]")), textOf(cellAt(grid, 3, 2))]).to.eql([
      "100 rows",
      "1,000",
    ]);
  });

  it("keeps its headers when a search leaves no row", async () => {
    const { provider, grid } = await mountGrid(`keys="max-rpm"`);
    await click(find(grid, "input"));
    await type("M-3");
    await provider.settled();
    expect(columnOf(grid, 1)).to.eql(["D-2"]);
    await type("x");
    await provider.settled();
    expect(textOf(find(grid, "[part=state]"))).to.equal("No row matches the filters");
    expect(isInView(grid, headerOf(grid, "Max RPM"))).to.equal(true);
  });
});

describe("selecting in the grid", () => {
  it("selects a row by click or Space, unless the page prevents it", async () => {
    const { provider, grid } = await mountGrid(`keys="max-rpm"`);
    const events = recordEvents(provider, "measures-select");
    const selected = () =>
      findAll(grid, "[role=row][aria-selected=true]").map((row) => textOf(row.firstElementChild));
    await click(cellAt(grid, 2, 2));
    expect(events).to.eql([{ unit: { componentId: "drone", id: "d-1", identifier: "D-1" } }]);
    await press("ArrowDown", " ");
    expect(selected()).to.eql(["D-10"]);
    provider.addEventListener("measures-select", (event) => event.preventDefault());
    await click(cellAt(grid, 4, 1));
    expect(selected()).to.eql(["D-10"]);
  });

  it("copies a dragged range with unrounded numbers", async () => {
    const keys = [{ key: "weight", formatting: { number_format: "0" } }, "max-rpm", "assembly.timestamp"];
    const { provider, grid } = await mountGrid(`keys='${JSON.stringify(keys)}'`);
    await drag(centerOf(cellAt(grid, 2, 1)), centerOf(cellAt(grid, 3, 4)));
    expect(findAll(grid, "[role=gridcell][aria-selected=true]")).to.have.length(8);
    const { text } = await copyAndPaste(provider);
    expect(text).to.equal("D-1\t912.5\t9800; 10200\t2025-01-04 10:00:00\nD-10\t\t\t");
  });

  it("copies text as text, and numbers in the locale's form", async () => {
    const fixture = smallFactory();
    fixture.instances.drone[0].work_order = "=1+1";
    fixture.instances.drone[1].work_order = 'a\t"<b>"';
    fixture.instances.drone[2].work_order = "007";
    fixture.values.weight[0].value = -1.5;
    const { provider, grid } = await mountGrid(`locale="de-DE" keys="drone.work_order, weight"`, fixture);
    await click(cellAt(grid, 2, 2));
    await holding("Shift", () => press("ArrowRight", "ArrowDown", "ArrowDown"));
    const { text, html } = await copyAndPaste(provider);
    expect(text).to.equal(`'=1+1\t-1,5\n"a\t""<b>"""\t\n007\t905,25`);
    const cells = [...new DOMParser().parseFromString(html, "text/html").querySelectorAll("td")];
    expect(cells.filter((cell) => cell.hasAttribute("style")).map((cell) => cell.textContent)).to.eql([
      "'=1+1",
      'a\t"<b>"',
      "007",
    ]);
  });

  it("copies rows that were never drawn, with group headings and totals", async () => {
    const { provider, grid } = await mountGrid(`keys="m0" group-by="unit.work_order"`, numberedUnits(300));
    await click(cellAt(grid, 3, 1));
    await press("ArrowUp");
    await holding("Shift", async () => {
      await holding("Control", () => press("End"));
      await press("ArrowDown");
    });
    const lines = (await copyAndPaste(provider)).text.split("\n");
    expect([lines.length, lines[0], lines[152], lines.at(-1)]).to.eql([
      304,
      "WO-0\t49500",
      "SN-150\t150000",
      "All rows\t149500",
    ]);
  });

  it("exports the filtered, sorted rows in the columns' order", async () => {
    const { provider, grid } = await mountGrid(
      `keys="weight" filter-by='[{"key":"weight","operator":"IS_NOT_BLANK"}]'`,
    );
    const events = recordEvents(provider, "measures-export-ready");
    await click(headerOf(grid, "Weight"));
    await provider.settled();
    const { objectUrl, fileName } = await events[0].exportFunction({ title: "Weights" });
    const lines = (await (await fetch(objectUrl)).text()).trim().split("\r\n");
    expect([fileName, ...lines]).to.eql([
      "Weights.csv",
      "Drone · Serial number,Weight [g]",
      "D-2,905.25",
      "D-1,912.5",
    ]);
  });
});
