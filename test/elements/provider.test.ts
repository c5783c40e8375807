import { expect } from "chai";
import { fixtureFetch, smallFactory } from "../support/fixture.js";
import { click, find, mount, recordEvents, textOf } from "../support/mount.js";

const provider = (attributes = "", content = "") =>
  `<measures-provider endpoint="/api" time-zone="UTC" no-cache ${attributes}>${content}</measures-provider>`;

/** Each row's serial number, then each key's values by member. */
async function table(source) {
  const { uniqueIdentifiersWithMeasures } = await source.readUnits(0, 10);
  return uniqueIdentifiersWithMeasures.map(({ identifier, measures }) => [
    identifier,
    ...measures.map(({ valuesByIdentifier }) =>
      Object.values(valuesByIdentifier)
        .map(({ aggregation }) => aggregation.value)
        .join(" "),
    ),
  ]);
}

const serials = async (source) => (await table(source)).map(([serial]) => serial);

describe("measures-provider", () => {
  it("loads the genealogy before any key, and each resource once", async () => {
    const asked = [];
    const serve = fixtureFetch(smallFactory());
    const fetch = (url) => (asked.push(String(url.url ?? url).replace(/.*\/api\//, "")), serve(url));
    const element = await mount(provider(), undefined, { fetch });
    expect(asked).to.include.members(["components/drone/links", "components/bearing/instances"]);
    asked.length = 0;
    element.handleAddSelectedKey("max-rpm:MIN");
    element.handleAddSelectedKey("max-rpm:MAX");
    element.handleAddSelectedKey("max-rpm:max");
    await element.settled();
    expect(asked).to.have.members(["processes/spin-test/entries", "datasets/max-rpm/values"]);
    expect((await table(element))[0]).to.eql(["D-1", "8500 10200", "9800 10200"]);
    element.handleRemoveSelectedKey(element.selectedMeasureKeys[0]);
    expect((await table(element))[0]).to.eql(["D-1", "9800 10200"]);
  });

  it("gives units with their genealogy, attempts and reasons for blanks", async () => {
    const page = await (await mount(provider(`keys="max-rpm"`))).readUnits(0, 10);
    const [first, bare, second] = page.uniqueIdentifiersWithMeasures;
    expect(page.total).to.equal(3);
    expect(first.genealogy.uniqueIdentifiers.map(({ identifier }) => identifier)).to.eql([
      "M-1",
      "M-2",
      "L-1",
    ]);
    expect(first.genealogy.uniqueIdentifierLinks).to.have.length(4);
    const { values, aggregation } = first.measures[0].valuesByIdentifier["m-1"];
    expect(aggregation).to.eql({ value: "9800", formattedValue: "9,800", tag: "PASS" });
    expect(values.map(({ data, processEntry }) => [data.value, data.is_pass, processEntry.station])).to.eql([
      [8500, false, "ST-1"],
      [9800, true, "ST-2"],
    ]);
    expect(bare.measures[0].blank).to.equal("NO_PART");
    expect(second.measures[0].blanksByIdentifier).to.eql({ "m-4": "NOT_RUN" });
  });

  it("filters and sorts by fields that are not among the keys", async () => {
    const element = await mount(provider(`sort-by="drone.identifier:desc"`));
    expect(await serials(element)).to.eql(["D-10", "D-2", "D-1"]);
    element.setFilterBy([{ key: "weight", operator: "LESS_THAN", value: "910" }]);
    expect(await serials(element)).to.eql(["D-2"]);
  });

  it("reaches up the genealogy from another component", async () => {
    const element = await mount(provider(`component-id="bearing" keys="weight, drone.work_order"`));
    expect(await table(element)).to.eql([["L-1", "912.5 905.25", "WO-1 WO-2"]]);
  });

  it("names a wrong key and shows the rest", async () => {
    const element = await mount(provider(`keys="wieght, max-rpm"`));
    expect(textOf(element)).to.include(`keys: There is no field "wieght". Did you mean "weight"?`);
    expect((await table(element))[0]).to.eql(["D-1", "9800 10200"]);
    await click(find(element, "button", "Dismiss"));
    expect(textOf(element)).to.equal("");
  });

  it("gives no rows under a wrong filter", async () => {
    const element = await mount(provider(`filter-by='[{"key":"weight","operator":"LESS_THEN","value":1}]'`));
    expect(textOf(element)).to.include(`Did you mean "LESS_THAN"?`);
    expect(await element.readUnits().catch((error) => error.code)).to.equal("BAD_REQUEST");
  });

  it("reports dangling links and cycles, and still answers", async () => {
    const fixture = smallFactory();
    fixture.catalog.components[2].children = ["motor"];
    fixture.links.bearing = [{ unique_identifier_id: "l-1", has_child_of_id: "m-1" }];
    fixture.links.drone.push({ unique_identifier_id: "d-10", has_child_of_id: "gone" });
    const element = await mount(provider(`keys="motor.identifier"`), fixture);
    expect(textOf(element)).to.include(`1 of 6 are left out`).and.include("form a cycle");
    expect((await table(element))[2]).to.eql(["D-2", "M-3 M-4 M-1"]);
  });

  it("announces what a method changes, and not what the page sets", async () => {
    const changes = recordEvents(document, "measures-change");
    const element = await mount(provider());
    element.setAttribute("keys", "weight");
    element.setAttribute("time-zone", "Asia/Tokyo");
    await element.settled();
    element.setSortBy(["weight"]);
    await element.settled();
    expect(changes.map(({ changed }) => changed)).to.eql([["sortBy"]]);
  });

  it("takes a property under its attribute's name, as templates set it", async () => {
    const element = await mount(provider());
    Object.assign(element, { "sort-by": [{ key: "weight", direction: "desc" }], "no-cache": false });
    expect([element.sortBy[0].direction, element.noCache]).to.eql(["desc", false]);
    element["no-cache"] = "";
    expect(element.noCache).to.equal(true);
  });

  it("keeps the starting filters when one is added before the catalog is there", async () => {
    const element = await mount(
      `<measures-provider filter-by='[{"key":"weight","operator":"IS_NOT_BLANK"}]'></measures-provider>`,
    );
    element.setFilterBy([
      ...element.filterBy,
      { key: "drone.work_order", operator: "EQUALS", value: "WO-2" },
    ]);
    element.endpoint = "/api";
    expect(await serials(element)).to.eql(["D-2"]);
  });

  it("says when values are in another unit than the catalog's", async () => {
    const fixture = smallFactory();
    for (const value of fixture.values.weight) value.unit = "oz";
    expect(textOf(await mount(provider(`keys="weight"`), fixture))).to.include(
      "are in oz, but the catalog says g",
    );
  });

  it("gives no control limits from a baseline that holds no values, and says so", async () => {
    const chart = await (
      await mount(provider())
    ).controlChart({ field: "max-rpm", baseline: { to: "2024-01-01" } });
    expect(chart.reason).to.equal("EMPTY_BASELINE");
  });

  it("is empty without a source", async () => {
    const element = await mount(`<measures-provider keys="weight"></measures-provider>`);
    expect(textOf(element)).to.equal("");
    expect(await element.readUnits()).to.eql({ total: 0, uniqueIdentifiersWithMeasures: [] });
  });
});

describe("views", () => {
  afterEach(() => localStorage.clear());

  it("carry the state to another provider", async () => {
    const first = await mount(provider(`keys="weight" sort-by="weight" group-by="drone.status"`));
    first.setFilterBy([{ key: "max-rpm", operator: "IS_NOT_BLANK" }]);
    const second = await mount(provider());
    second.setView(JSON.stringify(first.getView()));
    expect(await table(second)).to.eql([
      ["D-2", "905.25"],
      ["D-1", "912.5"],
    ]);
    expect(second.groupBy).to.eql([{ type: "STATUS", component_id: "drone" }]);
  });

  it("open without a measure that is gone, and say so", async () => {
    const element = await mount(provider());
    element.setView({
      version: 1,
      keys: ["torque", "weight"],
      filterBy: [{ key: "torque", operator: "PASSED" }],
    });
    expect((await table(element))[0]).to.eql(["D-1", "912.5"]);
    expect(textOf(element)).to.include(`Left out of the saved view's filter-by: There is no field "torque"`);
    expect(element.getView().keys).to.include("torque");
  });

  it("are remembered under their id, for each cache scope", async () => {
    const first = await mount(provider(`view-id="line-1" keys="max-rpm"`));
    first.handleAddSelectedKey("weight");
    const again = await mount(provider(`view-id="line-1" keys="max-rpm"`));
    const other = await mount(provider(`view-id="line-1" cache-scope="other" keys="max-rpm"`));
    expect([again, other].map((element) => element.selectedMeasureKeys.length)).to.eql([2, 1]);
  });

  it("of a later release are left as they are", async () => {
    const name = `measures-view:["","line-1"]`;
    localStorage.setItem(name, `{"version":3}`);
    const element = await mount(provider(`view-id="line-1"`));
    element.handleAddSelectedKey("weight");
    expect(textOf(element)).to.include("The view has version 3");
    expect(localStorage.getItem(name)).to.equal(`{"version":3}`);
  });
});

describe("useMeasures", () => {
  it("gives a nested element the state and the actions", async () => {
    const element = await mount(provider(`keys="weight"`, "<p></p>"));
    const measures = window.Measures.useMeasures(element.querySelector("p"));
    let calls = 0;
    measures.subscribe(() => calls++);
    const { handleAddSelectedKey } = measures;
    handleAddSelectedKey("drone.status");
    expect((await table(measures))[0]).to.eql(["D-1", "912.5", "COMPLETE"]);
    expect(element.selectedMeasureKeys).to.have.length(2);
    expect(calls).to.be.above(0);
    measures.disconnect();
  });

  it("finds a provider by id", async () => {
    await mount(`<p provider="plant"></p>${provider(`id="plant" keys="weight"`)}`);
    const measures = window.Measures.useMeasures(document.querySelector("[provider]"));
    expect(measures.selectedMeasureKeys[0].dataset_id).to.equal("weight");
    measures.disconnect();
  });
});
