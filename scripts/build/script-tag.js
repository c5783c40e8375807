import { rollup } from "rollup";
import { packEngine } from "./engine.js";
import { firstCopyWins } from "./first-copy.js";
import { BANNER } from "./licenses.js";
import { gatherSheets, minified } from "./minify.js";
import { onDemandFiles } from "./on-demand.js";
import { browserBuild, onwarn } from "./rollup.js";

/** Keeps the engine's place while the page's code is minified, so that nothing moves into it or out of it. */
const ENGINE = "ENGINE_FUNCTION";

/** Chart.js and Tabulator mark private members with an underscore. Those that are also named in text keep their names. */
function libraryPrivates(code) {
  const inText = code.match(/(?<=["'`])_\w+/g);
  return { regex: /^_[a-z][a-zA-Z]{2,}$/, reserved: [...inText, "_scriptable", "_indexable", "_allKeys"] };
}

/** Chunks that import each other, as one classic script. */
async function joinChunks(chunks) {
  const code = new Map(chunks.map(({ fileName, code }) => [`./${fileName}`, code]));
  const build = await rollup({
    input: `./${chunks.find(({ isEntry }) => isEntry).fileName}`,
    plugins: [{ name: "chunks", resolveId: (id) => id, load: (id) => code.get(id) }],
    treeshake: false,
    onwarn,
  });
  return (await build.generate({ format: "iife", name: "Measures" })).output[0].code;
}

/** The text of measures.js and measures-worker.js. The files that are loaded on demand are written meanwhile. */
export async function scriptTagFiles() {
  let engine;
  const place = (code) => {
    engine = code;
    return ENGINE;
  };
  const plugins = [packEngine({ place, otherChunk: "page" }), onDemandFiles("dist")];
  const { output } = await (await browserBuild("src/index.ts", { plugins })).generate({ format: "es" });
  for (const chunk of output) if (chunk.name !== "engine") chunk.code = gatherSheets(chunk.code);
  const code = await joinChunks(output);
  const script = await minified(code, { properties: libraryPrivates(code) });
  return {
    script: BANNER + firstCopyWins(script).replace(ENGINE, () => `(${engine})`),
    worker: `${BANNER}"use strict";(${engine})()[0].serve(self);`,
  };
}
