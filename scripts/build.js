// Builds the targets named as arguments, or all of them.
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { rollup } from "rollup";
import esbuild, { minify } from "rollup-plugin-esbuild";

const TARGET = "es2022";
const isPackage = (id) => !/^[./\0]/.test(id) && !id.startsWith("src/");

function onwarn(warning, warn) {
  if (warning.code === "UNRESOLVED_IMPORT") throw new Error(warning.message);
  if (!warning.message.includes("node_modules")) warn(warning);
}

const compile = () => [nodeResolve({ browser: true }), esbuild({ target: TARGET }), commonjs()];

/** The engine as a function with no free variables: called on the page thread, or as text in a worker. */
async function engineFunction() {
  const build = await rollup({ input: "src/worker/serve.ts", plugins: compile(), onwarn });
  const { output } = await build.generate({ format: "iife", name: "engine", inlineDynamicImports: true });
  return `function () {${output[0].code} return engine;}`;
}

const replaceEngineCode = (code) => ({
  name: "engine-code",
  load: (id) => (id.endsWith("engine-code.ts") ? code : null),
});

const targets = {
  async bundle() {
    const engineCode = `const engine = ${await engineFunction()};
      export const workerScript = () => "(" + engine + ")().serve(self)";
      export const loadEngine = async () => engine();`;
    const build = await rollup({
      input: "src/index.ts",
      plugins: [replaceEngineCode(engineCode), ...compile()],
      onwarn,
    });
    const { output } = await build.generate({
      format: "iife",
      name: "Measures",
      inlineDynamicImports: true,
      plugins: [minify({ target: TARGET })],
    });
    writeFileSync("dist/measures.js", output[0].code);
  },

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
