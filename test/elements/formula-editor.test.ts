import "axe-core/axe.js";
import { expect } from "chai";
import { smallFactory } from "../support/fixture.js";
import { chooseInColumn, columnOf, headerOf, mountGrid, namesOf } from "../support/grid.js";
import { click, find, findAll, mount, press, textOf, type } from "../support/mount.js";
import { choose, clickOn, fill, focused, popups, serials, textsOf, topPopup } from "../support/panels.js";

const options = () => textsOf(topPopup(), "[role=option] .menu-label");
const result = () => textOf(find(topPopup(), "#formula-result"));

describe("the formula editor", function () {
  this.timeout(60_000);

  it("makes a column from completed names, points at an error, and previews the values", async () => {
    const { provider, grid } = await mountGrid('keys="weight"');
    await clickOn(grid, "button", "Add column");
    await choose("New calculated column");
    await type("Spread");
    await press("Tab");
    await type("spr");
    await press("Enter");
    await type("[rp");
    expect(options()).to.eql(["Max RPM"]);
    expect(focused().getAttribute("aria-activedescendant")).to.equal(find(topPopup(), "[role=option]").id);
    expect((await window.axe.run(provider)).violations.map(({ id }) => id)).to.eql([]);
    await press("Escape");
    expect([options(), textsOf(topPopup(), "mark")]).to.eql([[], ["[rp"]]);
    await press("ArrowDown");
    await clickOn(topPopup(), "[role=option]", "Max RPM");
    await choose(")");
    await fill("Upper limit", "300");
    await provider.settled();
    expect(result()).to.match(
      /One value for each Drone.*change no result or yield.*D-1 400 rpm.*1 value · 1 failed · 2 blank/,
    );
    await press("Enter");
    await provider.settled();
    expect(provider.calculated).to.eql({
      "calc-spread": { formula: "spread([Max RPM])", name: "Spread", usl: 300 },
    });
    expect(columnOf(grid, 3)[0]).to.equal("400");
    provider.setFilterBy([{ key: "calc-spread", operator: "GREATER_THAN", value: 399 }]);
    expect(await serials(provider)).to.eql(["D-1"]);
  });

  it("renames a column in the formulas that use it, and deletes it only once none does", async () => {
    const calculated = { net: { formula: "[Weight] - 900", name: "Net" }, twice: "[Net:max] * 2" };
    const { provider, grid } = await mountGrid(
      `keys="net, twice" sort-by="twice:asc" calculated='${JSON.stringify(calculated)}'`,
    );
    await chooseInColumn(grid, "Net", "Edit formula");
    for (const [name, formula, message] of [
      ["Weight", "1", 'The name "Weight" is taken.'],
      ["Excess", "[Weight] > 1 or [twice] > 1", "circle"],
      ["Excess", "[Weight] > 1", "twice uses this column"],
    ]) {
      await fill("Name", name);
      await fill("Formula", formula);
      await press("Enter");
      await provider.settled();
      expect(textOf(find(topPopup(), "[role=alert]"))).to.contain(message);
    }
    await fill("Formula", "[Weight] - 905");
    await press("Enter");
    await provider.settled();
    expect(provider.calculated.twice.formula).to.equal("[Excess:max] * 2");
    expect(columnOf(grid, 3).slice(0, 2)).to.eql(["0.5", "15.0"]);

    await click(find(headerOf(grid, "Excess"), "button"));
    expect(textOf(find(grid, "[aria-disabled]", "Delete"))).to.contain("Used by twice");
    await press("Escape");
    await chooseInColumn(grid, "twice", "Delete calculated column");
    expect([Object.keys(provider.calculated), provider.sortBy, namesOf(grid)]).to.eql([
      ["net"],
      [],
      ["Serial number", "Excess"],
    ]);
    expect(findAll(provider, "[role=alert]")).to.eql([]);
  });

  it("offers to correct a wrong formula, and chooses the component that pairs every value", async () => {
    const fixture = smallFactory();
    fixture.catalog.processes.push({ id: "incoming", name: "Incoming", component_id: "bearing" });
    fixture.catalog.datasets.push({
      id: "play",
      name: "Play",
      process_id: "incoming",
      type: "PARAMETRIC_QUANTITATIVE",
    });
    fixture.entries.incoming = [{ id: 1, unique_identifier_id: "l-1" }];
    fixture.values.play = [{ process_entry_id: 1, value: 2 }];
    const provider = await mount(
      `<measures-provider endpoint="/api" no-cache calculated='{"ratio": "[Max RPM] / [Pley]"}'><measure-key-selector></measure-key-selector></measures-provider>`,
      fixture,
    );
    expect(textOf(find(provider.shadowRoot, "[role=alert]"))).to.contain(
      '"ratio", at character 13: There is no "Pley"',
    );
    await clickOn(provider, "button", "Correct the formula of ratio");
    await fill("Formula", "[Max RPM] / [Play]");
    await choose("Apply");
    await provider.settled();
    expect([popups(), provider.calculated.ratio.component]).to.eql([[], "motor"]);
    expect((await provider.statistics({ field: "ratio" })).mean).to.equal((9800 + 10200 + 11500) / 2 / 3);
  });
});

describe("a calculated column", () => {
  it("follows a refresh, and shows in a pivot table and a unit's history", async () => {
    const fixture = smallFactory();
    const provider = await mount(
      `<measures-provider endpoint="/api" no-cache calculated='{"top": "max([Max RPM])", "band": "if([Max RPM] > 9000, \\"high\\", \\"low\\")"}'>
        <measures-pivot rows="band" measures="max-rpm:max"></measures-pivot>
        <measures-kpi measure="top:max"></measures-kpi>
        <measures-unit identifier="D-1"></measures-unit>
      </measures-provider>`,
      fixture,
    );
    fixture.values["max-rpm"][2].value = 10_300;
    await provider.refresh();
    expect(textOf(provider.querySelector("measures-pivot"))).to.match(/high 11,500.* low 8,500/);
    expect(textOf(provider.querySelector("measures-kpi"))).to.match(
      /10,300.*top is calculated from latest attempts/,
    );
    expect(textOf(provider.querySelector("measures-unit"))).to.match(/Calculated .* top 10,300/);
  });
});
