import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { rollup } from "rollup";
import esbuild from "rollup-plugin-esbuild";
import { compactTemplates } from "./compact-templates.js";
import { minified, shareDecorators } from "./minify.js";
import { shortenPrivates } from "./privates.js";
import { standardBuiltins } from "./standard-builtins.js";
import { trimLibraries } from "./trim.js";

const TARGET = "es2022";

export function onwarn(warning, warn) {
  if (["UNRESOLVED_IMPORT", "EVAL"].includes(warning.code)) throw new Error(warning.message);
  // The `css` tag is left unused by `compactTemplates`.
  if (warning.code === "UNUSED_EXTERNAL_IMPORT") return;
  if (!warning.message.includes("node_modules")) warn(warning);
}

export function browserBuild(input, { plugins = [], ...options } = {}) {
  const compile = [
    compactTemplates,
    shortenPrivates(),
    trimLibraries(),
    nodeResolve({ browser: true }),
    esbuild({ target: TARGET }),
    shareDecorators(),
    commonjs(),
    standardBuiltins,
  ];
  return rollup({ input, plugins: [...plugins, ...compile], onwarn, ...options });
}

/** One minified classic script that declares `name`. */
export async function classicScript(input, name, plugins = []) {
  const build = await browserBuild(input, { plugins });
  const { output } = await build.generate({ format: "iife", name, inlineDynamicImports: true });
  return minified(output[0].code);
}
