import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { adderOf } from "./engine-modules.js";

/** Prints the gzipped size of some code, and fails a whole build if it is past its limit. */
export function reportSize(label, code, limit) {
  const bytes = gzipSync(code, { level: 9 }).length;
  const [size, most] = [bytes, limit].map((number) => number.toLocaleString("en-US"));
  console.log(`${label}: ${size} bytes gzipped, of at most ${most}`);
  if (bytes <= limit) return;
  console.error("That is past the limit. See docs/size.md.");
  // `npm start` and the tests name their targets, and can run whatever the size.
  if (process.argv.length === 2) process.exitCode = 1;
}

/** All that an app loads to show these elements on one kind of source, at once or by dynamic import, minified. */
export function appCode(elements, source, chunks) {
  const isLoaded = ({ isDynamicEntry, moduleIds }) =>
    !isDynamicEntry || moduleIds.some((id) => id === adderOf(source) || id.includes("tabulator-tables"));
  const contents = elements.map((name) => `import "./dist/modules/elements/${name}.js";`).join("");
  return buildSync({
    stdin: { contents, resolveDir: "." },
    external: chunks.filter((chunk) => !isLoaded(chunk)).map(({ fileName }) => `./dist/modules/${fileName}`),
    bundle: true,
    minify: true,
    legalComments: "none",
    format: "esm",
    target: "es2022",
    write: false,
  }).outputFiles[0].text;
}
