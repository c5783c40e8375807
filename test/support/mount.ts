// Helpers for element tests, which run in the browser against the built script.
import { executeServerCommand, resetMouse, sendKeys, sendMouse } from "@web/test-runner-commands";
import { fixtureFetch, smallFactory } from "./fixture.js";

const mounted = [];

afterEach(async () => {
  for (const host of mounted.splice(0)) host.remove();
  await resetMouse();
});

/** Puts markup on the page, lets its providers fetch from a fixture, and gives the first once it has settled. */
export async function mount(markup, fixture = smallFactory(), properties = {}) {
  const host = document.createElement("div");
  host.innerHTML = markup;
  const providers = [...host.querySelectorAll("measures-provider")];
  for (const provider of providers) Object.assign(provider, { fetch: fixtureFetch(fixture) }, properties);
  mounted.push(document.body.appendChild(host));
  await Promise.all(providers.map((provider) => provider.settled()));
  return providers[0] ?? host;
}

/** Every match under `root`, through shadow roots. */
export function findAll(root, selector) {
  const children = [...(root.shadowRoot?.children ?? []), ...root.children];
  return children.flatMap((child) => [
    ...(child.matches(selector) ? [child] : []),
    ...findAll(child, selector),
  ]);
}

/** An element's text, through shadow roots, with white space folded. */
export function textOf(node) {
  const read = (part) =>
    part.nodeType === Node.TEXT_NODE
      ? part.data
      : part.localName === "style"
        ? ""
        : [...(part.shadowRoot?.childNodes ?? []), ...part.childNodes].map(read).join(" ");
  return read(node).replace(/\s+/g, " ").trim();
}

/** The first visible match whose text or label holds `text`. */
export function find(root, selector, text = "") {
  return findAll(root, selector).find(
    (match) =>
      match.checkVisibility() && `${textOf(match)} ${match.getAttribute("aria-label") ?? ""}`.includes(text),
  );
}

/** Waits until `read` gives something truthy, and gives that. */
export async function until(read, timeout = 15_000) {
  for (const start = performance.now(); performance.now() - start < timeout;) {
    const value = await read();
    if (value) return value;
    await new Promise(requestAnimationFrame);
  }
  throw new Error(`Timed out waiting for ${read}`);
}

export function centerOf(element): [number, number] {
  const { left, top, width, height } = element.getBoundingClientRect();
  return [Math.round(left + width / 2), Math.round(top + height / 2)];
}

export const hover = (element) => sendMouse({ type: "move", position: centerOf(element) });

export async function click(element) {
  element.scrollIntoView({ block: "nearest", inline: "nearest" });
  await sendMouse({ type: "click", position: centerOf(element) });
}

export const doubleClickAt = (position: [number, number]) => executeServerCommand("double-click", position);

export async function drag(from: [number, number], to: [number, number]) {
  await sendMouse({ type: "move", position: from });
  await sendMouse({ type: "down" });
  await sendMouse({ type: "move", position: [(from[0] + to[0]) >> 1, (from[1] + to[1]) >> 1] });
  await sendMouse({ type: "move", position: to });
  await sendMouse({ type: "up" });
}

export const type = (text) => sendKeys({ type: text });

export async function press(...keys) {
  // Firefox's driver has no name for the space bar.
  for (const key of keys) await sendKeys({ press: key === "Space" ? " " : key });
}

export async function holding(key, action) {
  await sendKeys({ down: key });
  try {
    await action();
  } finally {
    await sendKeys({ up: key });
  }
}

/** The details of the events of one name that reach `target` from now on. */
export function recordEvents(target, name) {
  const details = [];
  target.addEventListener(name, (event) => details.push(event.detail));
  return details;
}
