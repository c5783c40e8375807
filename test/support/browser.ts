// Helpers for Node tests that drive whole pages against servers of their own.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { testChromeOptions } from "../../scripts/browser.js";

/** A name for the loopback address that, unlike localhost, is no secure context. */
export const PLAIN_HOST = "plant.test";

export async function launchBrowser({ hasPlainHost = false } = {}) {
  const options = await testChromeOptions();
  if (hasPlainHost)
    options.args.push(`--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`, "--no-proxy-server");
  return chromium.launch(options);
}

/** Starts a server on a free loopback port. */
export async function listen(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".css": "text/css" };

/** A plain static server: `folders` maps URL prefixes to folders, `pages` maps paths to HTML. The build is at `/`. */
export function serveStatic({ folders = {}, pages = {}, headers = {} }) {
  return listen(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://localhost").pathname);
    if (path in pages) return response.writeHead(200, { "content-type": TYPES[".html"] }).end(pages[path]);
    const [prefix, folder] = Object.entries({ ...folders, "/": folders["/"] ?? "dist" }).find(([start]) =>
      path.startsWith(start),
    );
    const body = await readFile(join(folder, path.slice(prefix.length))).catch(() => null);
    response.writeHead(body ? 200 : 404, {
      ...headers,
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
    });
    response.end(body);
  });
}

/** Waits for every provider on a page. */
export const settle = (page) =>
  page.evaluate(
    `Promise.all([...document.querySelectorAll("measures-provider")].map((provider) => provider.settled()))`,
  );
