import { readFileSync } from "node:fs";
import { chartCuts } from "./cuts/chart.js";
import { flechetteCuts } from "./cuts/flechette.js";
import { tabulatorCuts } from "./cuts/tabulator.js";
import { applyEdits } from "./edits.js";

/**
 * What is cut from one library. A bundler keeps every method of a class and both sides of a test on an option.
 * Once those that never run are gone, it shakes out all that only they used. Lists are words between spaces.
 *
 * @typedef {object} Cuts
 * @property {string} library
 * @property {string} version The one that the cuts were checked against.
 * @property {Record<string, string>} [kept] By class, the only methods that stay, beside the constructor.
 * @property {Record<string, string>} [removed] By class, the methods that go.
 * @property {Record<string, string>} [bodies] New bodies, by `function` or `Class.method`.
 * @property {Record<string, string>} [texts] Replacements, made wherever the text occurs.
 * @property {string[]} adapterSays What the cuts rely on: each is in some file of ours that imports the library.
 * @property {string} adapterLacks Options that no longer work: none is in such a file.
 */
const LIBRARIES = [chartCuts, flechetteCuts, tabulatorCuts];

const words = (list = "") => list.match(/\S+/g) ?? [];

/** Every `function` and `Class.method` that the cuts name. */
const namesIn = ({ kept, removed, bodies = {} }) => [
  ...Object.keys(bodies),
  ...Object.entries({ ...kept, ...removed }).flatMap(([owner, list]) =>
    words(list).map((method) => `${owner}.${method}`),
  ),
];

function cutModule(code, program, { kept = {}, removed = {}, bodies = {} }, { found, gone }) {
  const edits = [];
  const replaceBody = (name, { body }) => {
    found.add(name);
    if (Object.hasOwn(bodies, name)) edits.push({ ...body, text: `{${bodies[name]}}` });
  };
  for (const statement of program.body) {
    const node = statement.declaration ?? statement;
    const owner = node.id?.name;
    if (node.type === "FunctionDeclaration") replaceBody(owner, node);
    if (node.type !== "ClassDeclaration") continue;
    for (const method of node.body.body.filter(({ type }) => type === "MethodDefinition")) {
      const { name } = method.key;
      const stays = Object.hasOwn(kept, owner)
        ? name === "constructor" || words(kept[owner]).includes(name)
        : !words(removed[owner]).includes(name);
      if (stays) replaceBody(`${owner}.${name}`, method.value);
      else {
        found.add(`${owner}.${name}`);
        gone.add(name);
        edits.push({ ...method, text: "" });
      }
    }
  }
  return applyEdits(code, edits);
}

/** Why the cuts no longer hold, if they do not. */
function objections(cuts, { found, gone, adapter }) {
  const { version } = JSON.parse(readFileSync(`node_modules/${cuts.library}/package.json`, "utf8"));
  const code = adapter.join("\n").replace(/\/\*[^]*?\*\/|\/\/ .*/g, "");
  const stays = new Set(Object.values(cuts.kept ?? {}).flatMap(words));
  return [
    ...(version === cuts.version ? [] : [`they were checked against ${cuts.version}, not ${version}`]),
    ...[...namesIn(cuts), ...Object.keys(cuts.texts ?? {})]
      .filter((name) => !found.has(name))
      .map((name) => `it has no "${name}"`),
    ...cuts.adapterSays.filter((text) => !code.includes(text)).map((text) => `we no longer say "${text}"`),
    ...words(cuts.adapterLacks)
      .filter((word) => new RegExp(`\\b${word}\\b`).test(code))
      .map((word) => `we now use "${word}"`),
    ...[...gone]
      .filter((name) => !stays.has(name) && code.includes(`.${name}(`))
      .map((name) => `we now call "${name}"`),
  ];
}

/** A Rollup plugin that makes the cuts, and stops the build when a library or our use of it has changed. */
export function trimLibraries() {
  const logs = new Map(LIBRARIES.map((cuts) => [cuts, { found: new Set(), gone: new Set(), adapter: [] }]));
  return {
    name: "trim-libraries",
    transform(code, id) {
      for (const [cuts, log] of logs) {
        if (id.endsWith(".ts") && code.includes(`from "${cuts.library}`)) log.adapter.push(code);
        if (!id.replaceAll("\\", "/").includes(`/node_modules/${cuts.library}/`)) continue;
        for (const [text, replacement] of Object.entries(cuts.texts ?? {})) {
          if (code.includes(text)) log.found.add(text);
          code = code.replaceAll(text, () => replacement);
        }
        return { code: cutModule(code, this.parse(code), cuts, log), map: null };
      }
      return null;
    },
    buildEnd(error) {
      for (const [cuts, log] of logs) {
        const reasons = error || log.found.size === 0 ? [] : objections(cuts, log);
        if (reasons.length)
          this.error(`The cuts to ${cuts.library} need review (see docs/size.md): ${reasons.join("; ")}.`);
      }
    },
  };
}
