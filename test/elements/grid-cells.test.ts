import { expect } from "chai";
import { fixtureFetch, smallFactory } from "../support/fixture.js";
import { bodyOf, cellAt, columnOf, headerOf, marksOf, mountGrid, totalsOf } from "../support/grid.js";
import { click, drag, find, findAll, hover, press, recordEvents, textOf, until } from "../support/mount.js";

/** The small factory with more datasets of the assembly, each with values for D-1 and D-2. */
function withDatasets(datasets) {
  const fixture = smallFactory();
  for (const [id, [type, ...values]] of Object.entries<[string, ...object[]]>(datasets)) {
    fixture.catalog.datasets.push({ id, name: id, process_id: "assembly", type });
    fixture.values[id] = values.map((value, index) => ({ process_entry_id: `a${index + 1}`, ...value }));
  }
  return fixture;
}

const detailRows = (grid) => findAll(find(grid, "[role=dialog]"), "tbody tr").map(textOf);

describe("the grid's cells", () => {
  it("show each member's value with its verdict and retests, under the unit and limits", async () => {
    const { grid } = await mountGrid(`keys="max-rpm, weight"`);
    expect(bodyOf(grid)).to.eql([
      ["D-1", "9,800 10,200", "912.50"],
      ["D-10", "no part", "not run"],
      ["D-2", "11,500 not run", "905.25"],
    ]);
    expect(marksOf(cellAt(grid, 2, 2))).to.eql(["Pass", "2 attempts, failed earlier", "Pass"]);
    expect(marksOf(cellAt(grid, 4, 2))).to.eql(["Fail"]);
    expect(textOf(headerOf(grid, "Max RPM"))).to.include("9,000 – 11,000 rpm");
    expect(totalsOf(grid)).to.eql(["All rows", "Average 10,500.00 1", "Average 908.8750"]);
    await hover(cellAt(grid, 4, 2));
    expect(cellAt(grid, 4, 2).title).to.equal(
      "M-3: 11,500 · Fail · 9,000 – 11,000 rpm\nM-4: Process not run",
    );
  });

  it("show every type of a unit and of a process entry", async () => {
    const fixture = smallFactory();
    Object.assign(fixture.instances.drone[0], { part_number: "PN-7", work_order_phase: "Pilot" });
    const expected = {
      "motor.identifier": "M-1 M-2",
      "drone.status": "COMPLETE",
      "drone.part_number": "PN-7",
      "drone.work_order": "WO-1",
      "drone.work_order_phase": "Pilot",
      "assembly.station": "AS-1",
      "assembly.operator": "OP-1",
      "assembly.cycle_time": "1m 0s",
      "assembly.timestamp": "01/04/2025, 19:00:00",
      "assembly.result": "Pass",
    };
    const { provider, grid } = await mountGrid("", fixture, { properties: { timeZone: "Asia/Tokyo" } });
    for (const [key, text] of Object.entries(expected)) {
      provider.keys = key;
      await provider.settled();
      expect(textOf(cellAt(grid, 2, 2)), key).to.equal(text);
    }
    provider.keys = "motor.link_status";
    await provider.settled();
    expect(textOf(cellAt(grid, 4, 2))).to.match(/^(\w+) \1 REMOVED$/i);
  });

  it("show text, checkboxes, verdicts and dates", async () => {
    const fixture = withDatasets({
      note: ["PARAMETRIC_QUALITATIVE", { value: "<img src=x>", is_pass: false }],
      sealed: ["CHECKBOX", { value: true }, { value: false }],
      look: ["PASSFAIL", { value: true }, { value: false }],
      due: ["DATETIME", { value: "2025-03-01T08:30:00Z" }],
    });
    const { grid } = await mountGrid(`keys="note, sealed, look, due"`, fixture);
    expect(bodyOf(grid)[0]).to.eql(["D-1", "<img src=x>", "", "Pass", "03/01/2025, 08:30:00"]);
    expect(bodyOf(grid)[2]).to.eql(["D-2", "no value", "", "Fail", "no value"]);
    expect([cellAt(grid, 2, 2), cellAt(grid, 2, 3), cellAt(grid, 4, 3)].map(marksOf)).to.eql([
      ["Fail"],
      ["Yes"],
      ["No"],
    ]);
    expect(findAll(grid, "img")).to.eql([]);
  });

  it("link only to http(s) and relative URLs", async () => {
    const refused = ["javascript:void(0)", " JaVa\tScript:void(0)", "data:text/html,x", "file:///report.pdf"];
    for (const type of ["LINK", "FILE", "IMAGE"]) {
      const datasets = refused.map((href, index) => [
        `d${index}`,
        [type, { value: "x", href }, { value: href }],
      ]);
      const { grid } = await mountGrid(`keys="d0, d1, d2, d3"`, withDatasets(Object.fromEntries(datasets)));
      expect(bodyOf(grid)[0], type).to.eql(["D-1", "x", "x", "x", "x"]);
      expect(findAll(grid, "a, img").length, type).to.equal(0);
    }
    const fixture = withDatasets({
      log: ["FILE", { value: "log.csv", href: "files/log.csv" }],
      page: ["LINK", { value: `${location.origin}/report` }],
    });
    const { grid } = await mountGrid(`keys="log, page"`, fixture);
    const links = findAll(grid, "a").map((link) => [
      link.getAttribute("href"),
      link.hasAttribute("download"),
    ]);
    expect(links).to.eql([
      ["files/log.csv", true],
      [`${location.origin}/report`, false],
    ]);
  });

  it("ask the page once for a stored image's URL, and open it in a viewer", async () => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="300"/>`;
    const url = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    const asked = [];
    const resolveFile = async (file) => (asked.push(file), url);
    const fixture = withDatasets({ photo: ["IMAGE", { value: "top.svg", file_id: "f1", bucket_name: "b" }] });
    const { grid } = await mountGrid(`keys="photo"`, fixture, { properties: { resolveFile } });
    await click(await until(() => find(cellAt(grid, 2, 2), "img")));
    await until(() => find(grid, "dialog img")?.naturalWidth === 400);
    await press("Escape");
    expect(find(grid, "dialog")).to.equal(undefined);
    expect(asked).to.eql([{ fileId: "f1", bucketName: "b" }]);
  });

  it("select the unit that a link or a member's serial number names", async () => {
    const fixture = withDatasets({ spare: ["LINK", { value: "m-5" }, { value: "nobody" }] });
    const { provider, grid } = await mountGrid(`keys="spare, motor.identifier"`, fixture);
    const events = recordEvents(provider, "measures-select");
    await click(find(grid, "button", "m-5"));
    await until(() => events.length);
    await click(find(grid, "button", "M-2"));
    expect(events.map(({ unit }) => unit.identifier)).to.eql(["M-5", "M-2"]);
    await click(find(grid, "button", "nobody"));
    await until(() => textOf(provider).includes("There is no unit nobody."));
  });

  it("follow a key's label and formats, and say when a value is outside the time window", async () => {
    const keys = [
      { key: "weight", formatting: { label: "Mass", number_format: "[>910][red]0.0;0.0" } },
      { key: "assembly.timestamp", formatting: { date_format: "DD.MM.YYYY" } },
      { key: "assembly.cycle_time", formatting: { duration_unit: "seconds" } },
      { key: "max-rpm", time_operator: { since: "2025-01-03" } },
    ];
    const { grid } = await mountGrid(`keys='${JSON.stringify(keys)}'`);
    expect(bodyOf(grid)[0]).to.eql(["D-1", "912.5", "04.01.2025", "60s", "out of window 10,200"]);
    expect(headerOf(grid, "Mass")).to.exist;
    expect(getComputedStyle(find(cellAt(grid, 2, 2), ".text")).color).to.equal("rgb(255, 0, 0)");
  });

  it("name each value's unit where the units differ", async () => {
    const fixture = withDatasets({
      gap: ["PARAMETRIC_QUANTITATIVE", { value: 2, unit: "mm" }, { value: 3, unit: "in" }],
    });
    const { grid } = await mountGrid(`keys="gap"`, fixture);
    expect(columnOf(grid, 2)).to.eql(["2 mm", "not run", "3 in"]);
  });

  it("count the members that do not fit, and tell that one of them failed", async () => {
    const { provider, grid } = await mountGrid(`component-id="bearing" keys="max-rpm"`);
    expect(textOf(cellAt(grid, 2, 2))).to.equal("9,800 10,200 11,500");
    const { left, right, bottom } = headerOf(grid, "Max RPM").getBoundingClientRect();
    await drag([right - 4, bottom - 8], [left + 150, bottom - 8]);
    await provider.settled();
    expect(textOf(cellAt(grid, 2, 2))).to.equal("9,800 +2");
    expect(marksOf(cellAt(grid, 2, 2))).to.include("2 more, 1 failed");
  });

  it("are the page's own where it has a renderer for the key or the type", async () => {
    const { provider, grid } = await mountGrid(
      `keys="max-rpm, max-rpm:MIN, weight, drone.status, drone.work_order"`,
    );
    grid.cellRenderers = {
      PARAMETRIC_QUANTITATIVE: ({ unit }) => (unit.identifier === "D-1" ? "<b>type</b>" : undefined),
      "max-rpm": ({ members }) => members.map(({ formattedValue }) => formattedValue).join("/"),
      "max-rpm:MIN": ({ members }) => new Text(`least ${members[0]?.value}`),
      STATUS: () => {
        throw new Error("broken");
      },
    };
    await provider.settled();
    expect(bodyOf(grid)[0]).to.eql(["D-1", "9,800/10,200", "least 8500", "<b>type</b>", "COMPLETE", "WO-1"]);
    expect(textOf(cellAt(grid, 4, 4))).to.equal("905.25");
    expect(textOf(provider)).to.include(`the renderer for "drone.status" failed`);
  });

  it("wait for a slow key and offer to retry a failed one, while the others work", async () => {
    const serve = fixtureFetch(smallFactory());
    let answer;
    let reply = new Promise((resolve) => (answer = resolve));
    const fetch = async (url) => (String(url.url ?? url).includes("weight") && (await reply)) || serve(url);
    const { provider, grid } = await mountGrid(`keys="max-rpm"`, undefined, { properties: { fetch } });
    provider.handleAddSelectedKey("weight");
    await until(() => cellAt(grid, 2, 3) && textOf(cellAt(grid, 2, 3)) === "Loading…");
    provider.setSortBy(["weight"]);
    answer(new Response("", { status: 404 }));
    await provider.settled();
    expect(bodyOf(grid)[0]).to.eql(["D-1", "9,800 10,200", "Failed to load"]);
    expect(textOf(find(grid, "[role=alert]"))).to.match(/Weight.*404/);
    reply = Promise.resolve();
    await click(find(grid, "button", "Retry"));
    await provider.settled();
    expect(columnOf(grid, 3)).to.eql(["905.25", "912.50", "not run"]);
    expect(find(grid, "[role=alert]")).to.equal(undefined);
  });
});

describe("an opened cell", () => {
  it("lists every member and attempt, on a second click", async () => {
    const { provider, grid } = await mountGrid(`keys="max-rpm:MIN"`);
    await click(cellAt(grid, 2, 2));
    expect(find(grid, "[role=dialog]")).to.equal(undefined);
    await click(cellAt(grid, 2, 2));
    await provider.settled();
    expect(detailRows(grid)).to.eql([
      "M-1 1 8,500 rpm Fail 9,000 – 11,000 01/02/2025, 08:00:00 ST-1 OP-1",
      "2 9,800 rpm Pass 9,000 – 11,000 01/02/2025, 10:00:00 ST-2 OP-1",
      "Min 8,500 rpm Fail",
      "M-2 1 10,200 rpm Pass 9,000 – 11,000 01/03/2025, 08:00:00 ST-1 OP-1",
    ]);
  });

  it("opens by Enter, follows its unit through a refresh, and gives the focus back", async () => {
    const fixture = smallFactory();
    const { provider, grid } = await mountGrid(`keys="max-rpm"`, fixture);
    await click(cellAt(grid, 4, 1));
    await press("ArrowRight", "Enter");
    await provider.settled();
    expect(detailRows(grid)[1]).to.equal("M-4 Process not run");
    fixture.instances.drone.reverse();
    fixture.values["max-rpm"][3] = { process_entry_id: "s4", value: 11600 };
    await provider.refresh();
    expect(detailRows(grid)[0]).to.include("M-3 1 11,600 rpm");
    await press("Escape");
    expect(find(grid, "[role=dialog]")).to.equal(undefined);
    expect(grid.shadowRoot.activeElement.role).to.equal("grid");
  });

  it("pages through a lot's many holders", async () => {
    const fixture = smallFactory();
    for (let n = 10; n < 40; n++) {
      fixture.instances.motor.push({ id: n, identifier: `M-${n}` });
      fixture.links.motor.push({ unique_identifier_id: n, has_child_of_id: "l-1" });
    }
    const { provider, grid } = await mountGrid(`component-id="bearing" keys="max-rpm"`, fixture);
    await click(cellAt(grid, 2, 1));
    await press("ArrowRight", "Enter");
    await provider.settled();
    await click(find(grid, "button", "Next"));
    await provider.settled();
    expect(textOf(find(grid, "[role=dialog]"))).to.include("26–33 of 33");
    expect(detailRows(grid)).to.have.length(8);
  });
});
