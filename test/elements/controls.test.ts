import { sendMouse } from "@web/test-runner-commands";
import { expect } from "chai";
import {
  centerOf,
  click,
  find,
  holding,
  hover,
  mount,
  press,
  recordEvents,
  textOf,
  until,
} from "../support/mount.js";
import { choose, clickOn, fill, focused, nameOf, popups, topPopup } from "../support/panels.js";

const MARKUP = `<measures-provider endpoint="/api" keys="max-rpm, weight">
  <measure-key-selector style="width: 300px"></measure-key-selector>
</measures-provider>`;

async function openOptions(root) {
  await clickOn(root, "button", "Options for Max RPM");
  return find(root, "button", "Options for Max RPM");
}

describe("menus, popovers and dialogs", () => {
  it("walks a menu and its submenu by keyboard, skipping separators and wrapping", async () => {
    const provider = await mount(MARKUP);
    await openOptions(provider);
    const visited = [];
    for (const key of [
      "ArrowDown",
      "ArrowDown",
      "End",
      "ArrowDown",
      "ArrowUp",
      "t",
      "Home",
      "ArrowRight",
      "m",
      "m",
    ]) {
      await press(key);
      visited.push(textOf(focused()));
    }
    const first = "Aggregation Latest";
    expect(visited).to.eql([
      "Add again as",
      "Label and format…",
      "Move down",
      first,
      "Move down",
      "Time operator…",
      first,
      "Latest",
      "Min",
      "Max",
    ]);
    await press("ArrowLeft");
    expect([popups().length, textOf(focused())]).to.eql([1, first]);
    await press("Enter", "End", "Enter");
    expect(provider.selectedMeasureKeys[0].aggregation_operator).to.equal("MAX");
    expect([popups().length, nameOf(focused())]).to.eql([0, "Options for Max RPM (Max)"]);
  });

  it("closes one level at each Escape and gives focus back", async () => {
    const opener = await openOptions(await mount(MARKUP));
    expect(opener.getAttribute("aria-expanded")).to.equal("true");
    await press("ArrowRight", "Escape");
    expect(popups()).to.have.length(1);
    await press("Escape");
    expect([popups().length, focused() === opener, opener.getAttribute("aria-expanded")]).to.eql([
      0,
      true,
      "false",
    ]);
  });

  it("opens a submenu on hover, with a check mark on the current choice, and does nothing for a disabled item", async () => {
    const provider = await mount(MARKUP);
    await openOptions(provider);
    await choose("Move up");
    await hover(find(topPopup(), "[role=menuitem]", "Aggregation"));
    await until(() => popups().length === 2);
    expect(textOf(find(topPopup(), "[aria-checked=true]"))).to.equal("Latest");
    await hover(find(popups()[0], "[role=menuitem]", "Filter"));
    await until(() => popups().length === 1);
  });

  it("closes on a press outside, on a second press of its button, and on Tab", async () => {
    const provider = await mount(MARKUP);
    for (const close of [
      () => sendMouse({ type: "click", position: [700, 20] }),
      click,
      () => press("Tab"),
    ]) {
      const opener = await openOptions(provider);
      expect(popups()).to.have.length(1);
      await close(opener);
      expect(popups()).to.have.length(0);
    }
  });

  it("still closes at Escape once focus has been lost", async () => {
    const opener = await openOptions(await mount(MARKUP));
    focused().blur();
    await press("Escape");
    expect([popups().length, focused() === opener]).to.eql([0, true]);
  });

  it("keeps Tab within an editor", async () => {
    await openOptions(await mount(MARKUP));
    await choose("Label and format");
    await holding("Shift", () => press("Tab"));
    expect(nameOf(focused())).to.equal("Apply");
    await press("Tab");
    expect(nameOf(focused())).to.equal("Label");
  });

  it("is whole and on screen from a clipped, transformed box in the corner", async () => {
    const box = "position: fixed; right: 0; bottom: 0; overflow: hidden; transform: scale(1)";
    await openOptions(await mount(`<div style="${box}">${MARKUP}</div>`));
    await press("ArrowRight");
    const [menu, submenu] = popups().map((popup) => popup.getBoundingClientRect());
    expect(Math.max(menu.right, submenu.right)).to.be.at.most(innerWidth);
    expect(Math.max(menu.bottom, submenu.bottom)).to.be.at.most(innerHeight);
    const item = find(topPopup(), "[role=menuitemradio]", "Sum");
    expect(item.contains(item.getRootNode().elementFromPoint(...centerOf(item)))).to.equal(true);
  });

  it("works in a page's modal dialog and form without closing or submitting them", async () => {
    const provider = await mount(
      `<dialog><form method="dialog">${MARKUP}<button>Save</button></form></dialog>`,
    );
    const dialog = provider.closest("dialog");
    const submits = recordEvents(dialog, "submit");
    dialog.showModal();
    await openOptions(provider);
    await choose("Label and format");
    await fill("Label", "Speed");
    await press("Enter");
    expect(provider.selectedMeasureKeys[0].formatting).to.eql({ label: "Speed" });
    await clickOn(provider, "button", "Options for Speed");
    await choose("Time operator", "A measure", "Choose a time");
    for (const left of [1, 0]) {
      await press("Escape");
      expect(popups()).to.have.length(left);
    }
    expect([dialog.open, submits.length, nameOf(focused())]).to.eql([true, 0, "Options for Speed"]);
  });

  it("closes a dialog by its button and by its backdrop", async () => {
    const provider = await mount(MARKUP);
    for (const close of [() => choose("Close"), () => sendMouse({ type: "click", position: [700, 20] })]) {
      await openOptions(provider);
      await choose("Time operator");
      expect(topPopup().matches(":modal")).to.equal(true);
      await close();
      expect(popups()).to.have.length(0);
    }
  });

  it("goes with an element that is taken off the page", async () => {
    const provider = await mount(MARKUP);
    const opener = await openOptions(provider);
    const menu = topPopup();
    await new Promise(requestAnimationFrame);
    provider.remove();
    await until(() => !menu.parentNode);
    expect(opener.getAttribute("aria-expanded")).to.equal("false");
  });
});
