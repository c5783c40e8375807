import { build } from "esbuild";
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, describe, it } from "node:test";
import { launchBrowser, listen, serveStatic } from "../support/browser.js";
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

let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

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
