import { expect } from "chai";
import { smallFactory } from "../support/fixture.js";
import {
  centerOf,
  click,
  drag,
  find,
  findAll,
  hover,
  mount,
  press,
  recordEvents,
  textOf,
  type,
  until,
} from "../support/mount.js";
import {
  choose,
  clickOn,
  fill,
  fillDate,
  focused,
  nameOf,
  paste,
  popups,
  serials,
  textsOf,
  topPopup,
} from "../support/panels.js";

const page = (attributes = "", elements = "", fixture = smallFactory()) =>
  mount(
    `<measures-provider endpoint="/api" time-zone="UTC" no-cache ${attributes}>
      ${elements}<measures-filter></measures-filter>
    </measures-provider>`,
    fixture,
  );

const chips = (root) => textsOf(root, "[part=chip]");
const count = (root) => textOf(find(root, "[part=count]"));
const problem = () => textOf(find(topPopup(), "[role=alert]"));
const values = () => textsOf(topPopup(), "label");

/** Opens the editor of a new condition on a key, at an operator. */
async function editing(key, operator, fixture = smallFactory()) {
  const provider = await page(`keys="${key}"`, "", fixture);
  await clickOn(provider, "button", "Add filter");
  await press("Enter");
  if (operator) await choose("Condition", operator);
  return provider;
}

describe("the filter editor", () => {
  // D-1's motors read 9,800 (after a failed 8,500) and 10,200. D-2's read 11,500 and nothing. D-10 has none.
  const CASES = [
    ["max-rpm", "Greater than", { Value: "10200" }, "Max RPM > 10,200", "D-2"],
    ["max-rpm", "At least", { Value: "10200" }, "Max RPM ≥ 10,200", "D-1 D-2"],
    ["max-rpm", "Less than", { Value: "9800" }, "Max RPM < 9,800", ""],
    ["max-rpm", "At most", { Value: "9800" }, "Max RPM ≤ 9,800", "D-1"],
    ["weight", "Not between", { From: "905.25", To: "910" }, "Weight not 905.25 – 910", "D-1"],
    ["weight", "Between", { From: "905.25", To: "910" }, "Weight 905.25 – 910", "D-2"],
    ["weight", "Equals", { Value: "912.5" }, "Weight = 912.5", "D-1"],
    ["weight", "Does not equal", { Value: "912.5" }, "Weight ≠ 912.5", "D-2"],
    ["max-rpm", "Is one of", { Values: "1\n11500" }, "Max RPM = 1, 11,500", "D-2"],
    ["max-rpm", "Is none of", { Values: "9800, 10200" }, "Max RPM ≠ 9,800, 10,200", "D-2"],
    ["drone.status", "Contains", { Value: "plet" }, "Drone · Status Contains plet", "D-1 D-2"],
    ["drone.status", "Does not contain", { Value: "plet" }, "Drone · Status Does not contain plet", "D-10"],
    [
      "drone.identifier",
      "Starts with",
      { Value: "d-1" },
      "Drone · Serial number Starts with d-1",
      "D-1 D-10",
    ],
    ["max-rpm", "Is blank", {}, "Max RPM Is blank", "D-10 D-2"],
    ["weight", "Is not blank", {}, "Weight Is not blank", "D-1 D-2"],
    ["max-rpm", "Passed", {}, "Max RPM Passed", "D-1"],
    ["spin-test.result", "Failed", {}, "Spin test · Result Failed", "D-2"],
    [
      "spin-test.result",
      "Failed, then passed",
      {},
      "Spin test · Result Failed, then passed on retest",
      "D-1",
    ],
  ];
  for (const [key, operator, inputs, chip, rows] of CASES) {
    it(`filters ${key} by "${operator}"`, async () => {
      const provider = await editing(key, operator);
      for (const [label, text] of Object.entries(inputs)) await fill(label, text);
      await choose("Apply");
      expect((await serials(provider)).join(" ")).to.equal(rows);
      expect(chips(provider)).to.eql([chip]);
    });
  }

  it("asks for every member", async () => {
    const provider = await editing("max-rpm");
    await type("9000");
    await choose("Every Motor", "Apply");
    expect([await serials(provider), chips(provider)]).to.eql([["D-1"], ["Max RPM > 9,000 (all)"]]);
  });

  it("ticks text values from a list", async () => {
    const provider = await editing("drone.work_order");
    await choose("WO-2", "Apply");
    expect(await serials(provider)).to.eql(["D-10", "D-2"]);
    await clickOn(provider, "button", "Work order");
    await choose("Condition", "Is none of", "Apply");
    expect(await serials(provider)).to.eql(["D-1"]);
  });

  it("takes a duration in a unit, and shows it in that unit again", async () => {
    const provider = await editing("assembly.cycle_time", "At most");
    await fill("Value", "1.1");
    await choose("Duration unit", "Hours", "Apply");
    expect(provider.filterBy[0].value).to.equal("3960");
    await clickOn(provider, "button", "Cycle time");
    expect([focused().value, textOf(find(topPopup(), "button", "Duration unit"))]).to.eql(["66", "Minutes"]);
    await press("Enter");
    expect(provider.filterBy.map(({ value }) => value)).to.eql(["3960"]);
  });

  it("takes a whole day or a time of day, but no half-typed time", async () => {
    const provider = await editing("assembly.timestamp", "On or before");
    await fillDate("Value", "01082025");
    await press("Enter");
    expect(await serials(provider)).to.eql(["D-1", "D-2"]);
    await clickOn(provider, "button", "On or before 01/08/2025");
    find(topPopup(), "[type=time]").focus();
    await type("07");
    await press("Enter");
    expect(problem()).to.equal("A value is incomplete.");
    await type("59A");
    await press("Enter");
    expect([provider.filterBy[0].value, await serials(provider)]).to.eql(["2025-01-08T07:59", ["D-1"]]);
  });

  it("filters a checkbox by yes or no", async () => {
    const factory = smallFactory();
    factory.catalog.datasets.push({ id: "sealed", name: "Sealed", process_id: "assembly", type: "CHECKBOX" });
    factory.values.sealed = [true, false].map((value, index) => ({
      process_entry_id: `a${index + 1}`,
      value,
    }));
    const provider = await editing("sealed", undefined, factory);
    await choose("No", "Apply");
    expect([await serials(provider), chips(provider)]).to.eql([["D-2"], ["Sealed = No"]]);
  });

  it("refuses a missing or unreadable value and keeps what was typed", async () => {
    const provider = await editing("weight");
    await choose("Apply");
    expect(problem()).to.equal("A value is missing.");
    await choose("Condition", "Is one of");
    await fill("Values", "912,5");
    await choose("Apply");
    expect(problem()).to.equal("912,5 is not a number such as 12,345.6.");
    expect([find(topPopup(), "textarea").value, provider.filterBy]).to.eql(["912,5", []]);
  });
});

