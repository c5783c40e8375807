import { expect } from "chai";
import {
  chipsOf,
  clickAt,
  isRed,
  mountChart,
  moveTo,
  part,
  pixelsOf,
  positionsOf,
  rowsOf,
  shafts,
  TEN,
  tableOf,
  textIn,
} from "../support/chart.js";
import { drag, find, press, recordEvents, textOf } from "../support/mount.js";

const { newAttribute, newMeasure, HeaderPredicates } = window.Measures;
const BY_STATION = `measures="diameter:sum" view-by="turning.station"`;
const numbersIn = (table) =>
  table.slice(1).map((row) => [row[0], parseFloat(row.at(-1).replaceAll(",", ""))]);

describe("a chart of an execution", () => {
  for (const type of ["column", "bar", "line"]) {
    it(`draws a sorted ${type} chart whose marks filter the other views`, async () => {
      const attributes = `type="${type}" ${BY_STATION} sort-by="diameter:sum:desc"`;
      const { provider, chart } = await mountChart(attributes, { fixture: TEN });
      expect(numbersIn(await tableOf(chart))).to.eql([
        ["B", 56],
        ["A", 50],
      ]);
      const [, second] = await positionsOf(chart, 2);
      await clickAt(second);
      expect(await rowsOf(provider)).to.eql(["S-1", "S-3", "S-5", "S-7", "S-9"]);
      expect(chipsOf(provider)[0]).to.match(/Station: A$/);
      expect(await tableOf(chart)).to.have.length(3);
      await clickAt(second);
      expect(await rowsOf(provider)).to.have.length(10);
    });
  }

  it("stacks bars from zero, each as long as its value", async () => {
    const { chart } = await mountChart(`measures="diameter:sum" stack-by="turning.station"`, {
      fixture: TEN,
    });
    part(chart, "plot").focus();
    const boxes = [];
    for (const key of ["Home", "ArrowDown"]) {
      await press(key);
      boxes.push(find(chart, ".marker").getBoundingClientRect());
    }
    expect(boxes[1].bottom).to.be.closeTo(boxes[0].top, 0.5);
    expect(boxes[1].height / boxes[0].height).to.be.closeTo(56 / 50, 0.01);
    expect(textIn(chart, "legend")).to.equal("A B");
  });

  for (const measure of ["diameter:avg", "diameter:max", "diameter.cpk"]) {
    it(`puts the bars of ${measure} side by side, since they do not add up`, async () => {
      const { chart } = await mountChart(`measures="${measure}" stack-by="turning.station"`, {
        fixture: TEN,
      });
      part(chart, "plot").focus();
      const boxes = [];
      for (const key of ["Home", "ArrowDown"]) {
        await press(key);
        boxes.push(find(chart, ".marker").getBoundingClientRect());
      }
      expect(boxes[1].bottom).to.be.closeTo(boxes[0].bottom, 0.5);
      expect(boxes[1].left).to.be.above(boxes[0].right - 1);
    });
  }

  it("ends the axis of a rate at 0 and at 100%", async () => {
    const attributes = `type="line" measures="diameter.fail_rate" view-by="turning.timestamp.hour"`;
    const { chart } = await mountChart(attributes, { fixture: TEN });
    expect(chart.plot.drawing.scale("y")).to.include({ min: 0, max: 1 });
  });

  it("takes old and new objects, and filters of its own", async () => {
    const { provider, chart } = await mountChart(`type="column"`, { fixture: TEN });
    const notIn = { displayForm: { identifier: "shaft.identifier" }, notIn: ["S-10"], textFilter: true };
    const measureDefinition = { item: { identifier: "diameter" }, aggregation: "max" };
    const dialects = [
      [
        [{ measure: { localIdentifier: "m", definition: { measureDefinition }, alias: "Widest" } }],
        { visualizationAttribute: { localIdentifier: "a", displayForm: { identifier: "turning.station" } } },
      ],
      [
        [newMeasure("diameter", (measure) => measure.aggregation("max").alias("Widest"))],
        [newAttribute("turning.station")],
      ],
    ];
    for (const [measures, viewBy] of dialects) {
      Object.assign(chart, { measures, viewBy, filters: [{ negativeAttributeFilter: notIn }] });
      expect(await rowsOf(provider)).to.have.length(10);
      expect(numbersIn(await tableOf(chart))).to.eql([
        ["A", 14],
        ["B", 13],
      ]);
      expect(textIn(chart, "heading")).to.match(/^Widest by /);
    }
  });

  it("sends a drill for drillable bars only, which the page can keep from filtering", async () => {
    const { provider, chart } = await mountChart(BY_STATION, { fixture: TEN });
    chart.drillableItems = [HeaderPredicates.attributeItemNameMatch("B")];
    const drills = recordEvents(provider, "measures-drill");
    provider.addEventListener("measures-drill", (event) => event.preventDefault());
    const [first, second] = await positionsOf(chart, 2);
    await clickAt(second);
    expect(chipsOf(provider)).to.eql([]);
    await clickAt(first);
    expect(chipsOf(provider)).to.have.length(1);
    expect(drills).to.have.length(1);
    const { intersection, ...context } = drills[0].drillContext;
    expect(context).to.include({ type: "column", element: "bar", x: 1, y: 56 });
    expect(
      intersection.map(
        ({ header }) => header.attributeHeaderItem?.name ?? header.measureHeaderItem.identifier,
      ),
    ).to.eql(["B", "diameter"]);
  });

  it("filters by a brushed run of categories", async () => {
    const { provider, chart } = await mountChart(
      `type="line" measures="diameter:avg" view-by="turning.timestamp.hour"`,
      { fixture: TEN },
    );
    const at = await positionsOf(chart, 4);
    await drag([at[1][0] - 8, at[1][1]], [at[3][0] + 8, at[1][1]]);
    expect(await rowsOf(provider)).to.eql(["S-2", "S-3", "S-4"]);

    // The brush stays on its categories when another filter moves them.
    provider.setFilterBy([{ key: "diameter", operator: "GREATER_THAN", value: 7 }]);
    await provider.settled();
    const [first, second, third] = await positionsOf(chart, 3);
    const { left, right } = find(chart, ".brush").getBoundingClientRect();
    expect(left).to.be.below(first[0]);
    expect(right).to.be.within(second[0], third[0]);
  });
});

