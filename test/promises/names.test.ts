// Whatever was written against ad85905 keeps working, so none of its public names may go. record.ts listed them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { createManifest } from "../../scripts/generate/manifest.js";
import { launchBrowser } from "../support/browser.js";
import {
  commandNames,
  elementNames,
  exportedTypes,
  exportedValues,
  packageNames,
  routeNames,
} from "./names.js";
import { RELEASED } from "./site.js";

const released = JSON.parse(readFileSync(`${RELEASED}/names.json`, "utf8"));
const ROOT = process.cwd();

function assertKept(promised, current) {
  assert.notEqual(promised.length, 0);
  assert.deepEqual(
    promised.filter((name) => !current.includes(name)),
    [],
  );
}

const releasedMembers = (...kinds) =>
  released.elements
    .map((line) => line.split(" "))
    .map(([tag, kind, name]) => ({ tag, kind, name }))
    .filter(({ kind }) => kinds.includes(kind));

async function pageWithScript(context) {
  const browser = await launchBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ path: "dist/measures.js" });
  return page;
}

it("a manifest made from today's source has every released tag and member", () =>
  assertKept(released.elements, elementNames(createManifest())));

it("the built elements observe every released attribute, and have every property and method", async (context) => {
  const page = await pageWithScript(context);
  const missing = await page.evaluate(
    (members) =>
      members.filter(({ tag, kind, name }) => {
        const element = document.createElement(tag);
        if (kind === "attributes") return !customElements.get(tag)?.observedAttributes.includes(name);
        return kind === "methods" ? typeof element[name] !== "function" : !(name in element);
      }),
    releasedMembers("attributes", "properties", "methods"),
  );
  assert.deepEqual(missing, []);

  const globals = await page.evaluate("Object.keys(Measures).map((name) => `. ${name}`)");
  assertKept(
    released.values.filter((line) => line.startsWith(". ")),
    globals,
  );
});

// The manifest takes these from comments, which could outlive the code. The built script has no comments.
it("the built script and its styles still name every released CSS part and property", async (context) => {
  const page = await pageWithScript(context);
  const promised = releasedMembers("cssParts", "cssProperties");
  const styles = await page.evaluate(
    (members) => members.flatMap(({ tag }) => customElements.get(tag).elementStyles.map(String)),
    promised,
  );
  const text = [readFileSync("dist/measures.js", "utf8"), ...new Set(styles)].join(" ");
  assertKept(
    promised.map(({ name }) => name),
    text.match(/[\w-]+/g),
  );
});

it("each entry point exports every released value", async () =>
  assertKept(released.values, await exportedValues(ROOT)));

it("each entry point exports every released type", () => assertKept(released.types, exportedTypes(ROOT)));

it("the package offers every released path and script", () =>
  assertKept(released.package, packageNames(ROOT)));

it("the command has every released subcommand and flag", async () =>
  assertKept(released.commands, await commandNames(ROOT)));

it("the endpoint has every released route", async () => assertKept(released.routes, await routeNames(ROOT)));
