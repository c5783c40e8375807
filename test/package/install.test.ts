import { build } from "esbuild";
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { basename, resolve } from "node:path";
import { after, before, describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { launchBrowser, serveStatic, settle } from "../support/browser.js";
import { startDemo } from "../support/demo.js";
import { Project, TARBALL, version, watchedPage } from "./project.js";

const TAGS = {
  provider: "measures-provider",
  "key-selector": "measure-key-selector",
  ...Object.fromEntries(
    [
      "grid",
      "chart",
      "pivot",
      "kpi",
      "filter",
      "visualization",
      "unit",
      "drivers",
      "summary",
      "explorer",
      "report",
      "views",
    ].map((name) => [name, `measures-${name}`]),
  ),
};

/** Each view with its attributes, and something that it shows of `PROVIDER`'s table. */
const VIEWS = {
  "key-selector": ["", "Weight"],
  grid: ["", "SN-2"],
  chart: ['type="histogram" field="Weight"', "Weight"],
  pivot: ['rows="Line" measures="Weight:sum"', "North"],
  kpi: ['measure="Weight:sum"', "42"],
  filter: ['field="Line"', "Line"],
  unit: ['identifier="SN-2"', "SN-2"],
  drivers: ['outcome="record"', "Record"],
};
const PROVIDER = `<measures-provider fields='{"identifier": "SN", "result": "Result"}'
  data="SN,Line,Weight,Result\nSN-1,North,12,PASS\nSN-2,South,30,FAIL"`;

let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

async function show(context, folder, html) {
  const server = await serveStatic({ folders: { "/files/": folder }, pages: { "/page": html } });
  context.after(server.close);
  const page = await watchedPage(context, browser);
  await page.goto(`${server.url}/page`);
  await settle(page);
  return page;
}

function worksAsInstalled(project) {
  it("gives a script that draws a grid and finds its translations", async (context) => {
    const page = await show(
      context,
      project.path("node_modules/measures-elements/dist"),
      `<script src="/files/measures.js"></script>${PROVIDER} locale="de-DE"><measures-grid></measures-grid>`,
    );
    await page.getByText("SN-2").waitFor();
    await page.getByRole("button", { name: "Exportieren" }).waitFor();
    assert.equal(page.workers().length, 1);
  });

  it("gives the command", async () => {
    assert.equal((await project.run("npx --no -- measures --version")).trim(), version);
  });

  it("installs no driver and no server", () => {
    const installed = readdirSync(project.path("node_modules"));
    assert.deepEqual(
      installed.filter((name) => /duckdb|clickhouse|fastify|^pg/.test(name)),
      [],
    );
  });

  it("can be imported on a server", async () => {
    const entries = [
      "",
      "/api",
      "/server",
      "/vue",
      "/react",
      ...Object.keys(TAGS).map((name) => `/elements/${name}`),
    ];
    project.write(
      "render.mjs",
      `${entries.map((entry) => `import "measures-elements${entry}";`).join("\n")}
      import { newAttribute } from "measures-elements";
      console.log(newAttribute("drone.status").attribute.displayForm.identifier);`,
    );
    assert.equal(await project.run("node render.mjs"), "drone.status\n");
  });

  it("has types that compile under strict, libraries checked", async () => {
    project.write(
      "app.mts",
      `import { newMeasure, type MeasureKey } from "measures-elements";
      import { useMeasures } from "measures-elements/api";
      ${Object.keys(TAGS)
        .map((name) => `import "measures-elements/elements/${name}";`)
        .join("\n")}
      const provider = document.querySelector("measures-provider")!;
      const keys: MeasureKey[] = useMeasures(provider).selectedMeasureKeys;
      provider.sortBy = "max-rpm:desc";
      provider.execution().forItems([newMeasure("max-rpm"), ...keys]);
      document.addEventListener("measures-select", ({ detail }) => detail.unit?.identifier.trim());
      // @ts-expect-error
      document.addEventListener("measures-loading", ({ detail }) => detail.unit);
      // @ts-expect-error
      document.createElement("measures-chart").type = "pie";
      // @ts-expect-error
      provider.store;`,
    );
    const compilerOptions = { strict: true, noEmit: true, target: "es2022", module: "nodenext", types: [] };
    project.write("tsconfig.json", JSON.stringify({ compilerOptions, files: ["app.mts"] }));
    await project.run(`node "${resolve("node_modules/typescript/bin/tsc")}"`);
  });
}

describe("the package from a tarball", () => {
  const project = new Project();
  before(() => {
    project.write("package.json", "{}");
    return project.install(TARBALL);
  });
  after(project.remove);

  worksAsInstalled(project);

  async function bundle(name, contents) {
    const { metafile } = await build({
      stdin: { contents, resolveDir: project.folder },
      outdir: project.path(name),
      bundle: true,
      splitting: true,
      minify: true,
      format: "esm",
      metafile: true,
      logLevel: "error",
    });
    return Object.keys(metafile.outputs)
      .map((file) => readFileSync(file, "utf8"))
      .join("");
  }
  const importsOf = (...names) =>
    names.map((name) => `import "measures-elements/elements/${name}";`).join("");
  const definedTags = (page) =>
    page.evaluate((tags) => tags.filter((tag) => customElements.get(tag)), Object.values(TAGS));

  for (const [name, [attributes, text]] of Object.entries(VIEWS)) {
    it(`shows <${TAGS[name]}> with its module and the provider's alone`, async (context) => {
      const code = await bundle(name, importsOf(name, "provider"));
      const page = await show(
        context,
        project.path(name),
        `<script type="module" src="/files/stdin.js"></script>${PROVIDER}><${TAGS[name]} ${attributes}>`,
      );
      await page.locator(TAGS[name]).getByText(text).filter({ visible: true }).first().waitFor();
      assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
      assert.deepEqual(await definedTags(page), [TAGS.provider, TAGS[name]]);
      assert.equal(code.includes("beforeDatasetsDraw"), name === "chart", "Chart.js");
      assert.equal(code.includes("tabulator-tableholder"), name === "grid" || name === "pivot", "Tabulator");
    });
  }

  for (const [what, imports, names] of [
    [
      "a saved view's module brings what it may show",
      importsOf("provider", "visualization"),
      ["provider", "chart", "pivot", "kpi", "visualization"],
    ],
    ["the main module defines every tag", 'import "measures-elements";', Object.keys(TAGS)],
  ]) {
    it(what, async (context) => {
      await bundle(String(names.length), imports);
      const html = '<script type="module" src="/files/stdin.js"></script>';
      const page = await show(context, project.path(String(names.length)), html);
      assert.deepEqual(
        await definedTags(page),
        names.map((name) => TAGS[name]),
      );
    });
  }

  it("gives the factories without any element or the engine", async () => {
    const code = await bundle("api", 'export { newMeasure } from "measures-elements/api";');
    assert.doesNotMatch(code, /customElements\.define|new Worker/);
  });

  it("says in one line all that serving lacks", async () => {
    for (const command of ["serve", "demo"]) {
      const { code, output } = await project.attempt(`npx --no -- measures ${command}`);
      assert.equal(code, 1);
      assert.match(
        output.trim().split("\n").at(-1),
        /^measures: .* npm install @duckdb\/node-api fastify @fastify\/.*$/,
      );
      assert.doesNotMatch(output, /\n\s+at /);
    }
    const { output } = await project.attempt("npx --no -- measures serve --db postgres://127.0.0.1/plant");
    assert.match(output, /^measures: .* npm install pg fastify .*\n$/);
  });

  it("serves the demo once its peers are there", async (context) => {
    // First, so that it is closed before its server.
    const page = await watchedPage(context, browser);
    const links = ["@duckdb", "@fastify", "fastify"].map((name) => project.path("node_modules", name));
    for (const link of links) symlinkSync(resolve("node_modules", basename(link)), link);
    context.after(() => links.forEach((link) => rmSync(link)));
    const demo = await startDemo(20, project.path("node_modules/.bin/measures"));
    context.after(demo.close);
    await page.goto(`${demo.url}/playground.html`);
    await page.getByText("DR-00001").waitFor();
  });

  it("holds the manifest's modules, completion data, the docs, the demo's pages and the libraries' licences", () => {
    const path = (name) => project.path("node_modules/measures-elements", name);
    const read = (name) => readFileSync(path(name), "utf8");
    for (const module of JSON.parse(read("custom-elements.json")).modules)
      assert.ok(existsSync(path(module.path)));
    const { tags } = JSON.parse(read("dist/html-custom-data.json"));
    assert.deepEqual(tags.map(({ name }) => name).sort(), Object.values(TAGS).sort());
    const type = tags.find(({ name }) => name === TAGS.chart).attributes.find(({ name }) => name === "type");
    assert.ok(type.values.some(({ name }) => name === "pareto"));
    assert.deepEqual(["demo/index.html", "demo/vue"].map(path).map(existsSync), [true, false]);
    assert.deepEqual(
      readdirSync(path("docs"), { recursive: true }).sort(),
      readdirSync("docs", { recursive: true }).sort(),
    );
    assert.match(read("dist/third-party-licenses.txt"), /tabulator-tables \d[^]*Oli Folkerd/);
  });
});

describe("the package from a git URL", () => {
  const [repository, project] = [new Project(), new Project()];
  before(async () => {
    const filter = (path) => !/^(\.git|node_modules|dist|\.data|.*\.tgz)$/.test(basename(path));
    cpSync(".", repository.folder, { recursive: true, filter });
    await repository.run(
      "git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm Copy",
    );
    project.write("package.json", "{}");
    await project.install(`git+${pathToFileURL(repository.folder)}`);
  });
  after(() => [repository, project].forEach((one) => one.remove()));

  worksAsInstalled(project);
});
