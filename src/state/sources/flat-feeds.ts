import { badRequest, toMeasuresError } from "../../model/errors.js";
import { keepHugeNumbers } from "../../source/exact-json.js";
import type { FlatFile } from "../../source/flat/file-steps.js";
import { badData, checkLimit } from "../../source/flat/limits.js";
import type { FlatPage } from "../../worker/flat-handlers.js";
import { isBlob, listFiles, type FileItem } from "./flat-files.js";

/** @internal What a feed has for anything but pages. */
export interface FeedTools {
  addFiles(files: FlatFile | FlatFile[]): Promise<void>;
  /** Whether they were taken. Rows that are not plain objects have to go as JSON. */
  addRows(rows: readonly unknown[], start: number, end: number): Promise<boolean>;
  /** Lets the page draw, and throws if the reading was cancelled. */
  pause(): Promise<void>;
}

/**
 * @internal Hands a table's pages to `add`, or none if it is unchanged since it was last read. What it gives back is
 * called once the table has been read without fault. A page with `isFirst` starts the table afresh.
 */
export type FlatFeed = (
  add: (page: ArrayBuffer | string, isFirst?: boolean) => Promise<FlatPage>,
  notify: (message: string) => void,
  tools: FeedTools,
) => Promise<(() => void) | void>;

/** What the `data` property may hold. */
export type FlatData = readonly object[] | Blob | string | FileList | DataTransfer | FileSystemEntry;

/** Small enough that writing one does not hold up the page. */
const CELLS_PER_PAGE = 100_000;

/** @internal Files never change, so they are read once. */
export function filesFeed(items: FileItem[]): FlatFeed {
  let isRead = false;
  return async (_, __, { addFiles, pause }) => {
    if (isRead) return;
    const files = await listFiles(items, pause);
    if (files.length === 0) throw badData("There are no files to read.", "data");
    await addFiles(files);
    return () => (isRead = true);
  };
}

/** For nested rows. JSON sheds a framework's proxies, and is quicker to send than objects are. */
function toJson(rows: unknown): string {
  try {
    return keepHugeNumbers(JSON.stringify(rows));
  } catch {
    try {
      return keepHugeNumbers(
        JSON.stringify(rows, (_, value) => (typeof value === "bigint" ? String(value) : value)),
      );
    } catch (error) {
      throw badRequest(`data cannot be read: ${toMeasuresError(error).message}`, "data");
    }
  }
}

/** @internal */
export function dataFeed(data: FlatData): FlatFeed {
  let isRead = false;
  return async (add, _, { addFiles, addRows }) => {
    if (Array.isArray(data)) {
      checkLimit("rows", data.length);
      const rows = data.slice();
      const step = Math.ceil(CELLS_PER_PAGE / (Object.keys(rows[0] ?? {}).length + 1));
      for (let start = 0; start === 0 || start < rows.length; start += step) {
        const end = Math.min(start + step, rows.length);
        if (!(await addRows(rows, start, end))) await add(toJson(rows.slice(start, end)));
      }
    } else if (typeof data !== "string" && !isBlob(data)) await add(toJson(data));
    // Text and files never change, unlike an array.
    else if (isRead) return;
    else if (typeof data === "string") await add(data);
    else await addFiles({ name: (data as File).name ?? "", open: () => data });
    return () => (isRead = true);
  };
}
