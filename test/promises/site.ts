// The page on which the release stored its view and cache, and on which today's build opens them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PLAIN_HOST, settle } from "../support/browser.js";

/** Storage belongs to an origin, so the page needs the same one on every run. No request leaves the browser. */
export const ORIGIN = `http://${PLAIN_HOST}`;

export const RELEASED = "test/promises/released";

/** One of each kind of table and column: links, entries, numbers with limits, text and dates. */
export const EVERY_KEY =
  "Order, Tested, Station, Operator, Result, Weight, Colour, Shipped, impeller.identifier, Runout";

export const VIEWS = `<measures-grid style="height: 400px"></measures-grid>
  <measures-pivot editable rows="Colour, Station" measures="Weight:max" style="height: 400px"></measures-pivot>`;

/**
 * A browser profile that loads the build under `root`. Its endpoint is the server at `api`, or unreachable without
 * one. Gives a function that opens a page with one provider.
 */
export async function siteOf(context, { root = ".", api = undefined }) {
  let html;
  await context.route(`${ORIGIN}/**`, async (route) => {
    const { pathname, search } = new URL(route.request().url());
    if (pathname === "/") return route.fulfill({ contentType: "text/html; charset=utf-8", body: html });
    if (pathname.endsWith(".js"))
      return route.fulfill({
        contentType: "text/javascript",
        body: readFileSync(join(root, "dist", pathname)),
      });
    if (!api || !pathname.startsWith("/api/")) return route.abort();
    return route.fulfill({
      response: await route.fetch({ url: api + pathname.slice("/api".length) + search }),
    });
  });
  const page = await context.newPage();
  return async (attributes, views = "") => {
    html = `<!doctype html><html lang="en-US"><script src="/measures.js"></script>
      <measures-provider id="provider" endpoint="/api" cache-scope="ana" time-zone="UTC" max-retries="0" ${attributes}>
        ${views}
      </measures-provider>`;
    await page.goto(ORIGIN);
    await settle(page);
    return page;
  };
}

export const PROFILE = { viewport: { width: 1200, height: 900 }, locale: "en-US" };
