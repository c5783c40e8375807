// One browser and one server, on which each contender gets a page to itself.
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { chromeOptions } from "../scripts/browser.js";
import { faultyServer } from "../test/support/faulty-server.js";
import { memoryOf } from "../test/support/memory.js";
import { serveTable } from "./table-endpoint.js";

const TRACED = ["devtools.timeline", "toplevel", "disabled-by-default-v8.cpu_profiler"];

async function bundle(name) {
  const { outputFiles } = await build({
    entryPoints: [`bench/pages/${name}.js`],
    bundle: true,
    format: "esm",
    loader: { ".css": "text" },
    write: false,
  });
  return outputFiles[0].text;
}

/** With `traces`, each timed call leaves a trace in that folder, which DevTools' Performance panel opens. */
export async function openStage(traces) {
  const server = await faultyServer(undefined, { etags: true });
  serveTable(server);
  server.inject("/peers/", async ({ url, response }) => {
    const type = url.pathname.endsWith(".wasm") ? "application/wasm" : "text/javascript";
    const body = await readFile(url.pathname.replace("/peers", "bench/node_modules"));
    response.writeHead(200, { "content-type": type }).end(body);
  });
  server.inject("/pages/", async ({ url, response }) =>
    response
      .writeHead(200, { "content-type": "text/javascript" })
      .end(await bundle(url.pathname.split("/")[2])),
  );
  const blank = server.page("/blank", `<!doctype html><html lang="en"><body>`);
  const ours = server.page(
    "/ours",
    `<!doctype html><html lang="en"><script src="/measures.js"></script><body>`,
  );
  // A profile on disk, since a private window keeps IndexedDB in memory.
  const profile = await mkdtemp(join(tmpdir(), "measures-bench-"));
  const viewport = { width: 1600, height: 900 };
  const context = await chromium.launchPersistentContext(profile, { ...(await chromeOptions()), viewport });
  const browser = context.browser();
  if (traces) await mkdir(traces, { recursive: true });
  let traced = 0;

  /** Gives `work` the functions of `pages/{name}.js`. */
  async function withPage(name, work) {
    const page = await context.newPage();
    try {
      const failure = new Promise((_, reject) => page.on("pageerror", reject));
      failure.catch(() => {});
      await page.goto(name === "ours" ? ours : blank);
      await page.evaluate(`import("/pages/${name}").then((module) => void (window.contender = module))`);
      const call = (method, ...args) =>
        Promise.race([failure, page.evaluate(`contender.${method}(...${JSON.stringify(args)})`)]);
      const time = async (method, ...args) => {
        if (!traces) return call(method, ...args);
        await browser.startTracing(page, { categories: TRACED });
        const result = await call(method, ...args);
        const file = `${String(++traced).padStart(3, "0")}-${name}-${method}.json`;
        await writeFile(join(traces, file), await browser.stopTracing());
        return result;
      };
      const megabytes = async () => {
        const { pageBytes, workerBytes } = await memoryOf(page);
        return (pageBytes + workerBytes) / 1e6;
      };
      return await work({ call, time, megabytes });
    } finally {
      await page.close();
    }
  }

  async function close() {
    await context.close();
    await server.close();
    await rm(profile, { recursive: true, force: true });
  }

  return { server, withPage, close, version: browser.version() };
}
