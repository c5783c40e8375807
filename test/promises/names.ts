// The public names of a checkout, each as one line, so that two releases can be compared as lists.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import fastify from "fastify";
import ts from "typescript";
import { elementsOf } from "../../scripts/generate/elements.js";

const KINDS = ["attributes", "properties", "methods", "events", "slots", "cssParts", "cssProperties"];

/** Such as `measures-grid events measures-select`. The default slot has no name. */
export function elementNames(manifest) {
  return elementsOf(manifest).flatMap((element) => [
    element.tagName,
    ...KINDS.flatMap((kind) => (element[kind] ?? []).map(({ name }) => `${element.tagName} ${kind} ${name}`)),
  ]);
}

function entryPoints(root) {
  const elements = readdirSync(join(root, "src/elements"));
  return [
    { entry: ".", source: "index" },
    { entry: "./api", source: "api" },
    { entry: "./server", source: "server/index" },
    ...elements.map((name) => ({ entry: `./elements/${name}`, source: `elements/${name}/index` })),
  ].map(({ entry, source }) => ({ entry, file: join(root, "src", `${source}.ts`) }));
}

/** What each entry point exports at run time, such as `./api newMeasure`. */
export async function exportedValues(root) {
  const entries = entryPoints(root);
  const { metafile } = await build({
    entryPoints: entries.map(({ file }, index) => ({ in: file, out: String(index) })),
    outdir: "out",
    bundle: true,
    packages: "external",
    format: "esm",
    metafile: true,
    write: false,
  });
  return entries.flatMap(({ entry }, index) =>
    metafile.outputs[`out/${index}.js`].exports.map((name) => `${entry} ${name}`),
  );
}

/** What each entry point exports as a type. The declarations that are shipped leave out what is `@internal`. */
export function exportedTypes(root) {
  const entries = entryPoints(root);
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    {
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Classic,
      noLib: true,
      types: [],
    },
  );
  const checker = program.getTypeChecker();
  function isPublicType(symbol) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const isInternal = target.getJsDocTags().some(({ name }) => name === "internal");
    return target.flags & ts.SymbolFlags.Type && !isInternal;
  }
  return entries.flatMap(({ entry, file }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .filter(isPublicType)
      .map(({ name }) => `${entry} ${name}`),
  );
}

/** The paths that package.json offers, its command, and the files that a page may load by name. */
export function packageNames(root) {
  const { exports, bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const scripts = readdirSync(join(root, "dist")).filter((name) => name.endsWith(".js"));
  return [
    ...Object.keys(exports).map((path) => `exports ${path}`),
    ...Object.keys(bin).map((name) => `bin ${name}`),
    ...scripts.map((name) => `file dist/${name}`),
  ];
}

/** The commands and their flags as the built command's help lists them, such as `serve --port`. */
export async function commandNames(root) {
  async function listed(...words) {
    const cli = join(root, "dist/server/cli.js");
    const { stdout } = await promisify(execFile)(process.execPath, [cli, ...words, "--help"]);
    return stdout.match(/(?<=^ {2})[\w-]+/gm);
  }
  const names = [];
  for (const command of await listed())
    names.push(command, ...(await listed(command)).map((flag) => `${command} ${flag}`));
  return names;
}

/** The routes that the built endpoint registers, such as `GET /datasets/:id/values`. */
export async function routeNames(root) {
  const { measuresEndpoint } = await import(pathToFileURL(join(root, "dist/server/index.js")).href);
  const routes = [];
  const app = fastify({ exposeHeadRoutes: false });
  app.addHook("onRoute", ({ method, url }) => void routes.push(`${method} ${url.replace(/:\w+/g, ":id")}`));
  await app.register(measuresEndpoint, { database: ":memory:" });
  await app.close();
  return routes;
}
