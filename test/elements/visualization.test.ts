import { expect } from "chai";
import { smallFactory } from "../support/fixture.js";
import { click, find, mount, recordEvents, textOf, until } from "../support/mount.js";

const only = (identifier, ...values) => ({
  positiveAttributeFilter: { displayForm: { identifier }, in: { values } },
});
const measure = {
  localIdentifier: "m",
  definition: { measureDefinition: { item: { identifier: "max-rpm" }, aggregation: "max" } },
};
const station = { localIdentifier: "a", displayForm: { identifier: "spin-test.station" } };

function fixture() {
  const factory = smallFactory();
  factory.catalog.visualizations = [
    {
      id: "sum",
      name: "Passed at ST-1",
      type: "kpi",
      measure: "max-rpm:sum",
      filters: [only("spin-test.station", "ST-1"), only("spin-test.result", "PASS")],
    },
    {
      id: "bars",
      name: "By station",
      type: "column",
      measures: "max-rpm:max",
      "view-by": "spin-test.station",
    },
    {
      id: "table",
      visualizationObject: {
        content: {
          visualizationClass: { uri: "local:table" },
          buckets: [
            { localIdentifier: "measures", items: [{ measure }] },
            {
              localIdentifier: "attribute",
              items: [{ visualizationAttribute: station }],
              totals: [{ type: "sum", measureIdentifier: "m", attributeIdentifier: "a" }],
            },
          ],
        },
      },
    },
    { id: "pie", visualizationUrl: "local:pie" },
  ];
  return factory;
}

async function show(attributes, content = "") {
  const markup = `<measures-provider id="plant" endpoint="/api" locale="en-US" no-cache></measures-provider>
    <measures-visualization provider="plant" ${attributes}>${content}</measures-visualization>`;
  const provider = await mount(markup, fixture());
  const element = provider.nextElementSibling;
  return { provider, element, view: () => element.shadowRoot.querySelector("[part=view]") };
}

describe("measures-visualization", () => {
  it("replaces a saved filter by a given one on the same field, and keeps the others", async () => {
    const { provider, element, view } = await show(`identifier="sum"`);
    expect(textOf(element)).to.equal(
      "Passed at ST-1 10,200.00 rpm All attempts · All dates · Spin test · Station: ST-1 · Spin test · Result: Pass",
    );
    const valueWith = async (filters) => {
      element.filters = filters;
      await provider.settled();
      return view().value;
    };
    expect(await valueWith([only("spin-test.station", "ST-2")])).to.equal(9800);
    expect(await valueWith([only("spin-test.result", "FAIL"), only("drone.work_order", "WO-1")])).to.equal(
      8500,
    );
    expect(await valueWith(undefined)).to.equal(10200);
  });

  it("draws a legacy table from its buckets, totals included, and passes its drills on", async () => {
    const { element } = await show(`identifier="table" drillable-items="max-rpm"`);
    expect(textOf(element)).to.contain("10,200.00").and.contain("21,700.00");
    const drills = recordEvents(element, "measures-drill");
    await click(find(element, ".drillable", "11,500.00"));
    await until(() => drills.length);
    expect(drills[0].filters).to.deep.equal([only("spin-test.station", "ST-2")]);
  });

  it("changes its view with its identifier, and gives the view its height", async () => {
    const { provider, element, view } = await show(`identifier="sum"`);
    element.identifier = "bars";
    element.style.height = "250px";
    await provider.settled();
    expect([view().localName, view().offsetHeight]).to.deep.equal(["measures-chart", 250]);
    expect(textOf(element)).to.contain("By station");
    expect(find(element, "canvas")).to.not.equal(undefined);
  });

  it("shows the view's own empty state until the page fills the slot", async () => {
    const { element } = await show(
      `identifier="sum" filters='${JSON.stringify([only("spin-test.station", "ST-9")])}'`,
    );
    const slot = find(element, ".state").firstElementChild;
    expect(slot.assignedNodes()).to.have.length(0);
    const own = Object.assign(document.createElement("p"), { slot: "empty", textContent: "Nothing" });
    element.append(own);
    await until(() => own.checkVisibility());
  });

  it("names a wrong identifier or type once, and recovers", async () => {
    const { provider, element, view } = await show(`identifier="tabel"`);
    expect(textOf(element)).to.equal(`The catalog has no visualization "tabel". Did you mean "table"?`);
    const errors = recordEvents(element, "measures-error");
    element.identifier = "pie";
    await provider.refresh();
    expect(errors.map(({ code }) => code)).to.deep.equal(["BAD_REQUEST"]);
    expect(textOf(element)).to.contain(`"pie" is not a valid visualization type.`);
    element.identifier = "sum";
    await provider.settled();
    expect(view().value).to.equal(10200);
  });
});
