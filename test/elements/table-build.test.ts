import { expect } from "chai";
import { cellAt, mountGrid, numberedUnits, scrollerOf } from "../support/grid.js";
import { find, findAll, mount, recordEvents, textOf, until } from "../support/mount.js";
import { TESTS } from "../support/pivot.js";

/** Runs `work` while Tabulator throws on making the element of that class. */
async function whileBrokenAt(className, work) {
  const { add } = DOMTokenList.prototype;
  const { onerror } = window;
  DOMTokenList.prototype.add = function (...names) {
    if (names.includes(className)) throw new Error("Broken by the page.");
    return add.apply(this, names);
  };
  // Tabulator builds in a timer, where what it throws is uncaught.
  window.onerror = (message, ...rest) => String(message).includes("Broken by") || onerror(message, ...rest);
  try {
    await work();
  } finally {
    DOMTokenList.prototype.add = add;
    window.onerror = onerror;
  }
}

describe("a table that cannot be built", () => {
  for (const [stage, className, cause] of [
    ["constructor", "tabulator-tableholder", "Broken by the page."],
    ["timer", "tabulator-headers", "Tabulator stopped with an error"],
    ["columns", "tabulator-col", "Broken by the page."],
  ]) {
    it(`shows an error and settles when Tabulator fails in its ${stage}, and recovers when put back`, async () => {
      const provider = await mount("<measures-provider></measures-provider>");
      const errors = recordEvents(provider, "measures-error");
      await whileBrokenAt(className, async () => {
        provider.data = TESTS;
        provider.innerHTML = `<measures-grid></measures-grid><measures-pivot rows="line" measures="torque:sum"></measures-pivot>`;
        await provider.settled();
      });
      const views = [...provider.children];
      for (const view of views) {
        const alert = find(view, "[part=state] [role=alert]");
        expect(textOf(alert)).to.contain(`The table could not be built. ${cause}`);
        expect(alert.offsetHeight).to.be.above(0);
        expect(scrollerOf(view)).to.equal(null);
      }
      expect(errors.map(({ code }) => code)).to.deep.equal(["UNKNOWN_ERROR", "UNKNOWN_ERROR"]);

      provider.append(...views);
      await provider.settled();
      for (const view of views) {
        expect(findAll(view, "[role=alert]")).to.have.length(0);
        expect(textOf(cellAt(view, 2, 1))).to.not.equal("");
      }
    });
  }
});

describe("a table that grows on screen", () => {
  it("keeps its place, and shows each cell under its header", async () => {
    const keys = Array.from({ length: 40 }, (_, k) => `m${k}`).join();
    const { provider, grid } = await mountGrid(`keys="${keys}"`, numberedUnits(500, 40), {
      grid: 'style="width:280px;height:240px"',
    });
    const scroller = scrollerOf(grid);
    scroller.scrollTo(700, 3000);
    await until(() => scroller.querySelector(`[aria-rowindex="102"]`));
    await provider.settled();

    Object.assign(grid.style, { width: "1500px", height: "900px" });
    await until(() => cellAt(grid, 125, 1));
    await provider.settled();
    expect([scroller.scrollLeft, scroller.scrollTop]).to.deep.equal([700, 3000]);
    const cells = [...cellAt(grid, 125, 1).parentElement.children].slice(1);
    expect(cells.length).to.be.above(8);
    for (const cell of cells) {
      const column = Number(cell.getAttribute("aria-colindex"));
      const [own, header] = [cell, cellAt(grid, 1, column)].map((one) => one.getBoundingClientRect());
      expect(textOf(cell).replace(/\D/g, "")).to.equal(String(123_000 + column - 2));
      expect([own.left, own.width]).to.deep.equal([header.left, header.width]);
    }
  });
});
