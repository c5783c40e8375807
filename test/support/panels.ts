// Helpers for tests that work menus, editors and trees as a user does.
import { click, find, findAll, holding, press, textOf, type, until } from "./mount.js";

export const popups = () => findAll(document.body, ".popup");
export const topPopup = () => popups().at(-1);

export function focused() {
  let element = document.activeElement;
  while (element.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

export const nameOf = (element) => element.getAttribute("aria-label") ?? textOf(element);

export const textsOf = (root, selector) => findAll(root, selector).map(textOf);

/** Clicks the match with exactly this name, else the first that holds it. */
export async function clickOn(root, selector, name) {
  const exact = () =>
    findAll(root, selector).find((match) => match.checkVisibility() && nameOf(match) === name);
  await click(await until(() => exact() ?? find(root, selector, name)));
}

/** Clicks buttons, menu items, tree lines or values of whichever popup is on top, one after the other. */
export async function choose(...names) {
  for (const name of names)
    await clickOn(await until(topPopup), "button, [role^=menuitem], [role=treeitem], label", name);
}

/** Replaces the text of an input of the top popup. */
export async function fill(label, text) {
  await clickOn(topPopup(), "input, textarea", label);
  await holding("Control", () => press("a"));
  await press("Backspace");
  await type(text);
}

/** Types into a date input, as month, day and year. */
export async function fillDate(label, digits) {
  findAll(topPopup(), "[type=date]")
    .find((input) => nameOf(input) === label)
    .focus();
  await type(digits);
}

/** Pastes text through the real clipboard. */
export async function paste(target, text) {
  const source = document.body.appendChild(document.createElement("textarea"));
  source.value = text;
  source.focus();
  source.select();
  await holding("Control", () => press("c"));
  source.remove();
  await click(target);
  await holding("Control", () => press("v"));
}

export async function serials(provider) {
  await provider.settled();
  const { uniqueIdentifiersWithMeasures } = await provider.readUnits(0, 1000);
  return uniqueIdentifiersWithMeasures.map(({ identifier }) => identifier);
}
