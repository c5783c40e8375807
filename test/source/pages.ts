// Whole pages in a real browser, against the faulty server.
import { after, before } from "node:test";
import { launchBrowser, settle } from "../support/browser.js";
import { digest } from "../support/faulty-server.js";
import { serverFor } from "./harness.js";

let browser;
before(async () => (browser = await launchBrowser({ hasPlainHost: true })));
after(() => browser.close());

/** A server and a fresh browser profile. Any uncaught error on a page fails the test. */
export async function visit(t, options = {}, fixture?) {
  const server = await serverFor(t, options, fixture);
  const context = await browser.newContext();
  const uncaught = [];
  context.on("weberror", (error) => uncaught.push(error.error()));
  t.after(async () => {
    await context.close();
    if (uncaught.length) throw uncaught[0];
  });
  await context.addInitScript(`
    window.__name = (named) => named;
    window.errors = [];
    addEventListener("measures-error", ({ detail }) => errors.push(detail.code));
    window.workers = [];
    window.Worker = class extends Worker {
      constructor(url) {
        super(url);
        workers.push(this);
        this.addEventListener("message", ({ data }) => (this.hasAnswered ||= data.type === "result"));
      }
    };`);
  const page = await context.newPage();
  const site = {
    server,
    context,
    page,
    /** Opens a page with one provider, without waiting for its data. */
    async start(attributes = "", { headers = {}, views = "", origin = server.url } = {}) {
      const source = /\b(endpoint|src)=/.test(attributes) ? "" : 'endpoint="/api"';
      const provider = `<measures-provider id="provider" ${attributes} ${source} keys="max-rpm, weight" max-retries="0">`;
      server.page(
        "/",
        `<!doctype html><script src="/measures.js"></script>${provider}${views}</measures-provider>`,
        headers,
      );
      server.requests.length = 0;
      await page.goto(origin);
    },
    async open(...args) {
      await site.start(...args);
      await settle(page);
    },
    read: async () => digest(await page.evaluate("provider.readUnits(0, 1000)")),
    messages: () => page.evaluate("provider.shadowRoot.querySelector('[part=messages]')?.textContent ?? ''"),
    /** The scope and path of each cached resource. */
    async stored() {
      const keys = await site.inDatabase((values) => values.getAllKeys());
      return keys.map(([, scope, url]) => `${scope} ${new URL(url).pathname}`);
    },
    /** Runs `work` on the cache's two stores, and gives the result of the request that it returns. */
    inDatabase: (work) =>
      page.evaluate(`new Promise((resolve, reject) => {
        const opening = indexedDB.open("measures-elements");
        opening.onupgradeneeded = () => (opening.transaction.abort(), resolve([]));
        opening.onerror = (event) => event.preventDefault();
        opening.onsuccess = () => {
          const transaction = opening.result.transaction(["values", "labels"], "readwrite");
          const request = (${work})(transaction.objectStore("values"), transaction.objectStore("labels"));
          transaction.oncomplete = () => (opening.result.close(), resolve(request?.result));
          transaction.onabort = () => reject(transaction.error);
        };
      })`),
    /** The attribute for a worker that runs `script` before ours. */
    workerWith(script) {
      server.page("/worker.js", `${script}; importScripts("/measures-worker.js");`, {
        "content-type": "text/javascript",
      });
      return 'worker-url="/worker.js"';
    },
  };
  return site;
}