describe("measures-filter", () => {
  const FAILED = `filter-by='[{"key": "max-rpm", "operator": "FAILED"}]'`;
  const STATION = `filters='[{"positiveAttributeFilter": {"displayForm": {"identifier": "spin-test.station"}, "in": {"values": ["ST-2"]}}}]'`;

  it("adds a condition on a measure that is not among the keys, and counts the rows", async () => {
    const provider = await page();
    expect(count(provider)).to.equal("3 rows");
    await clickOn(provider, "button", "Add filter");
    await choose("Assembly", "Weight");
    await type("910");
    await press("Enter");
    await provider.settled();
    expect([count(provider), popups().length, nameOf(focused())]).to.eql(["1 of 3 rows", 0, "Add filter"]);
  });

  it("shows every kind of condition as a chip that removes it", async () => {
    const provider = await page(`${FAILED} ${STATION}`);
    provider.store.set({ search: ["D-"] });
    provider.store.setViewFilter("chart", { label: "Brushed", filterBy: [] });
    await provider.settled();
    expect(chips(provider)).to.eql([
      "Serial number …D-…",
      "Max RPM Failed",
      "Spin test · Station ST-2 latest run",
      "Brushed",
    ]);
    for (const name of ["Max RPM", "Brushed", "Serial number", "Spin test"])
      await clickOn(provider, "button", `Remove ${name}`);
    const { search, filterBy, filters, viewFilters } = provider.store.state;
    expect([search, filterBy, filters, viewFilters].flat()).to.eql([]);
    expect([find(provider, "input").value, nameOf(focused())]).to.eql(["", "Add filter"]);
  });

  it("edits conditions in place from their chips, and clears them all", async () => {
    const provider = await page(`${FAILED} ${STATION}`);
    await clickOn(provider, "button", "Max RPM Failed");
    await choose("Condition", "Passed", "Apply");
    await clickOn(provider, "button", "Station ST-2");
    await choose("ST-1", "Apply");
    expect(chips(provider)).to.eql(["Max RPM Passed", "Spin test · Station ST-2, ST-1 latest run"]);
    await clickOn(provider, "button", "Clear all");
    expect(await serials(provider)).to.have.length(3);
  });

  it("makes a view's filter the provider's own when it is edited", async () => {
    const provider = await page('keys="weight"');
    const [key] = provider.selectedMeasureKeys;
    provider.store.setViewFilter("chart", {
      label: "Brushed",
      filterBy: [{ key, operator: "BETWEEN", value: "[900,910]" }],
    });
    await clickOn(provider, "button", "Brushed");
    await fill("To", "920");
    await press("Enter");
    expect([await serials(provider), chips(provider)]).to.eql([["D-1", "D-2"], ["Weight 900 – 920"]]);
  });

  it("names a wrong filter and lets the user clear it", async () => {
    const provider = await page(`filter-by='[{"key": "wieght", "operator": "FAILED"}]'`);
    const element = provider.querySelector("measures-filter");
    expect(textOf(element)).to.contain("wieght");
    await clickOn(element, "button", "Clear all");
    expect(await serials(provider)).to.have.length(3);
  });
});

