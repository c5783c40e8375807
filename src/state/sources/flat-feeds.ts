import { badRequest, toMeasuresError } from "../../model/errors.js";
import { keepHugeNumbers } from "../../source/exact-json.js";
import { badData, checkLimit } from "../../source/flat/limits.js";
import { resolveUrl, type Http } from "../../source/http/client.js";
import { LoopGuard, nextLink } from "../../source/http/paging.js";
import type { FlatPage } from "../../worker/flat-handlers.js";

/**
 * @internal Hands a table's pages to `add`, or none if it is unchanged since it was last read. What it gives back is
 * called once the table has been read without fault.
 */
export type FlatFeed = (
  add: (page: ArrayBuffer | string) => Promise<FlatPage>,
  notify: (message: string) => void,
) => Promise<(() => void) | void>;

/** What the `data` property may hold. */
export type FlatData = readonly object[] | Blob | string;

/** Small enough that writing one does not hold up the page. */
const CELLS_PER_PAGE = 100_000;

const ACCEPT = "application/json, text/csv;q=0.9, */*;q=0.8";
/** A URL has its braces encoded in the path, and not in the query. */
const PLACEHOLDER = /(?:\{|%7B)(offset|page)(?:\}|%7D)/g;

/** @internal Follows next links, or counts `{offset}` or `{page}` in the URL up until a page is empty. */
export function urlFeed(http: Http): FlatFeed {
  const template = http.home.href;
  const isCounted = template.search(PLACEHOLDER) >= 0;
  let etag: string | undefined;
  return async (add, notify) => {
    const guard = new LoopGuard();
    const position = { offset: 0, page: 1 };
    const counted = (): URL =>
      new URL(template.replace(PLACEHOLDER, (_, name: "offset" | "page") => String(position[name])));
    for (let url = counted(); ;) {
      const isFirst = position.page === 1;
      guard.visit(url, "src");
      const onBytes = (size: number): void => checkLimit("bytes", size);
      const reply = await http.request(url, { etag: isFirst ? etag : undefined, accept: ACCEPT, onBytes });
      if (reply.unchanged) return;
      const page = await add(reply.bytes);
      guard.check(page.fingerprint, "src");
      position.offset += page.rows;
      const link = nextLink(reply.headers) ?? page.next;
      if (isCounted ? page.rows > 0 : link) {
        position.page++;
        url = isCounted ? counted() : resolveUrl(link!, "The next link of src", reply.url);
        continue;
      }
      if (position.offset && (page.total ?? Number(reply.headers.get("x-total-count"))) > position.offset)
        notify(
          `${reply.name} says it has more than the ${position.offset} rows it gave. If it is paged, put {offset} or {page} in src.`,
        );
      // One page's ETag says nothing of the others.
      return () => (etag = isFirst ? reply.etag : undefined);
    }
  };
}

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
