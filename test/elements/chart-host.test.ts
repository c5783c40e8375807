import { expect } from "chai";
import { isBlue, mountChart, moveTo, part, pixelsOf, positionsOf, TEN, textIn } from "../support/chart.js";
import { click, find, findAll, recordEvents, until } from "../support/mount.js";

const TYPES = [
  `type="scatter" y="diameter" series="turning.station"`,
  `type="line" y="diameter"`,
  `type="column" measures="diameter:sum" stack-by="turning.station"`,
  `type="bar" measures="diameter:avg" view-by="turning.station"`,
  `type="histogram" field="diameter"`,
  `type="box" field="diameter" view-by="turning.station"`,
  `type="pareto"`,
  `type="control" field="diameter"`,
];
const canvasOf = (chart) => findAll(chart, "canvas")[0];

describe("a chart on a page", () => {
  const MISTAKES = {
    'type="scater"': /"scater" is not a valid type. Did you mean "scatter"\?/,
    'y="max-rmp"': /^y: .*Did you mean "max-rpm"\?/,
    'y="spin-test.station"': /^y: .*needs numbers/,
    'y="max-rpm" x="drone.status" aggregate="men"': /valid aggregate. Did you mean "MIN"\?/,
    'y="max-rpm" filters="[{"': /^filters is not valid JSON/,
    'measures="max-rpm:avg" view-by="spin-test.statoin"': /^view-by: .*Did you mean "spin-test.station"\?/,
    'measures="max-rpm:min, max-rpm:max" stack-by="spin-test.station"': /^stack-by: only one measure/,
    'type="column" x="drone.status" y="weight"': /takes measures and view-by/,
    'type="histogram" field="max-rpm" lsl="low"': /^lsl takes a number, not "low"/,
    'type="control" field="max-rpm" subgroup-size="-2"': /^subgroup-size takes a whole number/,
    'type="control" field="max-rpm" chart="xbar"': /valid chart. Did you mean "xbar-r"\?/,
  };
  for (const [attributes, message] of Object.entries(MISTAKES)) {
    it(`names the mistake in ${attributes}`, async () => {
      const { chart } = await mountChart(attributes);
      expect(textIn(chart, "state")).to.match(message);
    });
  }

  it("waits for a measure, and has an empty state", async () => {
    const { provider, chart } = await mountChart("");
    expect(textIn(chart, "state")).to.equal("Choose a measure to chart");
    provider.handleAddSelectedKey("weight");
    await provider.settled();
    expect(textIn(chart, "heading")).to.equal("Weight");
    provider.setFilterBy([{ key: "weight", operator: "LESS_THAN", value: 0 }]);
    await provider.settled();
    expect([textIn(chart, "state"), find(chart, "canvas")]).to.eql(["No data", undefined]);
  });

  it("paints once it gains a size, and follows a flex parent both ways without growing", async () => {
    const { provider, chart } = await mountChart(`y="diameter" hidden`, { fixture: TEN });
    provider.style.cssText = "display: flex; width: 600px; height: 300px";
    chart.style.cssText = "flex: 1; height: 100%";
    chart.hidden = false;
    for (const width of [600, 360, 900]) {
      provider.style.width = `${width}px`;
      await until(() => canvasOf(chart).width === Math.floor((width - 26) * devicePixelRatio));
      expect([chart.offsetWidth, chart.offsetHeight]).to.eql([width, 300]);
      expect(pixelsOf(chart, isBlue)).not.to.be.empty;
    }
  });

  it("works again after it is moved", async () => {
    const { provider, chart } = await mountChart(`y="diameter"`, { fixture: TEN });
    provider.append(chart);
    await provider.settled();
    await moveTo((await positionsOf(chart, 2))[1]);
    expect(textIn(chart, "tooltip")).to.match(/^S-2 /);
  });

  it("repaints for a new colour scheme or colour, unasked", async () => {
    const { provider, chart } = await mountChart(TYPES[3], { fixture: TEN });
    provider.style.colorScheme = "dark";
    await until(() => pixelsOf(chart, isBlue).length === 0);
    provider.style.setProperty("--measures-series-1", "lime");
    await until(() => pixelsOf(chart, (red, green) => green > 250 && red < 5).length > 1000);
  });

  it("asks for no animation frames", async () => {
    const { provider, chart } = await mountChart(`y="diameter"`, { fixture: TEN });
    const [position] = await positionsOf(chart, 1);
    const { requestAnimationFrame } = window;
    let frames = 0;
    window.requestAnimationFrame = () => ++frames;
    try {
      chart.type = "line";
      await provider.settled();
      await moveTo(position);
    } finally {
      window.requestAnimationFrame = requestAnimationFrame;
    }
    expect(textIn(chart, "tooltip")).to.match(/^S-1 /);
    expect(frames).to.equal(0);
  });

  it("exports a PNG on its own background, by method, event and button", async () => {
    const { provider, chart } = await mountChart(TYPES[3], { fixture: TEN });
    const ready = recordEvents(provider, "measures-export-ready");
    chart.type = "column";
    const picture = await createImageBitmap(await chart.toPng());
    const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    context.drawImage(picture, 0, 0);
    const pixel = (x, y) => [...context.getImageData(x * picture.width, y * picture.height, 1, 1).data];
    expect(pixel(0, 0)).to.eql([255, 255, 255, 255]);
    expect(isBlue(...pixel(0.3, 0.6))).to.be.true;

    const { objectUrl, fileName } = await ready.at(-1).exportFunction({ title: "Lathes" });
    expect([fileName, (await (await fetch(objectUrl)).blob()).type]).to.eql(["Lathes.png", "image/png"]);

    chart.heading = "A/B";
    const saved = [];
    HTMLAnchorElement.prototype.click = function () {
      saved.push(this.download);
    };
    try {
      await click(find(chart, "button", "Save as PNG"));
      expect(await until(() => saved[0])).to.equal("A B.png");
    } finally {
      delete HTMLAnchorElement.prototype.click;
    }
  });

  for (const scheme of ["light", "dark"]) {
    it(`fits every type into 360 px and passes axe, in ${scheme}`, async () => {
      await import("axe-core/axe.min.js");
      const beside = TYPES.map((attributes) => `<measures-chart ${attributes}></measures-chart>`).join("");
      const provider = `style="width: 360px; color-scheme: ${scheme}; background: Canvas"`;
      const mounted = await mountChart(`y="diameter"`, { fixture: TEN, provider, beside });
      await click(find(mounted.chart, "button", "Show as table"));
      for (const chart of findAll(mounted.provider, "measures-chart").slice(1)) {
        const frame = part(chart, "frame");
        expect([frame.scrollWidth, frame.scrollHeight], chart.type).to.eql([
          frame.clientWidth,
          frame.clientHeight,
        ]);
        expect(part(chart, "plot").clientHeight, chart.type).to.be.above(150);
        expect(part(chart, "plot").getAttribute("aria-label")).to.contain(textIn(chart, "heading"));
      }
      const { violations } = await window.axe.run(mounted.provider);
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).to.eql([]);
    });
  }
});
