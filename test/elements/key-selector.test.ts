import { sendMouse } from "@web/test-runner-commands";
import { expect } from "chai";
import { fixtureFetch, smallFactory } from "../support/fixture.js";
import { centerOf, click, drag, find, findAll, mount, press, textOf, type, until } from "../support/mount.js";
import {
  choose,
  clickOn,
  fill,
  fillDate,
  focused,
  nameOf,
  popups,
  textsOf,
  topPopup,
} from "../support/panels.js";

const selector = (attributes = "", fixture = smallFactory(), properties = {}) =>
  mount(
    `<measures-provider endpoint="/api" time-zone="UTC" no-cache ${attributes}>
      <measure-key-selector style="width: 320px"></measure-key-selector>
    </measures-provider>`,
    fixture,
    properties,
  );

const lines = (root) => textsOf(root, "[role=treeitem]");
const selected = (root) => textsOf(root, "[part=key] .name");
const activeLine = (root) =>
  textOf(find(root, `#${find(root, "[role=tree]").getAttribute("aria-activedescendant")}`));

async function search(root, text) {
  await click(find(root, "input"));
  await type(text);
}

async function options(root, name, ...choices) {
  await clickOn(root, "button", `Options for ${name}`);
  await choose(...choices);
}

/** The first key's values for drone D-1. */
async function firstValues(provider, part = "value") {
  const [{ measures }] = (await provider.readUnits(0, 1)).uniqueIdentifiersWithMeasures;
  return Object.values(measures[0].valuesByIdentifier).map(({ aggregation }) => aggregation[part]);
}

