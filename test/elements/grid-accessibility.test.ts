import "axe-core/axe.js";
import { expect } from "chai";
import { demoFactory } from "../../src/server/demo/index.js";
import { activeCell, cellAt, headerOf, mountGrid, scrollerOf } from "../support/grid.js";
import { click, find, press, textOf } from "../support/mount.js";

const KEYS = "drone.status, max-rpm, flight-test.result, props-torqued, flight-log, battery.identifier";

describe("the grid's accessibility", function () {
  this.timeout(120_000);

  for (const scheme of ["light", "dark"]) {
    it(`passes axe in ${scheme}, grouped and with a cell or a menu open`, async () => {
      const style = `style="color-scheme: ${scheme}; background: Canvas"`;
      const attributes = `${style} keys="${KEYS}" group-by="drone.work_order" sort-by="max-rpm"`;
      const { provider, grid } = await mountGrid(attributes, demoFactory({ drones: 40 }));
      const violations = async () => {
        await provider.settled();
        const { violations } = await window.axe.run(provider);
        return violations.flatMap(({ id, nodes }) =>
          nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
        );
      };
      await click(cellAt(grid, 3, 3));
      expect(await violations()).to.eql([]);
      await press("Enter");
      expect(await violations()).to.eql([]);
      await press("Escape");
      await click(find(headerOf(grid, "Status"), "button"));
      expect(await violations()).to.eql([]);
    });
  }

  it("is one tab stop, whatever links its cells hold", async () => {
    const { provider, grid } = await mountGrid(`keys="motor.identifier"`, undefined, { grid: "no-toolbar" });
    const [before, after] = [document.createElement("input"), document.createElement("input")];
    provider.prepend(before);
    provider.append(after);
    before.focus();
    await press("Tab");
    expect(grid.shadowRoot.activeElement).to.equal(scrollerOf(grid));
    await press("ArrowDown", "ArrowRight");
    expect(textOf(activeCell(grid))).to.equal("M-1 M-2");
    expect(getComputedStyle(activeCell(grid)).outlineStyle).to.equal("solid");
    await press("Tab");
    expect(document.activeElement).to.equal(after);
  });
});
