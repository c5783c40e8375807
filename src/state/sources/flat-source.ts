import type { Catalog } from "../../model/catalog.js";
import type { Notice } from "../../model/errors.js";
import type { FlatOptions } from "../../source/flat/options.js";
import type { FlatFeed } from "./flat-feeds.js";
import type { Source, SourceHost } from "./source.js";

/** A flat table arrives whole, so all of its resources are there once it is open. */
export function flatSource(host: SourceHost, feed: FlatFeed, options: FlatOptions): Source {
  const { engine } = host;
  let shown: Notice[] = [];
  let known = "";
  let turn: Promise<unknown> = Promise.resolve();

  /** Undefined if nothing has changed. */
  async function read(): Promise<Catalog | undefined> {
    let hasStarted = false;
    const confirm = await feed(async (page) => {
      if (!hasStarted) await engine.request("flat.start", options);
      hasStarted = true;
      return engine.request("flat.page", page, { transfer: typeof page === "string" ? [] : [page] });
    });
    if (!hasStarted) return undefined;
    const { catalog, notices } = await engine.request("flat.finish", undefined);
    confirm?.();
    for (const { id } of shown.slice(notices.length)) host.notify({ id, message: "" });
    for (const notice of (shown = notices)) host.notify(notice);
    return catalog;
  }

  async function refresh(): Promise<void> {
    const catalog = await read();
    if (!catalog) return;
    const before = known;
    known = JSON.stringify(catalog);
    host.changed(known === before ? undefined : catalog);
  }

  return {
    async open() {
      const catalog = (await read())!;
      known = JSON.stringify(catalog);
      return catalog;
    },
    load: async () => {},
    // The engine reads one table at a time.
    refresh: () => (turn = turn.then(refresh, refresh)),
    clearCache: async () => {},
  };
}
