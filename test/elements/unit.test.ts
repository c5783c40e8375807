import { expect } from "chai";
import { fixtureFetch, smallFactory } from "../support/fixture.js";
import { click, find, findAll, mount, press, textOf, type } from "../support/mount.js";
import { choose, clickOn, textsOf, topPopup } from "../support/panels.js";

const page = (attributes = "", fixture = smallFactory(), properties = {}) =>
  mount(
    `<measures-provider endpoint="/api" time-zone="UTC" no-cache>
      <measures-filter></measures-filter><measures-unit ${attributes}></measures-unit>
    </measures-provider>`,
    fixture,
    properties,
  );

const tree = (root) =>
  findAll(root, "[role=treeitem]").map((line) => `${line.getAttribute("aria-level")} ${textOf(line)}`);

async function shown(provider) {
  await provider.settled();
  return textOf(find(provider, "[part=header] strong"));
}

async function scan(provider, serial) {
  await click(find(provider, "input"));
  await press("Escape");
  await type(serial);
  await press("Enter");
}

describe("measures-unit", () => {
  it("shows a unit's details and its parts at any depth, with removed links", async () => {
    const provider = await page('identifier="d-2"');
    expect(textOf(find(provider, "[part=header]"))).to.equal("D-2 Drone COMPLETE Work order WO-2");
    expect(tree(provider)).to.eql([
      "1 Parts",
      "2 M-3 Motor",
      "3 L-1 Bearing lot",
      "2 M-4 Motor",
      "2 M-5 Motor Removed 01/07/2025",
    ]);
  });

  it("shows a lot's parents at any depth", async () => {
    expect(tree(await page('identifier="L-1"'))).to.eql([
      "1 Part of",
      "2 M-1 Motor",
      "3 D-1 Drone COMPLETE",
      "2 M-2 Motor",
      "3 D-1 Drone COMPLETE",
      "2 M-3 Motor",
      "3 D-2 Drone COMPLETE",
    ]);
  });

  it("lists every run in order with its values, limits and results", async () => {
    const provider = await page('identifier="M-1"');
    expect(textsOf(provider, "[part=run]")).to.eql([
      "Spin test Fail 01/02/2025, 08:00:00 Station ST-1 Operator OP-1 Cycle time 1m 0s Max RPM 8,500 9,000 – 11,000 rpm",
      "Spin test Pass Attempt 2 01/02/2025, 10:00:00 Station ST-2 Operator OP-1 Cycle time 1m 0s Max RPM 9,800 9,000 – 11,000 rpm",
    ]);
    expect(findAll(provider, "td [role=img]").map((mark) => mark.getAttribute("aria-label"))).to.eql([
      "Fail",
      "Pass",
    ]);
  });

  it("names the processes that were not run", async () => {
    expect(textOf(find(await page('identifier="M-4"'), "[part=history]"))).to.equal("Not run: Spin test");
  });

  it("follows the selection, and starts its trail afresh with each", async () => {
    const provider = await page();
    expect(textOf(provider)).to.contain("Select a row");
    await scan(provider, "D-2");
    await clickOn(provider, "[role=treeitem]", "M-3");
    expect(await shown(provider)).to.equal("M-3");
    await scan(provider, "D-10");
    expect([await shown(provider), find(provider, "button", "Back")]).to.eql(["D-10", undefined]);
  });

  it("stays with its identifier when the selection changes, and follows the attribute", async () => {
    const provider = await page('identifier="D-1"');
    await scan(provider, "D-2");
    expect(await shown(provider)).to.equal("D-1");
    provider.querySelector("measures-unit").setAttribute("identifier", "M-5");
    expect(await shown(provider)).to.equal("M-5");
  });

  it("goes to a relative by mouse or keyboard, and back", async () => {
    const provider = await page('identifier="D-2"');
    await clickOn(provider, "[role=treeitem]", "M-3");
    const visited = [await shown(provider)];
    await press("End", "Enter");
    visited.push(await shown(provider));
    for (let step = 0; step < 2; step++) {
      await clickOn(provider, "button", "Back");
      visited.push(await shown(provider));
    }
    expect(visited).to.eql(["M-3", "L-1", "M-3", "D-2"]);
  });

  it("lists the top-level units that hold a lot, and goes to one", async () => {
    const provider = await page('identifier="L-1"');
    await clickOn(provider, "button", "Where used");
    await provider.settled();
    expect(textOf(topPopup()).match(/D-\d+/g)).to.eql(["D-1", "D-2"]);
    await choose("D-2");
    expect([await shown(provider), find(provider, "button", "Where used")]).to.eql(["D-2", undefined]);
  });

  it("follows the row selected in a grid", async () => {
    const provider = await page();
    const grid = provider.appendChild(document.createElement("measures-grid"));
    await clickOn(grid, "[aria-colindex]", "D-10");
    expect(await shown(provider)).to.equal("D-10");
  });

  it("offers the other unit of a shared number, or takes a component", async () => {
    const factory = smallFactory();
    factory.instances.bearing.push({ id: "twin", identifier: "M-1" });
    const provider = await page('identifier="M-1"', factory);
    await clickOn(provider, "button", "Also: Bearing lot");
    await provider.settled();
    expect(textOf(find(provider, "[part=header]"))).to.equal("M-1 Bearing lot");
    const named = await page('identifier="M-1" component-id="bearing"', factory);
    expect(textOf(find(named, "[part=header]"))).to.equal("M-1 Bearing lot");
  });

  it("names a wrong identifier or component", async () => {
    const alert = async (attributes) => textOf(find(await page(attributes), "[role=alert]"));
    expect(await alert('identifier="D-99"')).to.equal('identifier: no unit has the serial number "D-99".');
    expect(await alert('identifier="M-1" component-id="motr"')).to.match(/^component-id: .*"motor"/);
  });

  it("downloads only some of many datasets until asked, and survives one that fails", async () => {
    const factory = smallFactory();
    for (let n = 1; n < 100; n++) {
      factory.catalog.datasets.push({
        id: `pin-${n}`,
        name: `Pin ${n}`,
        process_id: "assembly",
        type: "PARAMETRIC_QUANTITATIVE",
      });
      factory.values[`pin-${n}`] = [{ process_entry_id: "a1", value: n }];
    }
    const serve = fixtureFetch(factory);
    const asked = new Set();
    let isBroken = true;
    const fetch = async (url) => {
      const [, dataset] = /datasets\/(.*)\/values/.exec(url.url ?? url) ?? [];
      if (dataset) asked.add(dataset);
      return isBroken && dataset === "pin-7" ? new Response("", { status: 404 }) : serve(url);
    };
    const provider = await page('identifier="D-1"', factory, { fetch });
    expect([asked.size, findAll(provider, "tr").length]).to.eql([60, 59]);
    isBroken = false;
    await clickOn(provider, "[part=run] button", "Retry");
    await provider.settled();
    await clickOn(provider, "button", "Show more measures (40 left)");
    await provider.settled();
    expect([findAll(provider, "tr").length, textsOf(provider, "tr").at(-1)]).to.eql([100, "Pin 99 99"]);
  });

  it("shows the latest of very many runs, and the earlier ones when asked", async () => {
    const factory = smallFactory();
    factory.entries.assembly = Array.from({ length: 130 }, (_, n) => ({
      id: n,
      unique_identifier_id: "d-1",
    }));
    factory.values.weight = factory.entries.assembly.map(({ id }) => ({ process_entry_id: id, value: id }));
    const provider = await page('identifier="D-1"', factory);
    expect(textsOf(provider, "[part=run]")[0]).to.equal("Assembly Attempt 31 Weight 30 g");
    await clickOn(provider, "button", "Show earlier runs (30 left)");
    await provider.settled();
    expect(findAll(provider, "[part=run]")).to.have.length(130);
  });
});