describe("a chart of statistics", () => {
  it("shows a histogram's bins and capability, and filters by a bin or a run of bins", async () => {
    const { provider, chart } = await mountChart(`type="histogram" field="diameter" bins="5"`, {
      fixture: TEN,
    });
    expect((await tableOf(chart)).slice(1)).to.eql([
      ["6 – 8 mm", "2", "0"],
      ["8 – 10 mm", "2", "0"],
      ["10 – 12 mm", "2", "0"],
      ["12 – 14 mm", "2", "0"],
      ["14 – 16 mm", "1", "0"],
      ["16 – 18 mm", "1", "1"],
    ]);
    // The mean is 10.6 and s is 3.204. The mean moving range is 10/9, so sigma within is 0.985.
    expect(textIn(chart, "facts")).to.contain("Cp 1.69 Cpk 1.49 Pp 0.52 Ppk 0.46");
    const at = await positionsOf(chart, 4);
    await clickAt(at[1]);
    expect(await rowsOf(provider)).to.eql(["S-3", "S-4"]);
    await drag(at[2], at[3]);
    expect(await rowsOf(provider)).to.eql(["S-5", "S-6", "S-7", "S-8"]);
    expect(chipsOf(provider)).to.eql(["Diameter: 10 – 14 mm"]);
  });

  it("finds the unit behind a histogram's failed first attempt", async () => {
    const { provider, chart } = await mountChart(`type="histogram" field="max-rpm" bins="8"`);
    part(chart, "plot").focus();
    await press("Home");
    while (!textIn(chart, "tooltip").startsWith("8,500")) await press("ArrowRight");
    await press("Enter");
    expect(await rowsOf(provider)).to.eql(["D-1"]);
  });

  it("gives a reason in place of capability figures", async () => {
    const { chart } = await mountChart(`type="histogram" field="diameter"`, { fixture: shafts([7, 7, 7]) });
    expect(textIn(chart, "notes")).to.equal("No capability figures: the values do not vary.");
    expect(textIn(chart, "facts")).not.to.contain("Cpk");
    expect((await tableOf(chart))[1][1]).to.equal("3");
  });

  it("draws a box for each station, and filters by a clicked one", async () => {
    const { provider, chart } = await mountChart(`type="box" field="diameter" view-by="turning.station"`, {
      fixture: TEN,
    });
    const [, second] = await positionsOf(chart, 2);
    await clickAt(second);
    expect(textIn(chart, "tooltip")).to.contain(
      "B Values 5 Failed 1 Upper whisker 16 mm Upper quartile 13.00 mm Median 11.00 mm Lower quartile 9.00 mm Lower whisker 7 mm",
    );
    expect(await rowsOf(provider)).to.eql(["S-2", "S-4", "S-6", "S-8", "S-10"]);
  });

  it("ranks failing measures, and filters to the units that failed one", async () => {
    const { provider, chart } = await mountChart(`type="pareto"`);
    expect((await tableOf(chart)).slice(1)).to.eql([["Max RPM", "3", "5", "100.0%", "100.0%"]]);
    await clickAt((await positionsOf(chart, 1))[0]);
    expect(await rowsOf(provider)).to.eql(["D-1", "D-2"]);
  });

  it("says which rule a control chart's point breaks, and tells its limits from the specification", async () => {
    const attributes = `type="control" field="diameter" limits='{"center": 10, "sigma": 1.5}' rules="1, 3"`;
    const { provider, chart } = await mountChart(attributes, { fixture: TEN });
    const at = await positionsOf(chart, 10);
    await moveTo(at[9]);
    expect(textIn(chart, "tooltip")).to.contain(
      "Value 16 mm UCL 14.50 CL 10.00 LCL 5.50 Rule 1: beyond a control limit Rule 3: 6 in a row rising or falling",
    );
    const heightOf = (value) => at[0][1] + ((at[9][1] - at[0][1]) * (value - 6)) / 10;
    const cover = (value, passes) => {
      const row = pixelsOf(chart, passes).filter(
        ([x, y]) => Math.abs(y - heightOf(value)) < 1.6 && x > at[1][0] && x < at[5][0],
      );
      return new Set(row.map(([x]) => x)).size / (at[5][0] - at[1][0]);
    };
    expect(cover(15, isRed), "a solid red specification limit").to.be.above(0.95);
    expect(
      cover(14.5, (red) => red < 60),
      "a dashed dark control limit",
    ).to.be.within(0.4, 0.75);
    await drag([at[1][0] - 8, at[4][1]], [at[2][0] + 8, at[4][1]]);
    expect(await rowsOf(provider)).to.eql(["S-2", "S-3"]);
  });

  it("shortens the lower panel's title only where it would run into the upper one's", async () => {
    const titles = [];
    for (const height of [170, 400]) {
      const provider = `style="--measures-chart-height: ${height}px"`;
      const fixture = shafts([10, 13.5, 13.9, 10]);
      const { chart } = await mountChart(`type="control" field="diameter"`, { fixture, provider });
      titles.push(chart.plot.drawing.scale("y2").options.title.text);
    }
    expect(titles[0]).to.match(/^Mov.*…$/);
    expect(titles[1]).to.equal("Moving range");
  });

  it("keeps a rule's number clear of the limit line just above its point", async () => {
    const { prototype } = CanvasRenderingContext2D;
    const { fillText } = prototype;
    let noteY;
    prototype.fillText = function (text, x, y) {
      if (text === "5" && this.textAlign === "center") noteY = y;
      fillText.call(this, text, x, y);
    };
    const attributes = `type="control" field="diameter" limits='{"center": 10, "sigma": 1.5}' rules="5"`;
    const { chart } = await mountChart(attributes, { fixture: shafts([10, 13.5, 13.9, 10]) }).finally(
      () => (prototype.fillText = fillText),
    );
    const heightOf = (value) => chart.plot.drawing.scale("y").getPixelForValue(value);
    expect(Math.abs(noteY - heightOf(13.9))).to.be.below(35);
    expect(Math.abs(noteY - heightOf(14.5))).to.be.above(6);
  });

  it("keeps the wide limits of a short last subgroup in view", async () => {
    const fixture = shafts([...Array(6).fill([8, 12, 9, 11, 10, 10]).flat(), 10]);
    const { provider, chart } = await mountChart(`type="control" field="diameter" subgroup-size="18"`, {
      fixture,
    });
    const { panels } = await provider.controlChart({ field: "diameter", subgroupSize: 18 });
    const { min, max } = chart.plot.drawing.scale("y");
    expect(min).to.be.below(panels[0].values[2].lcl);
    expect(max).to.be.above(panels[0].values[2].ucl);
  });

  const KINDS = {
    "xbar-r": ["Mean", "6.50"],
    "xbar-s": ["Mean", "6.50"],
    p: ["Share defective", "0.00%"],
    np: ["Defectives", "0"],
    c: ["Defects", "13"],
    u: ["Defects per unit", "6.5"],
  };
  for (const [kind, [column, first]] of Object.entries(KINDS)) {
    it(`draws a ${kind} chart`, async () => {
      const { chart } = await mountChart(
        `type="control" field="diameter" chart="${kind}" subgroup-size="2"`,
        { fixture: TEN },
      );
      const [headings, row] = await tableOf(chart);
      expect([row[0], row[headings.indexOf(column)]]).to.eql(["Subgroup 1", first]);
      expect(textOf(part(chart, "legend")))
        .to.contain("Control limits")
        .and.not.to.contain("Specification");
    });
  }
});