describe("measure-key-selector", () => {
  it("lists the component, its sub-parts and its parents, and nothing out of reach", async () => {
    const factory = smallFactory();
    factory.catalog.components.push({ id: "crate", name: "Crate" });
    expect(lines(await selector('component-id="motor"', factory))).to.eql([
      "Motor",
      "Spin test",
      "Details",
      "Bearing lot Sub-part",
      "Details",
      "Drone Parent",
      "Assembly",
      "Details",
    ]);
  });

  it("adds a measure with a click, and takes it away with another", async () => {
    const provider = await selector();
    await clickOn(provider, "[role=treeitem]", "Spin test");
    await clickOn(provider, "[role=treeitem]", "Max RPM");
    expect(await firstValues(provider)).to.eql(["9800", "10200"]);
    expect(textsOf(provider, "[aria-selected=true]")).to.eql(["Max RPM rpm"]);
    await clickOn(provider, "[role=treeitem]", "Max RPM");
    expect(provider.selectedMeasureKeys).to.eql([]);
  });

  it("asks which to remove when a measure is selected twice", async () => {
    const provider = await selector('keys="max-rpm:MIN, max-rpm:MAX"');
    await search(provider, "rpm");
    await press("Enter");
    await choose("Remove Max RPM (Min)");
    expect(selected(provider)).to.eql(["Max RPM (Max)"]);
  });

  it("leaves a pick to a page that prevents it", async () => {
    const provider = await selector();
    const picked = [];
    provider.addEventListener("measures-select", (event) => {
      event.preventDefault();
      picked.push(event.detail.key.dataset_id);
    });
    await search(provider, "weight");
    await press("Enter");
    expect([picked, provider.selectedMeasureKeys]).to.eql([["weight"], []]);
  });

  it("searches by words from any level, whatever their case and accents", async () => {
    const provider = await selector();
    await search(provider, "STÄTION motor");
    expect(lines(provider)).to.eql(["Motor Sub-part", "Spin test", "Station"]);
    await press("Enter");
    expect(selected(provider)).to.eql(["Spin test · Station"]);
    await type("zzz");
    expect(lines(provider)).to.eql([]);
    expect(textOf(provider)).to.contain("Nothing found");
  });

  it("is worked by keyboard", async () => {
    const provider = await selector();
    await search(provider, "");
    await press("ArrowDown", "ArrowDown", "ArrowRight", "ArrowRight", "Space");
    expect(selected(provider)).to.eql(["Weight"]);
    await press("ArrowLeft");
    expect(activeLine(provider)).to.equal("Assembly");
    await press("ArrowLeft", "ArrowDown");
    expect(activeLine(provider)).to.equal("Details");
    await type("rpm");
    await press("Enter");
    expect(selected(provider)).to.eql(["Weight", "Max RPM"]);
  });

  it("draws only a window of 5,000 datasets and reaches the last", async () => {
    const factory = smallFactory();
    for (let n = 1; n <= 5000; n++)
      factory.catalog.datasets.push({
        id: `pin-${n}`,
        name: `Pin ${n}`,
        process_id: "assembly",
        type: "PARAMETRIC_QUANTITATIVE",
      });
    const provider = await selector("", factory);
    await search(provider, "pin ");
    await sendMouse({ type: "move", position: centerOf(find(provider, "[role=tree]")) });
    find(provider, "[role=tree]").scrollTop = 26 * 2500;
    await until(() => lines(provider).includes("Pin 2500"));
    expect(lines(provider).length).to.be.below(80);
    await press("ArrowDown", "End", "Enter");
    expect(selected(provider)).to.eql(["Pin 5000"]);
  });

  it("reorders by drag, by arrow keys and by menu", async () => {
    const provider = await selector('keys="weight, max-rpm, drone.status"');
    const at = (index) => centerOf(findAll(provider, "[part=key] .name")[index]);
    await drag(at(0), at(2));
    expect(selected(provider)).to.eql(["Max RPM", "Drone · Status", "Weight"]);
    await press("ArrowUp", "ArrowUp", "ArrowUp");
    expect(selected(provider)).to.eql(["Weight", "Max RPM", "Drone · Status"]);
    await options(provider, "Weight", "Move down");
    expect(provider.selectedMeasureKeys.map((key) => key.dataset_id)).to.eql([
      "max-rpm",
      "weight",
      undefined,
    ]);
  });

  it("gives up a drag at Escape", async () => {
    const provider = await selector('keys="weight, max-rpm"');
    const [from, to] = findAll(provider, "[part=key] .name").map(centerOf);
    await sendMouse({ type: "move", position: from });
    await sendMouse({ type: "down" });
    await sendMouse({ type: "move", position: to });
    await press("Escape");
    await sendMouse({ type: "up" });
    expect(selected(provider)).to.eql(["Weight", "Max RPM"]);
  });

  it("removes keys and keeps focus in the element", async () => {
    const provider = await selector('keys="weight, max-rpm"');
    await clickOn(provider, "button", "Remove Max RPM");
    expect(nameOf(focused())).to.equal("Remove Weight");
    await press("Enter");
    expect([provider.selectedMeasureKeys, nameOf(focused())]).to.eql([[], "Search measures"]);
  });

  it("adds a key again with another aggregation, offering only those that suit its type", async () => {
    const provider = await selector('keys="max-rpm, spin-test.station"');
    await options(provider, "Max RPM", "Add again as", "Min");
    expect(selected(provider)).to.eql(["Max RPM", "Spin test · Station", "Max RPM (Min)"]);
    await options(provider, "Spin test", "Aggregation");
    expect(textsOf(topPopup(), "[role=menuitemradio]")).to.eql(["Latest", "First", "Count"]);
  });

  it("shows a key loading, then its error, and loads it on retry", async () => {
    const serve = fixtureFetch(smallFactory());
    let answer;
    let isBroken = true;
    const fetch = (url) =>
      isBroken && String(url.url ?? url).includes("max-rpm")
        ? new Promise((resolve) => (answer = resolve))
        : serve(url);
    const provider = await selector('keys="weight"', smallFactory(), { fetch });
    provider.handleAddSelectedKey("max-rpm");
    await until(() => answer && find(provider, "progress", "Loading Max RPM"));
    answer(new Response("", { status: 404 }));
    await until(() => find(provider, "[part=key] [role=alert]", "404"));
    isBroken = false;
    await clickOn(provider, "[part=key] button", "Retry");
    await provider.settled();
    expect(findAll(provider, "[part=key] :is(progress, [role=alert])")).to.eql([]);
  });
});

