// The built command, as a user runs it.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { listen } from "../support/browser.js";
import { startDuckDb } from "../support/engines.js";
import { run } from "../support/execute.js";
import { fixtureFetch, smallFactory } from "../support/fixture.js";
import { ownPlant } from "../support/own-plant.js";
import { plantOf } from "../support/plant.js";
import { post } from "../support/server.js";

const CLI = resolve("dist/server/cli.js");
const folder = mkdtempSync(join(tmpdir(), "measures-cli-"));
after(() => rmSync(folder, { recursive: true }));
const optionsWith = (env) => ({ cwd: folder, env: { PATH: process.env.PATH, ...env } });

const measures = (words, env = {}, cli = CLI) =>
  new Promise((done) =>
    execFile(process.execPath, [cli, ...words], optionsWith(env), (error, out, err) =>
      done({ code: error?.code ?? 0, text: out + err }),
    ),
  );

async function serving(t, words, env = {}) {
  const child = spawn(process.execPath, [CLI, ...words], optionsWith({ PORT: "0", ...env }));
  t.after(() => child.kill());
  let text = "";
  const url = await new Promise((found, fail) => {
    const hear = (part) =>
      /at (http:\S+)/.test((text += part)) && found(/at (http:\/\/[\d.:]+)/.exec(text)[1]);
    for (const stream of [child.stdout, child.stderr]) stream.on("data", hear);
    child.once("exit", () => fail(new Error(text)));
  });
  return { url, stop: () => (child.kill(), once(child, "exit")) };
}

async function endpointOf(t, fixture, replies = {}) {
  const server = await listen(async ({ url }, response) => {
    const own = replies[url.split("?")[0].slice(1)];
    response.end(JSON.stringify(own ?? (await (await fixtureFetch(fixture)(url)).json())));
  });
  t.after(server.close);
  return server.url;
}

test("help lists the commands and options, and a slip gets one line with the nearest", async () => {
  assert.match((await measures([])).text, /demo.*serve.*import.*check.*catalog-export/s);
  assert.match((await measures(["serve", "--help"])).text, /--db URL.*--origin/s);
  for (const [words, message] of [
    [["serv"], /Did you mean "serve"/],
    [["serve", "--prot", "1"], /Did you mean "--port"/],
    [["serve", "--db", "missing.duckdb"], /no database at missing.duckdb/],
    [["serve", "--db", "mysql://user:hush@localhost/plant"], /^(?!.*hush).*"mysql:\/\/" is no database/],
    [["demo", "--drones", "many"], /--drones must be a number/],
    [["check"], /Give the URL/],
  ]) {
    const { code, text } = await measures(words);
    assert.deepEqual([code, text.trim().split("\n").length], [1, 1]);
    assert.match(text, message);
  }
});

test("without its peer packages a command says what to install", async () => {
  const bare = join(folder, "bare");
  cpSync("dist/server", bare, { recursive: true });
  writeFileSync(join(bare, "package.json"), '{"type": "module"}');
  for (const name of Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies)) {
    mkdirSync(join(bare, "node_modules", name, ".."), { recursive: true });
    symlinkSync(resolve("node_modules", name), join(bare, "node_modules", name));
  }
  const { text } = await measures(["import", "a.csv"], {}, join(bare, "cli.js"));
  assert.equal(
    text,
    "measures: This needs the package @duckdb/node-api. Run: npm install @duckdb/node-api\n",
  );
});

test("demo serves the pages, the bundle, its files and an endpoint that passes the check", async (t) => {
  const { url, stop } = await serving(t, ["demo", "--drones", "20"]);
  assert.match(await (await fetch(url)).text(), /<measures-provider/);
  const [{ href }] = (await (await fetch(`${url}/api/datasets/photo/values`)).json()).items;
  for (const path of ["/measures.js", href])
    assert.equal((await fetch(url + path, { method: "HEAD" })).status, 200);
  const { code, text } = await measures(["check", `${url}/api`]);
  assert.match(text, /^Read [\d,]+ rows of 29 resources: 0 problems.\n$/);
  assert.deepEqual([code, await stop()], [0, [0, null]]);
});

test("an import names the files that it skips, and its exit code tells some from none", async () => {
  mkdirSync(join(folder, "logs"));
  writeFileSync(join(folder, "logs/good.csv"), "Serial number,Bore\nA,1.5\nA,2.5\nB,wide\n");
  writeFileSync(join(folder, "logs/empty.csv"), "");
  const some = await measures(["import", "logs", "--db", "logs.duckdb", "--fields", "auto"]);
  assert.equal(some.code, 2);
  assert.match(some.text, /^Added 2 units, 0 links, 3 entries and 2 values. Skipped 1 of 2 files.$/m);
  assert.match(some.text, /^Skipped logs.empty.csv: The file is empty/m);
  assert.match(some.text, /^Column "Bore": 1 of 3 values is not a number/m);
  assert.match(some.text, /guessed as --fields '{"identifier":"Serial number"}'/);
  const none = await measures(["import", "logs/empty.csv", "--db", "logs.duckdb"]);
  assert.equal(none.code, 1);
  assert.match(none.text, /^measures: Nothing was imported. logs.empty.csv: The file is empty/);
});

