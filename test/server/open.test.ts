import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, describe, it } from "node:test";
import { fileServer, listenOnLoopback } from "../../src/server/open/file-server.js";
import { namedFiles } from "../../src/server/open/named-files.js";

const root = mkdtempSync(join(tmpdir(), "measures-open-"));
after(() => rmSync(root, { recursive: true }));

function write(name, text = name) {
  const path = join(root, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}
const scripts = dirname(write("dist/measures.js"));
const other = write("other.csv");

async function serving(context, ...paths) {
  const server = fileServer(namedFiles(paths), scripts);
  const { port } = new URL(await listenOnLoopback(server, 0, false));
  context.after(() => server.close());
  const get = (path, options = {}) =>
    new Promise<{ status; headers; text }>((done, fail) =>
      request({ host: "127.0.0.1", port, path, agent: false, ...options }, async (reply) =>
        done({ status: reply.statusCode, headers: reply.headers, text: (await reply.toArray()).join("") }),
      )
        .on("error", fail)
        .end(),
    );
  const page = await get("/");
  const src = /<measures-provider src="([^"]*)"/
    .exec(page.text)[1]
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return { server, port, get, page, urls: src.startsWith("[") ? JSON.parse(src) : [src] };
}

describe("measures open", () => {
  it("serves a folder's files whatever their names, and nothing else", async (context) => {
    const names = ["logs/100% #1?.csv", "logs/a,b&c.csv", "logs/deep/Prüfung 試験.csv", 'logs/x"><b>.csv'];
    for (const name of [...names, "logs/.hidden"]) write(name);
    symlinkSync(other, join(root, "logs/link.csv"));
    const { get, urls, page } = await serving(context, join(root, "logs"));
    assert.deepEqual(await Promise.all(urls.map(async (url) => (await get(url)).text)), names);
    assert.ok(!page.text.includes("<b>"));
    for (const path of [
      "/files/../other.csv",
      "/files/..%2Fother.csv",
      "/files/link.csv",
      "/files/.hidden",
      "/files/",
      "/%",
    ])
      assert.equal((await get(path)).status, 404, path);
    assert.deepEqual(namedFiles([join(root, "logs")]).strayLinks, [join(root, "logs/link.csv")]);
  });

  it("answers only its own origin, on loopback, and only reads", async (context) => {
    const { server, port, get, urls, page } = await serving(context, write("<i>{page}.csv"));
    assert.equal(server.address().address, "127.0.0.1");
    assert.ok(!page.text.includes("<i>") && !urls[0].includes("%7B"));
    assert.match(page.headers["content-security-policy"], /^default-src 'none'; script-src 'self';/);
    const own = {
      host: `localhost:${port}`,
      origin: `http://localhost:${port}`,
      "sec-fetch-site": "same-origin",
    };
    const reply = await get(urls[0], { headers: own });
    assert.deepEqual([reply.status, reply.headers["access-control-allow-origin"]], [200, undefined]);
    const foreign = [
      { host: `plant.test:${port}` },
      { origin: "http://plant.test" },
      { origin: "null" },
      { "sec-fetch-site": "cross-site" },
      { "sec-fetch-site": "same-site" },
    ];
    for (const headers of foreign)
      for (const path of ["/", urls[0]])
        assert.equal((await get(path, { headers })).status, 403, JSON.stringify(headers));
    assert.equal((await get(urls[0], { method: "PUT" })).status, 405);
  });

  it("gives a file as it is now, unless it is gone or has become a link", async (context) => {
    const path = write("growing.csv", "");
    const { get, urls } = await serving(context, path);
    assert.equal((await get(urls[0])).text, "");
    write("growing.csv", "more");
    assert.equal((await get(urls[0])).text, "more");
    rmSync(path);
    assert.match((await get(urls[0])).text, /is gone/);
    symlinkSync(other, path);
    assert.equal((await get(urls[0])).status, 404);
  });

  it("names a port that is in use, or takes another if none was asked for", async (context) => {
    const port = Number((await serving(context, other)).port);
    await assert.rejects(
      listenOnLoopback(createServer(), port, false),
      /is in use\. Choose another with --port/,
    );
    await assert.rejects(listenOnLoopback(createServer(), 70_000, false), /up to 65535/);
    const second = createServer();
    context.after(() => second.close());
    assert.notEqual(Number(new URL(await listenOnLoopback(second, port, true)).port), port);
  });

  it("says what is wrong with a path", () => {
    mkdirSync(join(root, "empty"));
    assert.throws(() => namedFiles([join(root, "missing.csv")]), /There is no file or folder .*missing\.csv/);
    assert.throws(() => namedFiles([join(root, "empty")]), /There are no files in/);
    assert.throws(() => fileServer(namedFiles([other]), root), /There is no measures\.js/);
  });
});
