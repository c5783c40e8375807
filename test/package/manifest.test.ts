import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { it } from "node:test";
import { elementsOf } from "../../scripts/generate/elements.js";
import { referenceFiles } from "../../scripts/generate/reference.js";
import { launchBrowser } from "../support/browser.js";

const elements = elementsOf(JSON.parse(readFileSync("custom-elements.json", "utf8")));

it("the committed manifest and reference pages are current", async () => {
  const files = await referenceFiles();
  const committed = [
    "custom-elements.json",
    ...readdirSync("docs/elements").map((name) => `docs/elements/${name}`),
  ];
  assert.deepEqual(committed.sort(), Object.keys(files).sort());
  const stale = committed.filter((path) => readFileSync(path, "utf8") !== files[path]);
  assert.deepEqual(stale, [], `Run npm run build, and commit ${stale.join(", ")}.`);
});

it("the manifest has the attributes that each tag observes, and only members that exist", async (context) => {
  const browser = await launchBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ path: "dist/measures.js" });
  for (const { tagName, attributes, members } of elements) {
    const names = members.map(({ name }) => name);
    const { observed, absent } = await page.evaluate(
      ([tag, names]) => ({
        observed: customElements.get(tag).observedAttributes,
        absent: names.filter((name) => !(name in document.createElement(tag))),
      }),
      [tagName, names],
    );
    assert.deepEqual(attributes.map(({ name }) => name).sort(), observed.sort(), tagName);
    assert.deepEqual(
      [...absent, ...names.filter((name) => /^(store|t|formatter|render|task)$/.test(name))],
      [],
    );
  }
});

it("the manifest names every part that the templates have", () => {
  const documented = elements.flatMap(({ cssParts }) => cssParts.map(({ name }) => name));
  const parts = readdirSync("src", { recursive: true })
    .filter((file) => /^(ui|elements).*\.ts$/.test(file))
    .flatMap((file) => [...readFileSync(`src/${file}`, "utf8").matchAll(/ part="([a-z -]+)"/g)])
    .flatMap(([, names]) => names.split(" "));
  assert.ok(parts.includes("frame"));
  assert.deepEqual(
    parts.filter((part) => !documented.includes(part)),
    [],
  );
});
