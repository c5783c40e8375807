import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { buildSync } from "esbuild";
import { demoFactory } from "../../src/server/demo/index.js";
import { settle } from "../support/browser.js";
import { faults, gate, SMALL_DIGEST } from "../support/faulty-server.js";
import { visit } from "./pages.js";

const SCOPE = 'cache-scope="ann"';
const RPM = "/api/datasets/max-rpm/values";

describe("without a scope", () => {
  it("shows a cached resource only once the server has confirmed it", async (t) => {
    const { server, page, open, start, read } = await visit(t, { etags: true });
    await open();
    const held = gate();
    server.inject("max-rpm", held.fault);
    await start();
    await held.reached;
    assert.equal(
      await page.evaluate("provider.store.loadStateOf(provider.selectedMeasureKeys[0]).status"),
      "loading",
    );
    held.release();
    assert.deepEqual(await read(), SMALL_DIGEST);
    assert.deepEqual([...new Set(server.requests.map(({ status }) => status))], [304]);

    server.inject("/api", faults.reset);
    await open();
    await assert.rejects(read, /could not be reached/);
  });

  it("does not let a cursor vouch for another user's rows", async (t) => {
    const { server, open, read, stored } = await visit(t, { cursors: true });
    await open();
    assert.deepEqual(await stored(), []);
    server.options.etags = true;
    await open();
    server.fixture.instances.drone.pop();
    await open();
    assert.deepEqual(Object.keys(await read()), ["D-1", "D-10"]);
  });
});

describe("with a scope", () => {
  it("shows cached data at once, and refreshes it behind", async (t) => {
    const { server, page, open, start, read, messages } = await visit(t, { cursors: true });
    await open(SCOPE);
    server.change("values", "weight", [{ id: 1, value: 1 }]);
    const held = gate();
    server.inject("/api", held.fault);
    await start(SCOPE);
    assert.deepEqual(await read(), SMALL_DIGEST);
    await page.getByText("Showing cached data").waitFor();
    held.release();
    await settle(page);
    assert.deepEqual([(await read())["D-1"][1], await messages()], ["1", ""]);
    assert.equal(server.requestsFor("weight")[0].query.get("since"), "0");

    server.inject("/api", faults.reset);
    await open(SCOPE);
    assert.equal((await read())["D-1"][1], "1");
    assert.match(await messages(), /Showing cached data from .* ago.*could not be reached/s);
    assert.deepEqual(await page.evaluate("errors"), ["NETWORK"]);
    server.heal();
    await page.evaluate("dispatchEvent(new Event('online')), provider.settled()");
    assert.equal(await messages(), "");
  });

  it("shows nothing of another scope, or of another time zone's reading", async (t) => {
    const { server, open, read } = await visit(t);
    await open(SCOPE);
    server.inject("/api", faults.reset);
    for (const attributes of ['cache-scope="bob"', "", `${SCOPE} time-zone="Asia/Tokyo"`]) {
      await open(attributes);
      await assert.rejects(read, /could not be reached/);
    }
  });

  it("never lets a slow reply for one user reach the next", async (t) => {
    const { server, page, start, read, stored } = await visit(t);
    const held = gate();
    server.inject("weight", held.fault, 1);
    await start(SCOPE);
    await held.reached;
    server.change("values", "weight", [{ id: 1, value: 1 }]);
    await page.evaluate("provider.cacheScope = 'bob', provider.settled()");
    held.release();
    await page.evaluate("fetch('/api/catalog').then(() => provider.settled())");
    assert.equal((await read())["D-1"][1], "1");
    assert.ok(!(await stored()).includes("ann /api/datasets/weight/values"));
  });

  it("removes what is refused from the cache and the screen", async (t) => {
    const { server, open, read, stored } = await visit(t);
    await open('cache-scope="bob"');
    await open(SCOPE);
    server.inject("max-rpm", faults.status(403));
    await open(SCOPE);
    assert.deepEqual((await read())["D-1"], ["", "912.5"]);
    assert.deepEqual(
      (await stored()).filter((key) => key.includes(RPM)),
      [`bob ${RPM}`],
    );
    server.inject("/api", faults.status(401));
    await open(SCOPE);
    await assert.rejects(read, /401/);
    assert.deepEqual([...new Set((await stored()).map((key) => key.split(" ")[0]))], ["bob"]);
  });

  it("stores columns, no credentials, and never half a download", async (t) => {
    const { server, open, stored, inDatabase } = await visit(t, { pageRows: 2 });
    server.inject("max-rpm/values?from=4", faults.cutOff);
    await open(`${SCOPE} headers='{"authorization": "Bearer secret"}'`);
    assert.ok(!(await stored()).includes(`ann ${RPM}`));
    const records = await inDatabase((values) => values.getAll());
    assert.ok(records.some(({ table }) => String(table?.value) === "912.5,905.25"));
    assert.doesNotMatch(JSON.stringify(records), /secret/);
  });

  it("is emptied by clearCache, and left alone with no-cache", async (t) => {
    const { page, open, read, stored } = await visit(t, { etags: true });
    await open(`${SCOPE} no-cache`);
    assert.deepEqual(await page.evaluate("indexedDB.databases()"), []);
    await open();
    await open(SCOPE);
    assert.equal((await stored()).length, 20);
    await page.evaluate("provider.clearCache()");
    assert.deepEqual([await stored(), await read()], [[], SMALL_DIGEST]);
  });
});

