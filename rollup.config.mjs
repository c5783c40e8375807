// `npm run build` runs these builds in order. The script tag is first, because the ES modules carry its worker.
import { readdirSync, readFileSync } from "node:fs";
import { basename, isAbsolute, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import commonjs from "@rollup/plugin-commonjs";
import inject from "@rollup/plugin-inject";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { minify } from "@swc/core";
import esbuild from "rollup-plugin-esbuild";

const WORKER = "dist/measures-worker.js";
const BANNER =
  "/*! measures-elements, MIT. Holds code of Lit, Chart.js, Tabulator and others: see third-party-licenses.txt. */";

const filesIn = (folder) => readdirSync(folder).map((name) => `${folder}/${name}`);
const isPackage = (id) => !isAbsolute(id) && ![".", "\0", "src/"].some((start) => id.startsWith(start));

function onwarn(warning, warn) {
  if (["UNRESOLVED_IMPORT", "EVAL"].includes(warning.code)) throw new Error(warning.message);
  if (!warning.message.includes("node_modules")) warn(warning);
}

const compile = () => [
  nodeResolve({ browser: true }),
  esbuild({ target: "es2022", sourceMap: false }),
  commonjs({ sourceMap: false }),
  // Old pages load Prototype.js or MooTools, which change these two built-ins.
  inject({
    "Array.from": [resolve("src/model/builtins.ts"), "standardArrayFrom"],
    "JSON.stringify": [resolve("src/model/builtins.ts"), "standardStringify"],
    // The built worker has its own copies.
    exclude: ["src/model/builtins.ts", "src/worker/engine-script.ts"],
    sourceMap: false,
  }),
];

/** Tabulator's `for…in` loops throw on a page that has added to `Object.prototype`, so they take own keys only. */
const ownKeysInTabulator = {
  name: "own-keys-in-tabulator",
  transform: (code, id) =>
    id.includes("tabulator-tables")
      ? code.replace(/\b(for\s*\(\s*(?:let|var|const) \w+) in ([\w.]+)\s*\)/g, "$1 of Object.keys($2 ?? {}))")
      : null,
};

const tightCss = (styles) =>
  styles
    .replace(/^\/\* [^*]*\*\/\n/gm, "")
    .replace(/^([\w-]+): /gm, "$1:")
    .replace(/ ?([{;])\n/g, "$1");

/** A minifier leaves templates as they are, so their indentation and the layout of their CSS are taken out first. */
const tightTemplates = {
  name: "tight-templates",
  transform: (code, id) =>
    id.endsWith(".ts") ? code.replace(/^ +/gm, "").replace(/\bcss`[^`]*`/g, tightCss) : null,
};

/** Minified, and all ASCII: a script that is served without a charset is read in the page's encoding. */
async function shipped(script) {
  const { code } = await minify(script, { ecma: 2022, module: false, format: { comments: false } });
  const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${BANNER}\n${code.replace(/[\x80-\uffff]/g, escape)}`;
}

/** Puts a module that holds the built worker in the place of src/worker/engine-script.ts. */
const carryWorker = (module) => ({
  name: "carry-worker",
  load: (id) => (id === resolve("src/worker/engine-script.ts") ? module() : null),
});

/** For the script tag, the engine ships once: its chunks' text starts a worker, and the same chunks can run on the page. */
const asChunks = () => `
  export const workerScript = () =>
    '"use strict";(' + run + ")({" + Object.entries(engine).map(([name, chunk]) => '"' + name + '":' + chunk) + '}, "./worker.js", self)';
  export const serveOnPage = async (port) => void run(engine, "./worker.js", port);`;

/** An app's compiler may rewrite a function so that its text no longer runs alone, but it leaves a string as it is. */
const asString = () => `
  export const workerScript = () => ${JSON.stringify(readFileSync(WORKER, "utf8"))};
  export const serveOnPage = async (port) => (await import("./serve.js")).serve(port);`;

/** With the script tag, each of these is a file beside measures.js, which src/ui/assets.ts loads when it is needed. */
const ON_DEMAND = [
  ...filesIn("src/ui/locales").filter((path) => basename(path) !== "index.ts"),
  ...filesIn("src/source/formats/readers"),
  "src/source/formats/unpack.ts",
  "src/source/xlsx/index.ts",
];
const fileOf = (module) => `measures-${basename(module.replace(/(\/index)?\.[jt]s$/, ""))}.js`;

const importsAsFiles = {
  name: "imports-as-files",
  transform(code, id) {
    const changed = code.replace(/(?<!typeof )\bimport\("(\.[^"]+)"\)/g, (call, path) => {
      const target = resolve(id, "..", path.replace(/js$/, "ts"));
      return ON_DEMAND.some((module) => resolve(module) === target) ? `loadAsset("${fileOf(path)}")` : call;
    });
    if (changed === code) return null;
    return `import { loadAsset } from ${JSON.stringify(resolve("src/ui/assets.ts"))};${changed}`;
  },
};

