import { badRequest, toMeasuresError } from "../../model/errors.js";
import { keepHugeNumbers } from "../../source/exact-json.js";
import { badData, checkLimit } from "../../source/flat/limits.js";
import type { FlatPage } from "../../worker/flat-handlers.js";

/**
 * @internal Hands a table's pages to `add`, or none if it is unchanged since it was last read. What it gives back is
 * called once the table has been read without fault. A page with `isFirst` starts the table afresh.
 */
export type FlatFeed = (
  add: (page: ArrayBuffer | string, isFirst?: boolean) => Promise<FlatPage>,
  notify: (message: string) => void,
) => Promise<(() => void) | void>;

/** What the `data` property may hold. */
export type FlatData = readonly object[] | Blob | string;

/** Small enough that writing one does not hold up the page. */
const CELLS_PER_PAGE = 100_000;

/** JSON sheds a framework's proxies, and is quicker to send than objects are. */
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
  return async (add) => {
    if (Array.isArray(data)) {
      checkLimit("rows", data.length);
      const rows = [...data];
      const step = Math.ceil(CELLS_PER_PAGE / (Object.keys(rows[0] ?? {}).length + 1));
      for (let start = 0; start === 0 || start < rows.length; start += step)
        await add(toJson(rows.slice(start, start + step)));
    } else if (typeof data !== "string" && !("arrayBuffer" in Object(data))) await add(toJson(data));
    // Text and files never change, unlike an array.
    else if (isRead) return;
    else if (typeof data === "string") await add(data);
    else {
      const file = data as Blob;
      checkLimit("bytes", file.size);
      const unreadable = (): never => {
        throw badData("The file cannot be read. It may have been changed or moved: choose it again.", "data");
      };
      await add(await file.arrayBuffer().catch(unreadable));
    }
    return () => (isRead = true);
  };
}
