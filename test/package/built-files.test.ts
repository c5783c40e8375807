import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { it } from "node:test";

const scriptsIn = (folder, options = {}) =>
  readdirSync(folder, options)
    .filter((name) => name.endsWith(".js"))
    .map((name) => `${folder}/${name}`);

// A script that is served without a charset is read in the page's encoding, whatever that is.
it("the files for a script tag are all ASCII", () => {
  const files = scriptsIn("dist");
  for (const name of ["measures", "measures-worker", "measures-ja-JP"])
    assert.ok(files.includes(`dist/${name}.js`), name);
  assert.deepEqual(
    files.filter((file) => readFileSync(file).some((byte) => byte > 127)),
    [],
  );
});

/** Text that each library's own code holds, also when it is minified, and ours does not. */
const LIBRARY_TEXTS = {
  lit: "litHtmlVersions",
  "@lit/context": "context-provider",
  "tabulator-tables": "Table Not Initialized",
  "chart.js": "Canvas is already in use",
  idb: "continuePrimaryKey",
};

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const modules = scriptsIn("dist/modules", { recursive: true });

/** Leaves out the line that holds the worker's script as a string. A worker that starts from a blob can import nothing. */
const codeOf = (file) => readFileSync(file, "utf8").replace(/^const workerScript = .*$/m, "");

for (const [library, text] of Object.entries(LIBRARY_TEXTS)) {
  it(`the modules import ${library}, and hold no copy of it`, () => {
    assert.ok(library in dependencies);
    assert.ok(readFileSync("dist/measures.js", "utf8").includes(text), "The text no longer marks a copy.");
    assert.ok(modules.some((file) => new RegExp(`(from |import\\()['"]${library}['"/]`).test(codeOf(file))));
    assert.deepEqual(
      modules.filter((file) => codeOf(file).includes(text)),
      [],
    );
  });
}
