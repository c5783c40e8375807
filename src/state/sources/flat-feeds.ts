import { badRequest, toMeasuresError } from "../../model/errors.js";
import { checkLimit } from "../../source/flat/limits.js";
import type { Http } from "../../source/http/client.js";

/**
 * Hands a table's pages to `add`, or none if it is unchanged since it was last read. What it gives back is
 * called once the table has been read without fault.
 */
export type FlatFeed = (
  add: (page: ArrayBuffer | string) => Promise<unknown>,
) => Promise<(() => void) | void>;

/** What the `data` property may hold. */
export type FlatData = readonly object[] | Blob | string;

/** Small enough that writing one does not hold up the page. */
const CELLS_PER_PAGE = 100_000;

export function urlFeed(http: Http): FlatFeed {
  let etag: string | undefined;
  return async (add) => {
    const reply = await http.request(http.home, {
      etag,
      accept: "application/json, text/csv;q=0.9, */*;q=0.8",
      onBytes: (size) => checkLimit("bytes", size),
    });
    if (reply.unchanged) return;
    await add(reply.bytes);
    return () => (etag = reply.etag);
  };
}

/** JSON sheds a framework's proxies, and is quicker to send than objects are. */
function toJson(rows: unknown): string {
  try {
    return JSON.stringify(rows);
  } catch {
    try {
      return JSON.stringify(rows, (_, value) => (typeof value === "bigint" ? String(value) : value));
    } catch (error) {
      throw badRequest(`data cannot be read: ${toMeasuresError(error).message}`, "data");
    }
  }
}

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
      await add(await file.arrayBuffer());
    }
    return () => (isRead = true);
  };
}
