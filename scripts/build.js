// Builds the targets named as arguments, or all of them.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { rollup } from "rollup";
import esbuild from "rollup-plugin-esbuild";
import { firstCopyWins } from "./build/first-copy.js";
import { buildLicenses } from "./build/licenses.js";
import { onDemandFiles } from "./build/on-demand.js";
import { browserBuild, classicScript, onwarn, replaceModule } from "./build/rollup.js";

const isPackage = (id) => !/^[./\0]/.test(id) && !id.startsWith("src/");

let engineBuild;

/** The engine as a function with no free variables: called on the page thread, or as text in a worker. */
async function engineFunction() {
  engineBuild ??= classicScript("src/worker/serve.ts", "engine");
  return `function () {${await engineBuild}; return engine;}`;
}

const workerScript = async () => `(${await engineFunction()})().serve(self);`;

const targets = {
  async bundle() {
    const engineCode = `const engine = ${await engineFunction()};
      export const workerScript = () => "(" + engine + ")().serve(self)";
      export const loadEngine = async () => engine();`;
    const plugins = [replaceModule("engine-code.ts", engineCode), onDemandFiles("dist")];
    writeFileSync(
      "dist/measures.js",
      firstCopyWins(await classicScript("src/index.ts", "Measures", plugins)),
    );
    writeFileSync("dist/measures-worker.js", await workerScript());
  },

  async modules() {
    // An app's compiler rewrites functions, so here the worker's script is a string that it leaves alone.
    const engineCode = `export const workerScript = () => ${JSON.stringify(await workerScript())};
      export const loadEngine = () => import("./page-engine.js").then(({ engine }) => engine());`;
    const pageEngine = {
      ...replaceModule("page-engine.js", `export const engine = ${await engineFunction()};`),
      resolveId: (id) => (id === "./page-engine.js" ? "page-engine.js" : null),
    };
    const elements = readdirSync("src/elements").map((name) => [
      `elements/${name}`,
      `src/elements/${name}/index.ts`,
    ]);
    const build = await browserBuild(
      { index: "src/index.ts", api: "src/api.ts", ...Object.fromEntries(elements) },
      { plugins: [replaceModule("engine-code.ts", engineCode), pageEngine], external: /^(lit|@lit)\b/ },
    );
    rmSync("dist/modules", { recursive: true, force: true });
    await build.write({ dir: "dist/modules", format: "es", chunkFileNames: "chunks/[name].js" });
  },

  licenses: buildLicenses,

  // These two load large tools that `npm start` has no use for.
  reference: async () => (await import("./build/reference.js")).buildReference(),
  types: async () => (await import("./build/types.js")).buildTypes(),

  async server() {
    const input = ["src/server/cli.ts", "src/server/index.ts"].filter(existsSync);
    if (input.length === 0) return;
    const build = await rollup({
      input,
      external: isPackage,
      plugins: [esbuild({ target: "node20" })],
      onwarn,
    });
    await build.write({ dir: "dist/server", format: "es" });
  },
};

mkdirSync("dist", { recursive: true });
const named = process.argv.slice(2);
for (const name of named.length ? named : Object.keys(targets)) await targets[name]();