describe("the key editor", () => {
  it("sets aggregation, label and number format", async () => {
    const provider = await selector('keys="max-rpm"');
    await options(
      provider,
      "Max RPM",
      "Label and format",
      "Aggregation",
      "Average",
      "Common formats",
      "1,234.57",
    );
    await fill("Label", "<b>Speed</b>");
    await choose("Apply");
    expect(selected(provider)).to.eql(["<b>Speed</b>"]);
    expect(await firstValues(provider, "formattedValue")).to.satisfy((all) =>
      /^9,150\.00.*10,200\.00/.test(all),
    );
  });

  it("sets a date format, with an example", async () => {
    const provider = await selector('keys="assembly.timestamp"');
    await options(provider, "Assembly", "Label and format");
    await fill("Date format", "DD.MM.YY");
    expect(textOf(topPopup())).to.contain("Example: 31.01.25");
    await press("Enter");
    expect(await firstValues(provider, "formattedValue")).to.eql(["04.01.25"]);
  });

  it("sets a duration unit", async () => {
    const provider = await selector('keys="assembly.cycle_time"');
    await options(provider, "Assembly", "Label and format", "Duration unit", "Seconds", "Apply");
    expect(await firstValues(provider, "formattedValue")).to.eql(["60s"]);
  });

  it("refuses to turn a key into one that is already selected, and changes nothing on Cancel", async () => {
    const provider = await selector('keys="max-rpm, max-rpm:MAX"');
    await options(provider, "Max RPM", "Label and format", "Aggregation", "Max", "Apply");
    expect(textOf(find(topPopup(), "[role=alert]"))).to.equal("Max RPM (Max) is already selected.");
    await choose("Cancel");
    expect([popups(), selected(provider)]).to.eql([[], ["Max RPM", "Max RPM (Max)"]]);
  });
});

describe("the time operator dialog", () => {
  const mode = (end, name) => clickOn(find(topPopup(), "[role=group]", end), "button", name);
  const HOUR = 3600;

  it("turns a time into the duration until another, and back", async () => {
    const provider = await selector('keys="spin-test.timestamp"');
    await options(provider, "Spin test", "Time operator");
    await mode("Since", "A date");
    await mode("Until", "A measure");
    await choose("Apply");
    expect(textOf(find(topPopup(), "[role=alert]"))).to.equal("A value is missing.");
    await choose("Choose a time", "Time", "Apply");
    expect(await firstValues(provider)).to.eql([48 * HOUR, 26 * HOUR].map(String));
    await options(provider, "Spin test", "Aggregation", "Average");
    await options(provider, "Spin test", "Time operator", "Remove");
    expect(selected(provider)).to.eql(["Spin test · Time"]);
  });

  it("bounds the entries of another measure by dates, and refuses an end before the start", async () => {
    const provider = await selector('keys="max-rpm:COUNT"');
    await options(provider, "Max RPM", "Time operator");
    await mode("Since", "A date");
    await mode("Until", "A date");
    await fillDate("Since", "01022025");
    await fillDate("Until", "01012025");
    await choose("Apply");
    expect(textOf(find(topPopup(), "[role=alert]"))).to.equal("The end is before the start.");
    await fillDate("Until", "01022025");
    await choose("Apply");
    expect(provider.selectedMeasureKeys[0].time_operator).to.eql({
      since: "2025-01-02",
      until: "2025-01-02",
    });
    expect(await firstValues(provider)).to.eql(["2", "0"]);
  });
});
