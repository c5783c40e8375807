import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { rollup } from "rollup";
import esbuild, { minify } from "rollup-plugin-esbuild";
import { compactTemplates } from "./compact-templates.js";
import { standardBuiltins } from "./standard-builtins.js";
import { trimChart } from "./trim-chart.js";

const TARGET = "es2022";

export function onwarn(warning, warn) {
  if (["UNRESOLVED_IMPORT", "EVAL"].includes(warning.code)) throw new Error(warning.message);
  if (!warning.message.includes("node_modules")) warn(warning);
}

/** Puts `code` in the place of the module whose path ends in `name`. */
export const replaceModule = (name, code) => ({ name, load: (id) => (id.endsWith(name) ? code : null) });

export function browserBuild(input, { plugins = [], ...options } = {}) {
  const compile = [
    compactTemplates,
    trimChart(),
    nodeResolve({ browser: true }),
    esbuild({ target: TARGET }),
    commonjs(),
    standardBuiltins,
  ];
  return rollup({ input, plugins: [...plugins, ...compile], onwarn, ...options });
}

/** One minified classic script that declares `name`. */
export async function classicScript(input, name, plugins = []) {
  const build = await browserBuild(input, { plugins });
  const { output } = await build.generate({
    format: "iife",
    name,
    inlineDynamicImports: true,
    plugins: [minify({ target: TARGET })],
  });
  // A script with no charset is read in the page's encoding, and the minifier escapes only strings, not patterns.
  return output[0].code.replace(
    /[^\0-~]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
