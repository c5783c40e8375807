// What the browser adds to a conditional request, and what its own cache does with the reply, shows only in a browser.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { answering } from "../source/frameworks.js";
import { serverFor } from "../source/harness.js";
import { visit } from "../source/pages.js";
import { faults } from "../support/faulty-server.js";

/** As narrow as the manual allows: Cache-Control is not among the headers. */
const cors = { "allow-origin": "*", "allow-headers": "if-none-match", "expose-headers": "etag" };

describe("a server that checks freshness as Express does", () => {
  for (const place of ["on the page's origin", "on another origin", "behind a redirect to another origin"])
    it(`answers 304 ${place}, and no change is hidden by the browser's cache`, async (t) => {
      const { server, page, open, read, messages } = await visit(t);
      const express = place === "on the page's origin" ? server : await serverFor(t, { cors });
      const rows = express.fixture.values.weight;
      const reply = () => ({ body: rows, headers: { "cache-control": "public, max-age=3600" } });
      express.inject("weight/values", answering(reply));
      if (place.includes("redirect"))
        server.inject(
          "weight/values",
          faults.status(307, { location: `${express.api}/datasets/weight/values` }),
        );
      const attributes = place === "on another origin" ? `endpoint="${express.api}"` : "";
      async function refresh() {
        express.requests.length = 0;
        await page.evaluate("provider.refresh()");
        return [express.requestsFor("weight").map(({ status }) => status), (await read())["D-1"][1]];
      }

      await open(attributes);
      assert.deepEqual(await refresh(), [[304], "912.5"]);
      for (const value of [1, 2]) {
        rows[0].value = value;
        assert.deepEqual(await refresh(), [[200], String(value)]);
        assert.deepEqual(await refresh(), [[304], String(value)]);
      }
      rows[0].value = 3;
      await open(`${attributes} no-cache`);
      assert.deepEqual([(await read())["D-1"][1], await messages()], ["3", ""]);
    });
});
