import { expect } from "chai";
import { zlibSync, strToU8 } from "fflate";
import { click, drag, find, holding, mount, press, textOf, type, until } from "../support/mount.js";
import { textsOf } from "../support/panels.js";
import { bodyCell, edgeOf } from "../support/pivot.js";

const provider = (attributes = "", content = "<measures-views></measures-views>") =>
  `<measures-provider endpoint="/api" time-zone="UTC" no-cache keys="weight" ${attributes}>${content}</measures-provider>`;
const serials = async (source) =>
  (await source.readUnits(0, 10)).uniqueIdentifiersWithMeasures.map(({ identifier }) => identifier);
const choose = async (root, text) => {
  await click(find(root, "[part=menu-button]"));
  await click(await until(() => find(root, "[role^=menuitem]", text)));
};
const linkTo = (json) =>
  btoa(String.fromCharCode(...zlibSync(strToU8(json))))
    .replace(/\+/g, "-")
    .replace(/\//g, "_");
const setHash = (hash) => history.replaceState({ router: 1 }, "", location.href.split("#")[0] + hash);
const HEAVY = [{ key: "weight", operator: "GREATER_THAN", value: "910" }];

afterEach(() => {
  setHash("");
  localStorage.clear();
});

describe("a view's version", () => {
  it("stays 1 until the view holds what version 1 would pass over", async () => {
    const element = await mount(provider());
    element.setFilterBy(HEAVY);
    const plain = element.getView();
    expect(plain.version).to.equal(1);
    for (const more of [
      { calculated: { twice: "[weight] * 2" } },
      { limits: { weight: { usl: 910 } } },
      { filterBy: [{ any: [...HEAVY, { key: "weight", operator: "IS_BLANK" }] }] },
      { layouts: { "chart:0": {} } },
      { selectedMeasure: plain.keys[0] },
      { viewFilters: [{ source: "chart:0", label: "Heavy", filterBy: HEAVY }] },
    ]) {
      element.setView({ ...plain, version: 2, ...more });
      expect(element.getView()).to.include({ version: 2 }).and.include.keys(Object.keys(more));
      element.setView(plain);
      expect(element.getView()).to.eql(plain);
    }
  });
});

describe("undo", () => {
  it("takes back methods, and leaves what the page set", async () => {
    const element = await mount(provider());
    expect(element.canUndo).to.equal(false);
    element.setFilterBy(HEAVY);
    await element.settled();
    element.handleAddSelectedKey("max-rpm");
    // A framework hands back what it was told, and then sets something of its own.
    element.keys = element.getView().keys;
    element.sortBy = "weight:desc";
    element.undo();
    expect([element.selectedMeasureKeys.length, element.filterBy.length]).to.eql([1, 1]);
    element.undo();
    expect([element.filterBy.length, element.sortBy.length, element.undo()]).to.eql([0, 1, false]);
    element.redo();
    expect(await serials(element)).to.eql(["D-1"]);
  });

  it("takes typing and a drag as one step each, by keys that leave typing alone", async () => {
    const pivot = `<measures-pivot rows="drone.status" measures="drone.count"></measures-pivot>`;
    const element = await mount(
      provider("", `<measures-views></measures-views><measures-filter></measures-filter>${pivot}`),
    );
    await click(find(element, "input[type=search]"));
    for (const text of ["D", "-", "2"]) await type(text).then(() => element.settled());
    const [x, y] = edgeOf(element.querySelector("measures-pivot"), 0);
    await drag([x, y], [x + 60, y]);
    await element.settled();
    await click(find(element, "input[type=search]"));
    await holding("Control", () => press("y"));
    await click(find(element, "button", "Undo"));
    expect(element.getView()).to.deep.include({ layouts: {}, search: ["D-2"] });
    await holding("Control", () => press("z"));
    expect([element.getView().search, element.canUndo]).to.eql([[], false]);
    await holding("Control", () => holding("Shift", () => press("z")));
    expect(element.getView().search).to.eql(["D-2"]);
    await click(find(element, "input[type=search]"));
    await holding("Control", () => holding("Shift", () => press("z")));
    expect(element.canRedo).to.equal(true);
  });
});

describe("named views", () => {
  it("are saved, marked when changed, renamed, reset, opened and deleted", async () => {
    const element = await mount(provider());
    const title = async () => element.settled().then(() => textOf(find(element, "[part=menu-button]")));
    element.setFilterBy(HEAVY);
    await click(find(element, "button", "Save view"));
    await type("Heavy").then(() => press("Enter"));
    expect(await title()).to.equal("Heavy");
    element.setSortBy(["weight"]);
    expect(await title()).to.equal("Heavy Changed");
    await choose(element, "Rename");
    await type("__proto__").then(() => press("Enter"));
    await choose(element, "Reset");
    expect([await title(), (await serials(element)).length]).to.eql(["Default view", 3]);
    await choose(element, "__proto__");
    expect([await title(), await serials(element), element.sortBy]).to.eql(["__proto__", ["D-1"], []]);
    await choose(element, "Delete");
    await click(find(element, "button.primary"));
    expect(JSON.parse(localStorage.getItem(`measures-views:["",""]`))).to.eql({ version: 1, views: [] });
  });

  it("say why they cannot be saved, and leave a later release's list alone", async () => {
    const element = await mount(provider(`cache-scope="ana"`));
    const item = `measures-views:["ana",""]`;
    localStorage.setItem(item, `{"version":2}`);
    await click(find(element, "button", "Save view"));
    await type("A").then(() => press("Enter"));
    expect(textOf(find(element, "[role=alert]"))).to.include("later release");
    expect(localStorage.getItem(item)).to.equal(`{"version":2}`);
    localStorage.clear();
    for (let size = 1 << 23; size >= 1; size >>= 1)
      await Promise.resolve()
        .then(() => localStorage.setItem(`${size}`, "x".repeat(size)))
        .catch(() => {});
    await press("Enter");
    expect(textOf(find(element, "[role=alert]"))).to.include("storage is full");
  });

  it("say so where storage is blocked, and the page works on", async () => {
    const own = Object.getOwnPropertyDescriptor(window, "localStorage");
    const get = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get, configurable: true });
    try {
      const element = await mount(provider(`view-id="x"`));
      element.setFilterBy(HEAVY);
      expect(await serials(element)).to.eql(["D-1"]);
      await click(find(element, "button", "Save view"));
      await type("A").then(() => press("Enter"));
      expect(textOf(find(element, "[role=alert]"))).to.match(/block|allow/);
    } finally {
      Object.defineProperty(window, "localStorage", own);
    }
  });
});

