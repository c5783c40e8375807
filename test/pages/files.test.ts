import { build } from "esbuild";
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, describe, it } from "node:test";
import { readFlatFiles } from "../../src/source/flat/read-files.js";
import { launchBrowser, listen, serveStatic, settle } from "../support/browser.js";
import { inspectFlat } from "../support/flat.js";
import { UTC } from "../support/plant.js";
import { sheetRows, workbook } from "../support/workbook.js";

const BOOK = Buffer.from(
  workbook({
    Tests: sheetRows([
      ["Serial", "Weight"],
      ["007", 912.5],
    ]),
    Other: sheetRows([
      ["Serial", "Height"],
      ["008", 3.25],
    ]),
  }),
);

let browser, demo;
before(
  async () =>
    ([browser, demo] = await Promise.all([launchBrowser(), serveStatic({ folders: { "/demo/": "demo" } })])),
);
after(() => Promise.all([browser.close(), demo.close()]));

async function pageFor(context) {
  const page = await browser.newPage({ locale: "en-US" });
  context.after(() => page.close());
  return page;
}

describe("the workbook reader, loaded on demand", () => {
  /** Serves one page under a policy, and the build beside it. `files` are served as they stand at each request. */
  async function host(context, head, policy = "", files = {}) {
    const asked = [];
    const server = await listen(async (request, response) => {
      const { pathname } = new URL(request.url, "http://localhost");
      asked.push(pathname);
      const markup = `<!doctype html>${head}<measures-provider src="book.xlsx"><measures-grid></measures-grid></measures-provider>`;
      if (pathname === "/")
        return response
          .writeHead(200, { "content-type": "text/html", "content-security-policy": policy })
          .end(markup);
      if (pathname === "/book.xlsx") return response.end(BOOK);
      const body =
        pathname in files
          ? files[pathname]
          : await readFile(pathname.replace("/lib", "dist")).catch(() => null);
      response.writeHead(body ? 200 : 404, { "content-type": "text/javascript" }).end(body ?? "");
    });
    context.after(server.close);
    const page = await pageFor(context);
    await page.goto(server.url);
    return { page, asked };
  }
  const showsBook = (page) => page.getByText("912.5").first().waitFor();
  const SCRIPT = '<script nonce="n0nce" src="/lib/measures.js"></script>';

  it("loads from beside the bundle under a strict policy", async (context) => {
    const { page, asked } = await host(
      context,
      SCRIPT,
      "default-src 'self'; script-src 'nonce-n0nce'; require-trusted-types-for 'script'",
    );
    await showsBook(page);
    assert.equal(asked.filter((path) => path === "/lib/measures-xlsx.js").length, 1);
  });

  it("loads from another origin that sends no CORS headers", async (context) => {
    const library = await serveStatic({});
    context.after(library.close);
    await showsBook(
      (await host(context, SCRIPT.replace("/lib", library.url), "script-src 'nonce-n0nce'")).page,
    );
  });

  it("says which file is missing, and tries again when asked", async (context) => {
    const files = { "/lib/measures-xlsx.js": null };
    const { page } = await host(context, SCRIPT, "", files);
    await page.getByText("measures-xlsx.js could not be loaded").waitFor();
    delete files["/lib/measures-xlsx.js"];
    await page.getByRole("button", { name: "Retry" }).click();
    await showsBook(page);
  });

  it("is a chunk of its own in an app's bundler", async (context) => {
    const { outputFiles } = await build({
      entryPoints: ["src/index.ts"],
      bundle: true,
      splitting: true,
      format: "esm",
      outdir: "/app",
      write: false,
    });
    const files = Object.fromEntries(outputFiles.map(({ path, text }) => [path, text]));
    assert.doesNotMatch(files["/app/index.js"], /sharedStrings/);
    await showsBook(
      (await host(context, '<script type="module" src="/app/index.js"></script>', "", files)).page,
    );
  });
});

describe("the demo's page for files", () => {
  async function openPage(context) {
    const page = await pageFor(context);
    await page.route("**/measures*.js*", (route) =>
      route.fulfill({ path: `dist/${/measures[\w-]*\.js/.exec(route.request().url())[0]}` }),
    );
    await page.goto(`${demo.url}/demo/file.html`);
    return page;
  }
  const total = async (page) => (
    await settle(page),
    page.evaluate("document.querySelector('measures-provider').readUnits(0, 1).then(({ total }) => total)")
  );

  it("suggests roles for the sample, takes others, and exports what it shows", async (context) => {
    const lines = (await readFile("demo/sample.csv", "utf8"))
      .match(/^\d+;.*/gm)
      .map((line) => line.split(";"));
    const page = await openPage(context);
    await page.getByRole("button", { name: "Try a sample" }).click();
    await page.getByText('"identifier":"Serial"').waitFor();
    assert.equal(await total(page), new Set(lines.map(([serial]) => serial)).size);
    await page.locator("select[name=identifier]").selectOption("");
    assert.equal(await total(page), lines.length);

    await page.getByRole("button", { name: "Export" }).click();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("menuitem", { name: "Excel" }).click(),
    ]);
    assert.equal(download.suggestedFilename(), "Unit.xlsx");
    const saved = inspectFlat(await readFlatFiles(await readFile(await download.path()), {}, UTC));
    assert.deepEqual(
      saved.values("Serial"),
      lines.map(([serial]) => serial),
    );
    assert.deepEqual(
      saved.values("Vibration [mm/s]"),
      lines.map((cells) => Number(cells[6].replace(",", "."))),
    );
    assert.equal(
      saved.values("Tested")[0],
      lines[0][1].replace(/(..)\.(..)\.(....) (.*)/, "$3-$2-$1T$4.000Z"),
    );
  });

  it("opens a picked workbook, and another of its sheets", async (context) => {
    const page = await openPage(context);
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      page.getByRole("button", { name: "Choose a file" }).click(),
    ]);
    await chooser.setFiles({ name: "book.xlsx", mimeType: "application/octet-stream", buffer: BOOK });
    await page.getByText("How the file is written").click();
    await page.locator("select[name=sheet]").selectOption("Other");
    await page.getByText("3.25").first().waitFor();
  });

  it("opens a dropped file", async (context) => {
    const page = await openPage(context);
    const input = await page.context().newCDPSession(page);
    const data = { items: [], files: [`${process.cwd()}/demo/sample.csv`], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await input.send("Input.dispatchDragEvent", { type, x: 150, y: 150, data });
    await page.getByText("0004201").first().waitFor();
  });
});
