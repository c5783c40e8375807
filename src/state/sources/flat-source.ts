import type { Catalog } from "../../model/catalog.js";
import type { Notice } from "../../model/errors.js";
import { isZip } from "../../source/flat/limits.js";
import type { FlatOptions } from "../../source/flat/options.js";
import type { readWorkbook, SheetPage } from "../../source/xlsx/index.js";
import type { FlatFeed } from "./flat-feeds.js";
import type { Source, SourceHost } from "./source.js";

export interface TableInfo {
  headings: string[];
  rowCount: number;
  /** Empty unless the file is a workbook. */
  sheets: string[];
}

/** @internal */
export interface FlatHooks {
  loadXlsx(): Promise<{ readWorkbook: typeof readWorkbook }>;
  onRead(info: TableInfo): void;
}

/** @internal A flat table arrives whole, so all of its resources are there once it is open. */
export function flatSource(host: SourceHost, feed: FlatFeed, options: FlatOptions, hooks: FlatHooks): Source {
  const { engine } = host;
  let shown: Notice[] = [];
  let known = "";
  let turn: Promise<unknown> = Promise.resolve();

  /** Its reader is not part of the worker, so it runs here in short steps, and the engine gets the cells. */
  async function addWorkbook(bytes: Uint8Array, notify: (message: string) => void): Promise<string[]> {
    const { readWorkbook } = await hooks.loadXlsx();
    const send = (page: SheetPage): Promise<unknown> => engine.request("flat.page", page);
    return readWorkbook(bytes, {
      sheet: options.sheet,
      onPage: send,
      notify,
      pause: async () => void (await send({ lines: [] })),
    });
  }

  /** Undefined if nothing has changed. */
  async function read(): Promise<Catalog | undefined> {
    let hasStarted = false;
    let sheets: string[] = [];
    const notices: Notice[] = [];
    const notify = (message: string): void => void notices.push({ id: "flat", message });
    const confirm = await feed(async (page, isFirst) => {
      if (!hasStarted || isFirst) await engine.request("flat.start", options);
      hasStarted = true;
      if (typeof page === "string") return engine.request("flat.page", page);
      if (!isZip(new Uint8Array(page))) return engine.request("flat.page", page, { transfer: [page] });
      sheets = await addWorkbook(new Uint8Array(page), notify);
      return { rows: 0, fingerprint: null };
    }, notify);
    if (!hasStarted) return undefined;
    const { catalog, headings, rowCount, notices: found } = await engine.request("flat.finish", undefined);
    notices.push(...found);
    hooks.onRead({ headings, rowCount, sheets });
    confirm?.();
    for (const { id } of shown)
      if (!notices.some((notice) => notice.id === id)) host.notify({ id, message: "" });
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
