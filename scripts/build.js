// Builds the targets named as arguments, or all of them.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { rollup } from "rollup";
import esbuild from "rollup-plugin-esbuild";
import { packEngine } from "./build/engine.js";
import { BANNER, buildLicenses } from "./build/licenses.js";
import { browserBuild, onwarn } from "./build/rollup.js";
import { scriptTagFiles } from "./build/script-tag.js";
import { appCode, reportSize } from "./build/sizes.js";

const isPackage = (id) => !/^[./\0]/.test(id) && !id.startsWith("src/");

const targets = {
  async bundle() {
    const { script, worker } = await scriptTagFiles();
    writeFileSync("dist/measures.js", script);
    writeFileSync("dist/measures-worker.js", worker);
    reportSize("dist/measures.js", script, 240_000);
  },

  async modules() {
    const elements = readdirSync("src/elements").map((name) => [
      `elements/${name}`,
      `src/elements/${name}/index.ts`,
    ]);
    const build = await browserBuild(
      { index: "src/index.ts", api: "src/api.ts", ...Object.fromEntries(elements) },
      { plugins: [packEngine({ isForApps: true })], external: /^(lit|@lit)\b/ },
    );
    rmSync("dist/modules", { recursive: true, force: true });
    const { output } = await build.write({
      dir: "dist/modules",
      format: "es",
      chunkFileNames: "chunks/[name].js",
      banner: ({ moduleIds }) => (moduleIds.some((id) => id.includes("node_modules")) ? BANNER : ""),
    });
    for (const source of ["endpoint", "flat"]) {
      const label = `Modules for provider, selector and grid, ${source} source, with Lit and the worker`;
      reportSize(label, appCode(["provider", "key-selector", "grid"], source, output), 140_000);
    }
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