test("a file is imported, then served behind a token", async (t) => {
  writeFileSync(join(folder, "bores.csv"), "SN;Bore\nA;1,5\nB;2,25\n");
  const imported = await measures(["import", "bores.csv", "--fields", '{"identifier": "SN"}']);
  assert.equal(imported.text, "Added 2 units, 0 links, 2 entries and 2 values.\n");
  const { url } = await serving(t, ["serve"], { MEASURES_TOKEN: "secret" });
  const headers = { authorization: "Bearer secret", "content-type": "application/json" };
  assert.deepEqual(
    (
      await post(`${url}/api/executions`, { definition: { measures: ["Bore:sum"] } }, { headers })
    ).data.flat(),
    [3.75],
  );
  assert.match((await measures(["check", `${url}/api`])).text, /Problem: .*401/);
  assert.equal((await measures(["check", `${url}/api`], { MEASURES_TOKEN: "secret" })).code, 0);
  assert.match((await measures(["import", "bores.csv"])).text, /Another process has measures.duckdb open/);
});

test("serve and check both name a column that cannot be read, and check passes a database that can", async () => {
  const engine = await startDuckDb();
  const [bad, good] = [
    await ownPlant(engine, { "entries.is_pass": { type: "VARCHAR", stored: ["P", "F", "P", "ABORT"] } }),
    await ownPlant(engine, { "entries.recorded_at": { type: "TIMESTAMP" } }),
  ];
  await Promise.all([bad, good].map(({ database }) => database.close()));
  try {
    for (const words of [
      ["check", bad.url],
      ["serve", "--port", "0", "--db", bad.url],
    ]) {
      const { code, text } = await measures(words);
      assert.equal(code, 1);
      assert.match(text, /measures_entries\.is_pass \(VARCHAR\) .*CASE WHEN is_pass = 'P'/);
    }
    const { code, text } = await measures(["check", good.url], { TZ: "UTC" });
    assert.equal(code, 0);
    assert.match(text, /Advice: measures_entries\.recorded_at .*read as UTC.*Read 13 rows/s);
  } finally {
    await engine.stop();
  }
});

test("check names each fault of an endpoint", async (t) => {
  const fixture = smallFactory();
  fixture.links.drone.push({ unique_identifier_id: "d-1", has_child_of_id: "m-9" });
  fixture.values["max-rpm"][0].value = "fast";
  fixture.entries["spin-test"][0].timestamp = "2025-01-02T08:00:00";
  const url = await endpointOf(t, fixture, {
    "components/bearing/instances": [{ id: "l-1", serial: "L-1" }],
    "processes/assembly/entries": { items: fixture.entries.assembly, next: "?page=2" },
    "datasets/weight/values": { items: fixture.values.weight, cursor: "1" },
  });
  const { code, text } = await measures(["check", url, "--origin", "https://mes.example.com"]);
  assert.equal(code, 1);
  for (const fault of [
    /Problem: Pages on https:\/\/mes.example.com may not read/,
    /Problem: components\/bearing\/instances has rows without "identifier"/,
    /Problem: The pages of processes\/assembly\/entries loop/,
    /Problem: datasets\/max-rpm\/values: .*"fast"/,
    /Problem: datasets\/weight\/values gives a cursor, so each row needs an "id"/,
    /Problem: Links of Drone: .*"m-9"/,
    /Advice: There is no ETag/,
    /Advice: Times state no offset.*spin-test/,
    /Advice: A request with \?since= got every row/,
  ]) {
    assert.match(text, fault);
  }
});

test("catalog-export writes a module whose constants run, whatever the names", async (t) => {
  const fixture = smallFactory();
  for (const id of ["max rpm", '3d */ "scan"\n', "温度", "%", "Visualizations"]) {
    fixture.catalog.datasets.push({ id, name: id, process_id: "assembly", type: "PARAMETRIC_QUALITATIVE" });
  }
  const url = await endpointOf(t, fixture);
  for (const file of ["catalog.mjs", "catalog.ts"])
    assert.equal((await measures(["catalog-export", url, "--output", file])).code, 0);
  const catalog = await import(pathToFileURL(join(folder, "catalog.mjs")).href);
  assert.deepEqual(Object.keys(catalog.MaxRpm), [
    "Sum",
    "Count",
    "Avg",
    "Min",
    "Max",
    "Median",
    "Stdev",
    "Runsum",
    "Attribute",
  ]);
  const measuresOfStation = [catalog.MaxRpm.Max, catalog.SpinTestFirstPassYield];
  const { data } = run(plantOf(fixture), {
    attributes: [catalog.SpinTestStation],
    measures: measuresOfStation,
  });
  assert.deepEqual(data, [
    [10200, 1 / 3],
    [11500, 0],
  ]);
  assert.equal(catalog.MaxRpm_2.attribute.displayForm.identifier, "max rpm");
  assert.ok(catalog.温度 && catalog._3dScan && catalog.SpinTestTimestampWeek);

  writeFileSync(
    join(folder, "use.ts"),
    'import { MaxRpm } from "./catalog.js";\nMaxRpm.Avg.measure.localIdentifier;\nMaxRpm.Mode;\n',
  );
  const paths = { "measures-elements": [resolve("src/model/execution/index.ts")] };
  const options = {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    types: [],
    paths,
  };
  const program = ts.createProgram([join(folder, "use.ts")], options);
  const errors = ["catalog.ts", "use.ts"].flatMap((file) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(join(folder, file))),
  );
  assert.deepEqual(
    errors.map(({ messageText }) => /^Property 'Mode' does not exist/.test(messageText) || messageText),
    [true],
  );
});
