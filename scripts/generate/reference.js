// The generated files that are committed: the manifest, and a page for each element.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { elementsOf } from "./elements.js";
import { createManifest } from "./manifest.js";

/** The pages under docs/ that explain each element. */
const TOPICS = {
  provider: {
    "Measures and filters": "measures",
    "Opening a file": "files",
    "Connecting to an API": "endpoints",
    "Metrics and executions": "metrics",
    "Capability and control charts": "statistics",
  },
  "key-selector": { "Measures and filters": "measures" },
  grid: { "The grid": "grid" },
  chart: { Charts: "charts", "Capability and control charts": "statistics", Studies: "studies" },
  pivot: { "Pivot tables": "pivot", "Metrics and executions": "metrics" },
  kpi: { KPIs: "pivot", "Metrics and executions": "metrics" },
  filter: { "Measures and filters": "measures" },
  views: { "Measures and filters": "measures" },
  visualization: { "Saved visualizations": "pivot" },
  unit: { "A unit's history": "grid" },
  explorer: { "The explorer": "explorer" },
  summary: { "The explorer": "explorer" },
  report: { Reports: "studies" },
  drivers: { "Find a cause": "find-a-cause" },
};

const NOTICE = "<!-- Written by `npm run build` from the comments in src/elements. Edit those. -->";

const code = (text) => (text ? `\`${text}\`` : "");
const cell = (text = "") => text.replace(/\s+/g, " ").replaceAll("|", "\\|");

function table(headings, rows) {
  const lines = [headings, headings.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.map(cell).join(" | ")} |`).join("\n");
}

const section = (title, headings, rows, note = "") =>
  rows.length ? `## ${title}\n\n${note}\n\n${table(headings, rows)}` : "";

const described = (items) => items.map(({ name, description }) => [code(name) || "(default)", description]);

function signature({ name, parameters = [] }) {
  const list = parameters.map(
    (one) => `${one.name}${one.optional || one.default ? "?" : ""}: ${one.type.text}`,
  );
  return `${name}(${list.join(", ")})`;
}

function elementPage(element) {
  const { tagName, module, properties } = element;
  const topics = Object.entries({ ...TOPICS[module], Appearance: "appearance" });
  return [
    NOTICE,
    `# \`<${tagName}>\``,
    element.description,
    `Explained in: ${topics.map(([title, page]) => `[${title}](../${page}.md)`).join(", ")}. ` +
      `As a module: \`import "measures-elements/elements/${module}"\`, which exports the class \`${element.name}\`.`,
    section(
      "Attributes",
      ["Attribute", "Property", "Type", "Meaning"],
      properties
        .filter(({ attribute }) => attribute)
        .map((one) => [code(one.attribute), code(one.name), code(one.type.text), one.description]),
      "See [how values are written](README.md#values).",
    ),
    section(
      "Properties without an attribute",
      ["Property", "Type", "Meaning"],
      properties
        .filter(({ attribute }) => !attribute)
        .map((one) => [
          code(one.name),
          code(one.type.text),
          `${one.readonly ? "Read-only. " : ""}${one.description}`,
        ]),
    ),
    section(
      "Methods",
      ["Method", "Returns", "Meaning"],
      element.methods.map((one) => [code(signature(one)), code(one.return.type.text), one.description]),
    ),
    section("Events", ["Event", "Sent when"], described(element.events)),
    section("Slots", ["Slot", "Meaning"], described(element.slots)),
    section("Parts", ["Part", "Holds"], described(element.cssParts)),
    section("CSS properties", ["Property", "Meaning"], described(element.cssProperties)),
  ].join("\n\n");
}

function indexPage(elements) {
  const firstSentence = (text) => /^.*?\.(?= |$)/.exec(text)[0];
  const ordered = Object.keys(TOPICS).map((name) => elements.find(({ module }) => module === name));
  return `${NOTICE}

# Elements

${table(
  ["Element", "Job"],
  ordered.map(({ tagName, description }) => [
    `[\`<${tagName}>\`](${tagName}.md)`,
    firstSentence(description),
  ]),
)}

## Values

| Type | As an attribute | As a property |
| --- | --- | --- |
| \`ListInput<T>\` | References separated by commas, or a JSON array | The same, or an array |
| An object | JSON | The same, or an object |
| \`boolean\` | True by being there, whatever its text | \`true\` or \`false\` |

Give a property a new array or object to change it: a change inside the old one is not seen. A property also answers
to its attribute's dashed name, for the sake of frameworks' templates. The types are exported by \`measures-elements\`.

## Events

Events bubble and cross shadow roots, so a listener on the provider or the document hears all the views.
`;
}

/** Each file's text by its path. */
export async function referenceFiles() {
  const manifest = JSON.stringify(createManifest(), null, 2);
  const elements = elementsOf(JSON.parse(manifest));
  const unexplained = elements.find(({ module }) => !TOPICS[module]);
  if (unexplained) throw new Error(`<${unexplained.tagName}> is missing from TOPICS.`);
  const pages = [["README", indexPage(elements)], ...elements.map((one) => [one.tagName, elementPage(one)])];
  const files = { "custom-elements.json": `${manifest}\n` };
  for (const [name, text] of pages) {
    const filepath = `docs/elements/${name}.md`;
    files[filepath] = await format(text, { ...(await resolveConfig(filepath)), filepath });
  }
  return files;
}

export async function buildReference() {
  const files = await referenceFiles();
  rmSync("docs/elements", { recursive: true, force: true });
  mkdirSync("docs/elements");
  for (const [path, text] of Object.entries(files)) writeFileSync(path, text);
}