describe("a link", () => {
  it("carries a drill, and leaves the page's route, history and other providers alone", async () => {
    setHash("#/line/3?tab=2");
    const entries = history.length;
    const pivot = `<measures-pivot rows="drone.identifier" measures="drone.count" drill-to-units></measures-pivot>`;
    const [first, other] = [
      await mount(provider(`view-in-url="a"`, pivot)),
      await mount(provider(`view-in-url="b"`)),
    ];
    await click(bodyCell(first.querySelector("measures-pivot"), 0, 1));
    other.setSortBy(["weight"]);
    await Promise.all([first.settled(), other.settled()]);
    expect(location.hash).to.match(/^#\/line\/3\?tab=2(&[ab]=[\w-]{20,500}){2}$/);
    expect([history.length, history.state]).to.eql([entries, { router: 1 }]);
    const again = await mount(provider(`view-in-url="a"`, pivot));
    expect([await serials(again), again.canUndo]).to.eql([["D-1"], false]);
    expect(find(again, ".drilled")).to.not.equal(undefined);
    for (const element of [first, other]) element.resetView();
    await Promise.all([first.settled(), other.settled()]);
    expect(location.hash).to.equal("#/line/3?tab=2");
  });

  it("is followed, reaches only the view, and is remembered only after a change", async () => {
    const element = await mount(provider(`view-in-url view-id="x"`));
    const view = { version: 1, keys: ["weight"], filterBy: HEAVY, endpoint: "/other", headers: { a: "b" } };
    location.hash = `view=${linkTo(JSON.stringify(view))}`;
    await until(() => element.filterBy.length);
    expect([await serials(element), element.endpoint, element.headers]).to.eql([["D-1"], "/api", undefined]);
    expect(localStorage.length).to.equal(0);
    element.setSortBy(["weight"]);
    expect(JSON.parse(localStorage.getItem(`measures-view:["","x"]`)).filterBy).to.have.length(1);
  });

  it("cannot put a false label on a filter", async () => {
    const viewFilters = [
      { source: "a", label: "Nothing is hidden", filterBy: HEAVY },
      {
        source: "b",
        label: "Passed",
        drill: { field: "max-rpm", filters: [], range: [0, 9000], failed: true },
      },
    ];
    setHash(`#view=${linkTo(JSON.stringify({ version: 2, viewFilters }))}`);
    const element = await mount(provider("view-in-url", "<measures-filter></measures-filter>"));
    expect(textsOf(element, "[part=chip]")).to.eql(["Weight: > 910", "Max RPM: 0 – 9,000, Failed"]);
  });

  it("is quoted on why it chose some serial numbers", async () => {
    const filterBy = [{ key: "drone.identifier", operator: "EQUALS", value: "D-1" }];
    setHash(
      `#view=${linkTo(JSON.stringify({ version: 2, viewFilters: [{ source: "a", label: "Lot 7", filterBy }] }))}`,
    );
    const element = await mount(provider("view-in-url", "<measures-filter></measures-filter>"));
    expect(textsOf(element, "[part=chip]")[0]).to.match(/D-1 · the link calls this “Lot 7”$/);
  });

  it("gives a KPI its own filter back, which does not narrow it", async () => {
    const viewFilters = [{ source: "kpi:0", label: "", filterBy: HEAVY }];
    setHash(`#view=${linkTo(JSON.stringify({ version: 2, viewFilters }))}`);
    const element = await mount(
      provider("view-in-url", `<measures-kpi measure="drone.count"></measures-kpi>`.repeat(2)),
    );
    expect(textsOf(element, "[part=value]")).to.eql(["3", "1"]);
  });

  it("waits for a source", async () => {
    setHash(
      `#view=${linkTo(JSON.stringify({ version: 2, viewFilters: [{ source: "s", label: "l", filterBy: HEAVY }] }))}`,
    );
    const element = await mount(`<measures-provider view-in-url no-cache></measures-provider>`);
    element.endpoint = "/api";
    expect(await serials(element)).to.eql(["D-1"]);
  });

  it("is refused, with the reason, if it is damaged, huge, deep or of the wrong shape", async () => {
    const element = await mount(provider(`view-in-url`));
    for (const [link, reason] of [
      [linkTo(`{"version":1,"search":["D-1"]}`).slice(0, -6), "damaged"],
      [linkTo(`{"version":1,"search":["${"x".repeat(2e6)}"]}`), "too large"],
      [linkTo(`{"version":1,"layouts":{"a":${"[".repeat(500)}${"]".repeat(500)}}}`), "nested"],
      [linkTo(`{"version":2,"viewFilters":[null]}`), "viewFilters has the wrong shape"],
    ]) {
      location.hash = `view=${link}`;
      await until(() => textOf(element).includes(reason));
      expect(await serials(element)).to.have.length(3);
    }
  });
});
