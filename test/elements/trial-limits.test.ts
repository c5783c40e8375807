import { expect } from "chai";
import { mountChart, TEN, textIn } from "../support/chart.js";
import { centerOf, click, drag, find, findAll, mount, press, textOf, type } from "../support/mount.js";
import { choose, clickOn, fill, serials, textsOf, topPopup } from "../support/panels.js";

// The motors' first runs read 8,500, 10,200, 11,500 and 7,000 against 9,000 to 11,000. Only the second passed.
const page = (attributes = "") =>
  mount(`<measures-provider endpoint="/api" time-zone="UTC" no-cache keys="max-rpm,weight" ${attributes}>
    <measures-filter></measures-filter><measures-grid style="height: 300px"></measures-grid>
    <measures-kpi measure="spin-test.first_pass_yield"></measures-kpi>
  </measures-provider>`);

const banner = (provider) => provider.shadowRoot.querySelector(".trial");
const compared = (root, name) =>
  findAll(root, ".comparison tr")
    .map((row) => [...row.children].map(textOf))
    .find(([heading]) => heading === name)
    .slice(1);

async function fromColumnMenu(provider, column, item) {
  await click(find(find(provider, "[role=columnheader]", column), "button"));
  await click(find(topPopup(), "[role^=menuitem]", item));
  await provider.settled();
}

describe("trial limits", () => {
  it("are typed with their effect in view, hold under a banner and in exports, and are removed", async () => {
    const provider = await page();
    await fromColumnMenu(provider, "Max RPM", "Trial limits…");
    await fill("Lower limit", "12000");
    await provider.settled();
    expect(textOf(topPopup())).to.include("The lower limit is above the upper limit.");
    expect(find(topPopup(), "button", "Apply").disabled).to.equal(true);
    await fill("Lower limit", "8,000");
    await provider.settled();
    expect(compared(topPopup(), "Failures")).to.eql(["3", "2"]);
    expect(compared(topPopup(), "First-pass yield")).to.eql(["25.00%", "50.00%"]);
    expect(provider.limits).to.eql({});

    await press("Enter");
    await provider.settled();
    expect(provider.limits).to.eql({ "max-rpm": { lsl: 8000 } });
    expect(textOf(banner(provider))).to.include("Max RPM: LSL 8,000 rpm");
    expect(textOf(find(provider, "measures-kpi").shadowRoot)).to.match(/50(\.0+)?%.*Trial limits/);
    const { file } = await find(provider, "measures-grid").exporter.build();
    expect(await file.text()).to.include("Trial limits · Max RPM: LSL 8,000 rpm");

    await click(find(banner(provider), "button", "Remove"));
    await provider.settled();
    expect(banner(provider)).to.equal(null);
    expect(textOf(find(provider, "measures-kpi").shadowRoot)).to.match(/25(\.0+)?%/);
  });

  it("give failures to a measure that has no limits, which one click keeps", async () => {
    const provider = await page(`limits='{"weight": {"usl": 900}}'`);
    await click(find(banner(provider), "button", "Weight: USL 900 g"));
    await fill("Upper limit", "910");
    await provider.settled();
    expect(compared(topPopup(), "Failures")).to.eql(["–", "1"]);
    await press("Enter");
    await provider.settled();
    await fromColumnMenu(provider, "Weight", "Only failures");
    expect(await serials(provider)).to.eql(["D-1"]);
  });

  it("say that those of one process leave the measure of all processes as it is", async () => {
    const provider = await mount(
      `<measures-provider no-cache fields='{"identifier": "SN", "process": "Step"}' limits='{"hot.leak": {"usl": 8}}'></measures-provider>`,
      undefined,
      { data: "SN,Step,leak\nA,hot,9\nA,cold,9" },
    );
    expect(textOf(banner(provider))).to.include("USL 8 (only in hot;");
    provider.limits = { leak: { usl: 8 } };
    await provider.settled();
    expect(textOf(banner(provider)))
      .to.include("USL 8")
      .and.not.include("only in");
  });

  it("are dragged on a histogram, or moved by keys", async () => {
    const { provider, chart } = await mountChart(`type="histogram" field="diameter"`, { fixture: TEN });
    const handle = (name) => chart.shadowRoot.querySelector(`[role=slider][aria-label=${name}]`);
    const [[left, y], [right]] = ["LSL", "USL"].map((name) => centerOf(handle(name)));
    await drag([right, y], [Math.round(left + (right - left) * 0.75), y]);
    await provider.settled();
    expect(provider.limits).to.eql({ diameter: { usl: 12.5 } });
    expect(compared(chart, "Failures")).to.eql(["1", "3"]);
    expect(textIn(chart, "legend")).to.include("USL 12.5");
    expect(provider.store.state.viewFilters).to.eql([]);

    await press("ArrowLeft", "Escape", "PageUp", "ArrowRight");
    await provider.settled();
    expect(compared(chart, "Failures")).to.eql(["1", "2"]);
    expect(provider.limits).to.eql({ diameter: { usl: 12.5 } });
    await press("Enter");
    expect(provider.limits).to.eql({ diameter: { usl: 13.6 } });
  });

  it("cannot be dragged on a chart that has limits of its own", async () => {
    const { chart } = await mountChart(`type="histogram" field="diameter" usl="14"`, { fixture: TEN });
    expect(textIn(chart, "legend")).to.include("USL 14");
    expect(findAll(chart, "[role=slider]")).to.eql([]);
  });
});

describe("conditions joined by OR", () => {
  it("are made across measures, share a chip, and are edited from it", async () => {
    const provider = await page();
    await fromColumnMenu(provider, "Max RPM", "Filter…");
    await type("11000");
    await clickOn(topPopup(), "button", "Or");
    await click(find(topPopup(), "[role=menuitem]", "Weight"));
    await type("910");
    await press("Enter");
    await provider.settled();
    expect(textsOf(provider, "[part=chip]")).to.eql(["Max RPM: > 11,000 or Weight: > 910"]);
    expect(await serials(provider)).to.eql(["D-1", "D-2"]);

    await click(find(provider, "button.chip-text"));
    await clickOn(topPopup(), "button", "Remove Max RPM");
    await choose("Condition", "At most");
    await clickOn(topPopup(), "button", "Apply");
    await provider.settled();
    expect(textsOf(provider, "[part=chip]")).to.eql(["Weight ≤ 910"]);
    expect(await serials(provider)).to.eql(["D-2"]);
  });

  it("lose only a column's own alternatives when its filter is cleared", async () => {
    const any = [
      { key: "max-rpm", operator: "FAILED" },
      { key: "weight", operator: "IS_BLANK" },
    ];
    const provider = await page(`filter-by='${JSON.stringify([{ any }])}'`);
    expect(await serials(provider)).to.eql(["D-10", "D-2"]);
    await fromColumnMenu(provider, "Weight", "Clear filter");
    expect(await serials(provider)).to.eql(["D-2"]);
  });
});