describe("storage that fails", () => {
  const damages = {
    "is not a record": () => "junk",
    "has lost a column": (record) => (delete record.table?.value, record),
    "is cut short": (record) => (
      record.table?.value && (record.table.value = record.table.value.slice(1)),
      record
    ),
    "has one wrong number": (record) => (record.table?.value && record.table.value[1]++, record),
  };
  it("ignores a record that is damaged or a month old", async (t) => {
    const { server, open, start, read, inDatabase } = await visit(t, { etags: true });
    const rewrite = (store, change) =>
      inDatabase(`(...stores) => void (stores[${store}].openCursor().onsuccess = ({ target: { result: at } }) => {
        at?.update((${change})(at.value));
        at?.continue();
      })`);
    const cases = [
      ...Object.entries(damages).map(([name, damage]) => [name, 0, damage]),
      ["is old", 1, (label) => ({ ...label, confirmedAt: Date.now() - 31 * 864e5 })],
      ["has no label", 1, () => null],
    ];
    await open(SCOPE);
    for (const [name, store, damage] of cases) {
      await rewrite(store, damage);
      await start(SCOPE);
      assert.deepEqual(await read(), SMALL_DIGEST, name);
      assert.equal(server.requestsFor("max-rpm")[0].status, 200, name);
      await open(SCOPE);
    }
  });

  it("shows the data when the quota is full, and says so once", async (t) => {
    const { server, context, page, open, messages } = await visit(t, {}, demoFactory({ drones: 300 }));
    const devtools = await context.newCDPSession(page);
    await devtools.send("Storage.overrideQuotaForOrigin", { origin: server.url, quotaSize: 5000 });
    await open(SCOPE);
    assert.equal(await page.evaluate("provider.readUnits(0, 1).then(({ total }) => total)"), 300);
    assert.equal((await messages()).match(/storage is full/g)?.length, 1);
  });

  for (const [name, script] of Object.entries({
    "throws when it is touched": `Object.defineProperty(self, "indexedDB", { get() { throw new DOMException("", "SecurityError"); } })`,
    "never opens": `IDBFactory.prototype.open = () => Object.setPrototypeOf(new EventTarget(), IDBOpenDBRequest.prototype)`,
    "keeps losing its connection": `IDBDatabase.prototype.transaction = () => { throw new DOMException("", "UnknownError"); }`,
  })) {
    it(`works from memory when storage ${name}`, async (t) => {
      const { open, read, messages, workerWith } = await visit(t);
      await open(`${SCOPE} ${workerWith(script)}`);
      assert.deepEqual(await read(), SMALL_DIGEST);
      assert.match(await messages(), /^\s*The browser's storage is not available[^.]*\.\s*$/);
    });
  }

  it("opens a lost connection again", async (t) => {
    const { open, stored, messages, workerWith } = await visit(t);
    const losing = `const { transaction } = IDBDatabase.prototype; let calls = 0;
      IDBDatabase.prototype.transaction = function (...args) {
        if (++calls === 4) this.close();
        return transaction.apply(this, args);
      }`;
    await open(`${SCOPE} ${workerWith(losing)}`);
    assert.deepEqual([(await stored()).length, await messages()], [10, ""]);
  });

  it("makes way for a newer version in another tab, and carries on without the cache", async (t) => {
    const { server, context, page, open, read } = await visit(t);
    await open(SCOPE);
    const other = await context.newPage();
    await other.goto(server.page("/other", "<!doctype html>"));
    await other.evaluate(
      `new Promise((resolve) => (indexedDB.open("measures-elements", 999).onsuccess = resolve)).then(() => {})`,
    );
    server.change("values", "weight", [{ id: 1, value: 1 }]);
    await page.evaluate("provider.refresh()");
    assert.equal((await read())["D-1"][1], "1");
    await open(SCOPE);
    assert.equal((await read())["D-1"][1], "1");
  });

  it("does not wait for a tab that will not let go of the database", async (t) => {
    const { server, context, open, read } = await visit(t);
    const other = await context.newPage();
    await other.goto(server.page("/other", "<!doctype html>"));
    await other.evaluate(`new Promise((resolve) => {
      indexedDB.open("measures-elements").onsuccess = ({ target }) => {
        window.held = target.result;
        indexedDB.deleteDatabase("measures-elements").onblocked = () => resolve();
      };
    })`);
    await open(SCOPE);
    assert.deepEqual(await read(), SMALL_DIGEST);
  });

  it("stays within its limits by dropping what was confirmed longest ago", async (t) => {
    const { server, page } = await visit(t);
    const [{ text }] = buildSync({
      entryPoints: ["src/cache/cache.ts"],
      bundle: true,
      globalName: "own",
      write: false,
    }).outputFiles;
    await page.goto(server.page("/", `<script>${text}</script>`));
    const kept = await page.evaluate(async () => {
      const cache = new own.Cache({ bytes: 2500, entries: 3, age: 1e9 });
      const put = (name, bytes, age) => cache.put(["e", "", name], new Uint8Array(bytes), Date.now() - age);
      const left = async () =>
        (
          await Promise.all(
            [..."abcdef"].map(async (name) => ((await cache.get(["e", "", name])) ? name : "")),
          )
        ).join("");
      await put("a", 1000, 9000);
      await put("b", 1000, 8000);
      await cache.confirm([["e", "", "a"]], Date.now() - 7000);
      await put("c", 1000, 6000);
      const bySize = await left();
      await put("d", 4, 5000);
      await put("e", 4, 4000);
      await put("f", 3000, 0);
      return [bySize, await left()];
    });
    assert.deepEqual(kept, ["ac", "cde"]);
  });
});