describe("the search box", () => {
  it("finds a row by part of its own serial number or a member's", async () => {
    const provider = await page();
    await click(find(provider, "input"));
    await type("d-1");
    expect(await serials(provider)).to.eql(["D-1", "D-10"]);
    await press("Escape");
    await type("M-4");
    expect(await serials(provider)).to.eql(["D-2"]);
  });

  it("takes a column from a spreadsheet as whole serial numbers, and names those it lacks", async () => {
    const provider = await page();
    await paste(find(provider, "input"), "D-1\r\nM-3\n\nX,9\nD-1\n");
    expect(await serials(provider)).to.eql(["D-1", "D-2"]);
    expect(textOf(provider)).to.contain("Not found: X,9");
  });

  it("lets each scan replace the last, and selects the unit scanned", async () => {
    const provider = await page();
    await click(find(provider, "input"));
    for (const [serial, row] of [
      ["M-3", "D-2"],
      ["D-10", "D-10"],
    ]) {
      await type(serial);
      await press("Enter");
      expect([await serials(provider), provider.store.state.selectedUnit.identifier]).to.eql([[row], serial]);
    }
  });
});

describe("measures-filter with a field", () => {
  const picking = async (field, fixture = smallFactory(), attributes = "") => {
    const provider = await page(attributes, `<measures-filter field="${field}"></measures-filter>`, fixture);
    await click(find(provider, "[part=picker]"));
    await provider.settled();
    return provider;
  };
  const displayForm = { identifier: "drone.status" };

  it("gives a negative filter for values unticked, and none for all", async () => {
    const provider = await picking("drone.status");
    await choose("WIP");
    expect(provider.store.state.filters).to.eql([]);
    await choose("Apply");
    expect(provider.store.state.filters).to.eql([
      { negativeAttributeFilter: { displayForm, notIn: { values: ["WIP"] } } },
    ]);
    expect(await serials(provider)).to.eql(["D-1", "D-2"]);
    await clickOn(provider, "[part=picker]", "not WIP");
    await choose("All", "Apply");
    expect(provider.store.state.filters).to.eql([]);
  });

  it("gives a positive filter for values ticked, and cannot apply nothing", async () => {
    const provider = await picking("drone.status");
    await choose("None");
    expect(find(topPopup(), "button", "Apply").disabled).to.equal(true);
    await press("Tab", "ArrowDown", "Space", "Enter");
    expect(provider.store.state.filters).to.eql([
      { positiveAttributeFilter: { displayForm, in: { values: ["WIP"] } } },
    ]);
    await click(find(provider, "[part=picker]"));
    await hover(await until(() => find(topPopup(), "label", "COMPLETE")));
    await choose("Only", "Apply");
    expect(await serials(provider)).to.eql(["D-1", "D-2"]);
  });

  it("pages through many values, and ticks all that a search finds beyond the page", async () => {
    const factory = smallFactory();
    factory.instances.drone = Array.from({ length: 450 }, (_, n) => ({ id: `d-${n}`, identifier: `D-${n}` }));
    const provider = await picking("drone.identifier", factory);
    expect(values()).to.have.length(100);
    findAll(topPopup(), "label").at(-1).scrollIntoView({ block: "nearest" });
    await until(() => values().length === 200);
    expect(values().at(-1)).to.equal("D-199");
    await choose("None");
    await fill("Search values", "d-1");
    await choose("All found");
    await provider.settled();
    await choose("Apply");
    expect(await serials(provider)).to.have.length(1 + 10 + 100);
  });

  it("leaves a choice to a page that prevents it, and still shows it", async () => {
    const provider = await picking("drone.status");
    const chosen = recordEvents(provider, "measures-select");
    provider.addEventListener("measures-select", (event) => event.preventDefault());
    await choose("WIP", "Apply");
    expect(chosen[0].filter.negativeAttributeFilter.notIn.values).to.eql(["WIP"]);
    expect([provider.store.state.filters, textOf(find(provider, "[part=picker]"))]).to.eql([
      [],
      "Drone · Status not WIP",
    ]);
  });

  it("offers relative presets and an absolute range for a time", async () => {
    const factory = smallFactory();
    factory.entries.assembly[0].timestamp = new Date(Date.now() - 2 * 86_400_000).toISOString();
    const provider = await picking("assembly.timestamp", factory);
    await choose("Last 7 days");
    expect(await serials(provider)).to.eql(["D-1"]);
    await click(find(provider, "[part=picker]"));
    expect(textOf(focused())).to.equal("Last 7 days");
    await fillDate("From", "01012025");
    await fillDate("To", "01082025");
    await choose("Apply");
    expect(await serials(provider)).to.eql(["D-2"]);
    await click(find(provider, "[part=picker]"));
    await choose("All time");
    expect(provider.store.state.filters).to.eql([]);
  });

  it("is not repeated by a chip, unless it is hidden or gone", async () => {
    const provider = await picking("spin-test.station");
    const picker = provider.querySelector("[field]");
    await choose(values().at(-1), "Apply");
    await provider.settled();
    expect([chips(provider), textOf(find(provider, "[part=runs]"))]).to.eql([[], "latest run"]);
    picker.style.display = "none";
    await until(() => chips(provider).length === 1);
    picker.style.display = "";
    await until(() => chips(provider).length === 0);
    picker.remove();
    await until(() => chips(provider).length === 1);
  });

  it("names a wrong field and the nearest one", async () => {
    const provider = await page("", '<measures-filter field="spin-test.staton"></measures-filter>');
    expect(textOf(find(provider, "[role=alert]"))).to.match(/^field: .*spin-test\.station/);
  });
});

describe("the bar's layout", () => {
  it("is one line where it may be as wide as it needs", async () => {
    const provider = await page();
    const bar = provider.querySelector("measures-filter");
    bar.style.width = "fit-content";
    expect(bar.offsetHeight).to.equal(find(bar, "[part=add]").offsetHeight);
  });

  it("leaves the count to a grid with no-count", async () => {
    const provider = await page("", "<measures-grid></measures-grid>");
    provider.querySelector("measures-filter").setAttribute("no-count", "");
    await provider.settled();
    expect(textOf(provider).match(/3 rows/g)).to.have.length(1);
  });

  it("ends the text of a brush's chip before its close button", async () => {
    const provider = await page("", `<measures-chart y="max-rpm"></measures-chart>`);
    provider.querySelector("measures-filter").style.width = "160px";
    const [x, y] = centerOf(find(provider, "canvas"));
    await drag([x - 150, y - 80], [x + 150, y + 80]);
    const chip = await until(() => find(provider, "[part=chip]"));
    const text = chip.querySelector(".test");
    expect(text.scrollWidth).to.be.above(text.clientWidth);
    expect(text.getBoundingClientRect().right).to.be.at.most(
      chip.lastElementChild.getBoundingClientRect().left,
    );
  });
});