/** Runs a CommonJS chunk and those that it requires, each once. Its text goes into the built scripts. */
function run(chunks, name, self) {
  const loaded = {};
  const require = (path) => {
    if (!loaded[path]) chunks[path]((loaded[path] = {}), require, self);
    return loaded[path];
  };
  return require(name);
}

/** The page and the engine both use src/model. Rollup makes that a chunk, which measures.js then holds only once. */
const joinChunks = {
  name: "join-chunks",
  async generateBundle(_, bundle) {
    const take = (names) =>
      names.map((name) => {
        const { code } = bundle[name];
        delete bundle[name];
        return `"./${name}": function (exports, require, self) {\n${code}\n}`;
      });
    const engine = `{${take([...bundle["worker.js"].imports, "worker.js"])}}`;
    const page = `{ ...engine, ${take(Object.keys(bundle))} }`;
    // When a page loads the script twice, the first copy's elements stay defined, so its exports stay too.
    const script = await shipped(`var Measures = (function (earlier) {
      ${run}
      const engine = ${engine};
      const own = run(${page}, "./page.js", globalThis);
      return earlier?.MeasuresProvider ? earlier : own;
    })(Measures);`);
    const worker = await shipped(`(${run})(${engine}, "./worker.js", self);`);
    this.emitFile({ type: "asset", fileName: "measures.js", source: script });
    this.emitFile({ type: "asset", fileName: basename(WORKER), source: worker });
    console.error(`dist/measures.js: ${Math.round(gzipSync(script, { level: 9 }).length / 1000)} KB gzipped`);
  },
};

const scriptTag = {
  input: { page: "src/index.ts", worker: "src/worker/main.ts" },
  output: { dir: "dist", format: "cjs", minifyInternalExports: true },
  // This drops the classes of Chart.js that we do not use. A getter that must run for its effect needs `Reflect.get`.
  treeshake: { propertyReadSideEffects: false },
  plugins: [
    carryWorker(asChunks),
    importsAsFiles,
    ownKeysInTabulator,
    tightTemplates,
    ...compile(),
    joinChunks,
  ],
  onwarn,
};

const onDemand = ON_DEMAND.map((module) => ({
  input: module,
  output: {
    file: `dist/${fileOf(module)}`,
    format: "iife",
    inlineDynamicImports: true,
    name: "asset",
    exports: "named",
    banner: "(function () {",
    footer: `document.dispatchEvent(new CustomEvent("${fileOf(module)}", { detail: asset })); })();`,
  },
  plugins: [...compile(), { name: "shipped", renderChunk: shipped }],
  onwarn,
}));

const modules = {
  input: {
    index: "src/index.ts",
    api: "src/api.ts",
    ...Object.fromEntries(
      filesIn("src/elements").map((path) => [path.slice("src/".length), `${path}/index.ts`]),
    ),
  },
  output: { dir: "dist/modules", format: "es", chunkFileNames: "chunks/[name].js" },
  external: isPackage,
  plugins: [carryWorker(asString), ...compile()],
  onwarn,
};

const server = {
  input: ["src/server/cli.ts", "src/server/index.ts"],
  output: { dir: "dist/server", format: "es" },
  external: isPackage,
  plugins: [esbuild({ target: "node20", sourceMap: false })],
  onwarn,
};

// The demo and the tests pass `--configNoModules`, since they use the script tag alone.
export default ({ configNoModules }) => [
  scriptTag,
  ...onDemand,
  server,
  ...(configNoModules ? [] : [modules]),
];
