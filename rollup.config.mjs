// `npm run build` runs these builds in order. The worker is first, because the next two carry its script.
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
    // The built worker has its own copies, and must refer to nothing outside itself.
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

const minified = {
  name: "minified",
  async renderChunk(script) {
    const { code } = await minify(script, { ecma: 2022, module: false, format: { comments: false } });
    return `${BANNER}\n${code}`;
  },
};

/** A script that is served without a charset is read in the page's encoding, so it must be all ASCII. */
const asciiOnly = {
  name: "ascii-only",
  renderChunk: (code) =>
    code.replace(/[\x80-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`),
};

const printSize = {
  name: "print-size",
  writeBundle({ file }) {
    const bytes = gzipSync(readFileSync(file), { level: 9 }).length;
    console.error(`${file}: ${Math.round(bytes / 1000)} KB gzipped`);
  },
};

/** One minified classic script, with the libraries that it uses inside. */
const classicScript = (input, output, plugins = []) => ({
  input,
  output: { format: "iife", inlineDynamicImports: true, ...output },
  plugins: [
    ...plugins,
    ...compile(),
    minified,
    asciiOnly,
  ],
  onwarn,
});

/** Puts a module that holds the built worker in the place of src/worker/engine-script.ts. */
const carryWorker = (toModule) => ({
  name: "carry-worker",
  load: (id) =>
    id === resolve("src/worker/engine-script.ts") ? toModule(readFileSync(WORKER, "utf8")) : null,
});

/** For the script tag, the engine ships once: the function's text starts a worker, and its call runs on the page. */
const asFunction = (script) => `
  function engine(self) { ${script} }
  export const workerScript = () => '"use strict";(' + engine + ")(self)";
  export const serveOnPage = async (port) => engine(port);`;

/** An app's compiler may rewrite a function so that its text no longer runs alone, but it leaves a string as it is. */
const asString = (script) => `
  export const workerScript = () => ${JSON.stringify(script)};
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

const worker = classicScript("src/worker/main.ts", { file: WORKER });

const scriptTag = classicScript(
  "src/index.ts",
  {
    file: "dist/measures.js",
    name: "Measures",
    // When a page loads the script twice, the first copy's elements stay defined, so its exports stay too.
    banner: "var Measures = (function (earlier) {",
    footer: "return earlier?.MeasuresProvider ? earlier : Measures; })(Measures);",
  },
  [carryWorker(asFunction), importsAsFiles, ownKeysInTabulator, printSize],
);

const onDemand = ON_DEMAND.map((module) =>
  classicScript(module, {
    file: `dist/${fileOf(module)}`,
    name: "asset",
    exports: "named",
    banner: "(function () {",
    footer: `document.dispatchEvent(new CustomEvent("${fileOf(module)}", { detail: asset })); })();`,
  }),
);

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
  worker,
  scriptTag,
  ...onDemand,
  server,
  ...(configNoModules ? [] : [modules]),
];
