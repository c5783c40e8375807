// Expected values are worked out by hand from the six rows of `TESTS`.
import { expect } from "chai";
import { strFromU8, unzipSync } from "fflate";
import { click, find, findAll, press, textOf, until } from "../support/mount.js";
import { bodyCell, bodyLines, bottomLines, headerLines, mountPivot } from "../support/pivot.js";

const mean = { item: "torque", aggregation: "avg", localIdentifier: "mean", alias: "Mean", format: "0.0" };
const scrap = { item: "scrap", localIdentifier: "scrap", alias: "Scrap", format: "0" };
const pivotOf = (attributes, measures = [mean], rest = {}) =>
  mountPivot(attributes, { properties: { measures, ...rest }, width: 780 });
const legend = (pivot) => textOf(find(pivot, "[part=legend]"));
const csvOf = async (pivot) => (await pivot.export({ format: "csv" })).text();

describe("a pivot table's groups", () => {
  it("collapse into the mean of their records, and not of their rows", async () => {
    const { pivot, provider, settled } = await pivotOf(`rows="line, place" collapsible`);
    await click(bodyCell(pivot, 0, 0));
    await settled();
    // (10 + 20 + 40 + 70) / 4. The mean of the two rows would be 46.7.
    expect(bodyLines(pivot)).to.eql(["A|Rollup (Total)|35.0", "B|S1|752.5"]);
    expect(bodyCell(pivot, 0, 0).ariaExpanded).to.equal("false");
    expect(await csvOf(pivot)).to.include("A,Rollup (Total),35");
    expect(provider.getView().version).to.equal(2);
    await press("Enter");
    await settled();
    expect(bodyLines(pivot)).to.eql(["A|S1|23.3", "|S2|70.0", "B|S1|752.5"]);
    provider.undo();
    await settled();
    expect(bodyLines(pivot)).to.have.length(2);
  });

  it("are sorted by their own rollups", async () => {
    const { pivot } = await pivotOf(`rows="line, month" collapsed sort-by="scrap:asc"`, [scrap]);
    expect(bodyLines(pivot)).to.eql(["A|Rollup (Total)|10", "B|Rollup (Total)|11"]);
    const other = await pivotOf(`rows="month, line" collapsed sort-by="mean:desc" measures-in="columns"`);
    expect(bodyLines(other.pivot)).to.eql(["Feb|Rollup (Total)|520.0", "Jan|Rollup (Total)|28.3"]);
  });

  it("keep a row for each measure, and cross the total columns", async () => {
    const attributes = `rows="line, place" columns="month" collapsed measures-in="rows" totals="nat" column-sizing="autoresizeAll"`;
    const { pivot } = await pivotOf(attributes, [mean, scrap]);
    expect(bodyLines(pivot).slice(0, 2)).to.eql(["A|Rollup (Total)|Mean|40.0|30.0|35.0", "||Scrap|5|5|10"]);
  });
});

describe("a pivot table's top rows", () => {
  it("say what is left out, on screen and in a file, and totals cover all", async () => {
    const { pivot } = await pivotOf(`rows="place" bottom="1" rank-by="scrap" totals="nat"`, [mean, scrap]);
    expect(bodyLines(pivot)).to.eql(["S2|70.0|4"]);
    expect(bottomLines(pivot)).to.eql(["Rollup (Total)|274.2|21"]);
    for (const text of [legend(pivot), await csvOf(pivot)])
      expect(text)
        .to.include("the 1 of 2 with the lowest Scrap")
        .and.include("totals and shares include them");
  });

  it("are chosen from the menu, and come in the order of their rank", async () => {
    const { pivot, settled } = await pivotOf(`rows="line" editable`);
    await click(find(pivot, "button", "Display"));
    for (const text of ["Top rows", "Top 3"])
      await click(await until(() => find(pivot, "[role^=menuitem]", text)));
    await settled();
    expect(bodyLines(pivot)).to.eql(["B|752.5", "A|35.0"]);
  });

  it("name a wrong setting", async () => {
    for (const [attribute, name] of [
      [`top="0"`, "top"],
      [`share-of="page"`, "share-of"],
    ]) {
      const { pivot } = await pivotOf(`rows="line" ${attribute}`);
      expect(textOf(find(pivot, "[role=alert]"))).to.include(name);
    }
  });
});

describe("a pivot table's shares", () => {
  const cases = {
    row: ["A|50.0%|50.0%|100.0%", "B|45.5%|54.5%|100.0%"],
    column: ["A|50.0%|45.5%|47.6%", "B|50.0%|54.5%|52.4%"],
    total: ["A|23.8%|23.8%|47.6%", "B|23.8%|28.6%|52.4%"],
  };
  for (const [share, lines] of Object.entries(cases)) {
    it(`are of the ${share}`, async () => {
      const { pivot } = await pivotOf(`rows="line" columns="month" totals="nat" share-of="${share}"`, [
        scrap,
      ]);
      expect(bodyLines(pivot)).to.eql(lines);
      expect(headerLines(pivot).at(-1)).to.include(`Scrap (% of ${share})`);
    });
  }

  it("leave a mean, and a count of what lies in several cells, as they are", async () => {
    const places = { item: "place", aggregation: "count", alias: "Places" };
    const { pivot } = await pivotOf(`rows="line" share-of="total"`, [mean, places]);
    expect(bodyLines(pivot)).to.eql(["A|35.0|2", "B|752.5|1"]);
    expect(legend(pivot)).to.include("not parts of a whole: Mean, Places");
  });
});

describe("a pivot table's colour scale", () => {
  it("spans the cells without their totals, and goes into a workbook", async () => {
    const { pivot } = await pivotOf(`rows="line, place" totals="nat" color-scale`, [scrap]);
    const steps = findAll(pivot, "[role=gridcell].step").map((cell) => /step-(\d)/.exec(cell.className)[1]);
    // 6, 4 and 11, in fifths of the way from 4 to 11.
    expect(steps).to.eql(["1", "0", "4"]);
    expect(legend(pivot)).to.equal("Scrap 4 11");
    const files = unzipSync(new Uint8Array(await (await pivot.export({ format: "xlsx" })).arrayBuffer()));
    expect(strFromU8(files["xl/styles.xml"]).match(/fillId="[3-7]"/g)).to.eql([
      'fillId="4"',
      'fillId="3"',
      'fillId="7"',
    ]);
  });
});
