import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import ts from "typescript";
import { htmlCustomData, reactTypes, vueTypes } from "./host-types.js";

/** Writes the declarations that the entry points reach, which leaves out the insides and their libraries. */
function writeDeclarations(entries) {
  const config = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    resolve(),
  );
  const program = ts.createProgram(config.fileNames, {
    ...config.options,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    incremental: false,
    noCheck: true,
    outDir: resolve("dist/types"),
  });
  const reached = new Set(entries.map((entry) => resolve(entry)));
  for (const source of reached) {
    const { diagnostics } = program.emit(program.getSourceFile(source), (path, text) => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith(".")) reached.add(resolve(dirname(source), fileName.replace(/\.js$/, ".ts")));
      }
    });
    if (diagnostics.length) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
}

export function buildTypes() {
  rmSync("dist/types", { recursive: true, force: true });
  const elements = readdirSync("src/elements").map((name) => `src/elements/${name}/index.ts`);
  writeDeclarations(["src/index.ts", "src/api.ts", "src/server/index.ts", ...elements]);
  const manifest = JSON.parse(readFileSync("custom-elements.json", "utf8"));
  writeFileSync("dist/types/vue.d.ts", vueTypes(manifest));
  writeFileSync("dist/types/react.d.ts", reactTypes(manifest));
  // What a bundler gets for an import that is there for its types.
  writeFileSync("dist/types/empty.js", "export {};\n");
  writeFileSync("dist/html-custom-data.json", htmlCustomData(manifest));
}
