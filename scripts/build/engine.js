// The engine is shipped once, as a function without free variables. The page calls it, for the code that both sides
// use and in case no worker starts. The worker's script is its text.
import { basename } from "node:path";
import { parseAst } from "rollup/parseAst";
import { applyEdits } from "./edits.js";
import { adderOf, entryOf, PARTS, SELF, splitEngine, wholeEngine } from "./engine-modules.js";
import { BANNER } from "./licenses.js";
import { checkLowered, lowered } from "./lower.js";
import { minified } from "./minify.js";

/** The entry points that ask for executions, charts or statistics, and so bring that part with them. */
const ANALYSING = /src[\\/](api|index|elements[\\/](chart|drivers|kpi|pivot|visualization)[\\/]index)\.ts$/;

/** A chunk's code without its imports and exports, and the names that these bind. */
function unlink({ code, fileName }) {
  const { body } = parseAst(code);
  const links = body.filter(({ type }) => /^(Import|Export)/.test(type));
  const specifiers = links.flatMap((link) => link.specifiers);
  const exports = specifiers
    .filter(({ exported }) => exported)
    .sort((a, b) => (b.local.name === "partEntry") - (a.local.name === "partEntry"));
  // The page gets each value once, and would not see a later one.
  const changing = body
    .flatMap(({ kind, declarations }) => (kind === "let" ? declarations : []))
    .find(({ id }) => exports.some(({ local }) => local.name === id.name));
  if (changing)
    throw new Error(`${fileName} must export only constants, and "${changing.id.name}" is not one.`);
  return {
    statements: applyEdits(
      code,
      links.map((link) => ({ ...link, text: "" })),
    ),
    imports: specifiers.filter(({ imported }) => imported),
    exports,
  };
}

/** The minified function of a part. It takes what the core's returned, and returns its exports in order. */
async function partFunction({ statements, imports, exports }, core, isForApps) {
  const taken = imports.map(({ imported, local }) => {
    const index = core.exports.findIndex(({ exported }) => exported.name === imported.name);
    if (index < 0) throw new Error(`The engine cannot import "${imported.name}" from outside itself.`);
    return `const ${local.name} = coreExports[${index}];`;
  });
  const body = `${taken.join("")}${statements}; return [${exports.map(({ local }) => local.name)}];`;
  const script = `part(function ${SELF}(coreExports) {${isForApps ? lowered(body) : body}})`;
  const code = (await minified(script, { isHot: true })).slice("part(".length, -");".length);
  if (isForApps) checkLowered(code);
  return code;
}

/** By module, its chunk. What only one part uses is that part's, unless a page without that part imports it too. */
function assignChunks(graph, parts) {
  const reach = (ids, next) => {
    const found = new Set(ids);
    for (const id of found) for (const other of next(graph.getModuleInfo(id))) found.add(other);
    return found;
  };
  const entries = [...graph.getModuleIds()].filter(
    (id) => graph.getModuleInfo(id).isEntry && !ANALYSING.test(id),
  );
  const partEntries = parts.map(entryOf);
  const page = reach(entries, ({ importedIds, dynamicallyImportedIds }) =>
    [...importedIds, ...dynamicallyImportedIds].filter((id) => !partEntries.includes(id)),
  );
  const chunkOf = new Map();
  for (const part of ["engine", ...parts])
    for (const id of reach([entryOf(part)], ({ importedIds }) => importedIds))
      chunkOf.set(id, page.has(id) || chunkOf.has(id) ? "engine" : part);
  return chunkOf;
}

/**
 * A Rollup plugin that makes the engine's modules into such a function, in a chunk named `engine`. For apps, each
 * part is a function and a chunk of its own. `place` may put something else where a function goes.
 */
export function packEngine({ isForApps = false, place = (code) => code, otherChunk } = {}) {
  const [modules, parts] = isForApps ? [splitEngine, PARTS] : [wholeEngine, []];
  let chunkOf;
  return {
    name: "pack-engine",
    resolveId: (id) => (id in modules ? id : null),
    load: (id) => modules[id] ?? null,
    transform: (code, id) =>
      isForApps && ANALYSING.test(id) ? `import "${adderOf("analysis")}";${code}` : null,

    buildEnd(error) {
      if (!error) chunkOf = assignChunks(this, parts);
    },

    outputOptions: (options) => ({
      ...options,
      manualChunks: (id) => chunkOf.get(id) ?? otherChunk,
      onlyExplicitManualChunks: true,
    }),

    async generateBundle(_, bundle) {
      const chunks = ["engine", ...parts].map((part) =>
        Object.values(bundle).find(({ moduleIds }) => moduleIds.includes(entryOf(part))),
      );
      const unlinked = chunks.map(unlink);
      for (const [index, part] of unlinked.entries()) {
        const code = place(await partFunction(part, unlinked[0], isForApps));
        const values = part.exports.map((_, at) => `value${at}`);
        chunks[index].code = [
          BANNER,
          index ? `import { partExports as core } from "./${basename(chunks[0].fileName)}";\n` : "",
          `export const partExports = (${code})(${index ? "core" : ""});\n`,
          `const [${values}] = partExports;\n`,
          `export { ${part.exports.map(({ exported }, at) => `${values[at]} as ${exported.name}`)} };\n`,
        ].join("");
      }
    },
  };
}
