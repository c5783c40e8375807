import type { Catalog } from "../../model/catalog.js";
import type { Notice } from "../../model/errors.js";
import type { SkippedFile } from "../../source/flat/notices.js";
import type { FieldRoles, FlatOptions } from "../../source/flat/options.js";
import type { FlatFeed } from "./flat-feeds.js";
import { FlatReading } from "./flat-reading.js";
import type { Source, SourceHost } from "./source.js";

export interface TableInfo {
  headings: string[];
  rowCount: number;
  /** Empty unless the file is a workbook. */
  sheets: string[];
  /** The column that plays each role, whether the page, the format or `fields="auto"` chose it. Absent without roles. */
  fields?: FieldRoles;
  /** How many files of a list, a folder or a zip were read. Absent for any other table. */
  fileCount?: number;
  /** Those of its files that could not be read, each with the reason. */
  skipped?: SkippedFile[];
}

/** @internal A flat table arrives whole, so all of its resources are there once it is open. */
export function flatSource(
  host: SourceHost,
  feed: FlatFeed,
  options: FlatOptions,
  onRead: (info: TableInfo) => void,
): Source {
  let shown: Notice[] = [];
  let known = "";
  let turn: Promise<unknown> = Promise.resolve();

  /** Undefined if nothing has changed. */
  async function read(): Promise<Catalog | undefined> {
    const reading = new FlatReading(host, options);
    const notices: Notice[] = [];
    const notify = (message: string): void => void notices.push({ id: "flat", message });
    try {
      const confirm = await feed(reading.addPage, notify, reading);
      if (!reading.hasInput) return undefined;
      const {
        catalog,
        headings,
        rowCount,
        fields,
        fileCount,
        skipped,
        keyCount,
        notices: found,
      } = await reading.finish();
      notices.push(...found);
      const shownCount = catalog.default_keys?.length ?? 0;
      if (keyCount > shownCount) {
        const message = `Only ${shownCount} of the table's ${keyCount} columns are in the grid of units and its export. Use Add column for others, or set keys.`;
        notices.push({ id: "flat:columns", message, isAboutDefaultKeys: true });
      }
      onRead({
        headings,
        rowCount,
        sheets: reading.sheets,
        ...((options.fields === "auto" || Object.keys(fields).length > 0) && { fields }),
        ...(fileCount > 0 && { fileCount, skipped }),
      });
      confirm?.();
      for (const { id } of shown)
        if (!notices.some((notice) => notice.id === id)) host.notify({ id, message: "" });
      shown = notices;
      for (const notice of notices) host.notify(notice);
      return catalog;
    } finally {
      reading.close();
    }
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
