import type { Http, HttpReply, HttpRequest } from "./client.js";
import { hintsInHeaders, rowRange } from "./paging-hints.js";

/** How to ask whether a page has changed. */
export interface Validator {
  url: string;
  etag: string;
  /** On the last page: the rows of all pages. */
  rowsInAll?: number;
  /** It is the last page, and a page could be added after it without changing its body. */
  mayBeFull?: boolean;
}

export interface Revalidation {
  isUnchanged: boolean;
  /** The first page, if it has changed. */
  first?: { url: string; reply: HttpReply };
}

export const hasEtag = (validator: Partial<Validator>): validator is Validator => !!validator.etag;

const USUAL_PAGE_SIZES = [10, 15, 20, 25, 30, 40, 50, 100, 200, 250, 500, 1000, 2000, 5000, 10_000];

/** Whether the last of pages with these sizes may have no room left. A lone page need not say that it is one. */
export function mayBeFull(sizes: number[], { url, headers }: HttpReply): boolean {
  const size = sizes.at(-1)!;
  if (sizes.length > 1) return size >= sizes.at(-2)!;
  const isPaged = /rel="?(first|last)/i.test(headers.get("link") ?? "") || !!rowRange(headers);
  if (isPaged || hintsInHeaders(headers).total !== undefined) return true;
  return USUAL_PAGE_SIZES.includes(size) || [...url.searchParams.values()].includes(String(size));
}

function namesMoreRows({ headers }: HttpReply, rowsInAll: number): boolean {
  const { next, token, total = 0 } = hintsInHeaders(headers);
  return !!(next ?? token) || total > rowsInAll;
}

/** Asks about each page, until one has changed. */
export async function revalidate(
  http: Http,
  validators: Validator[],
  request: HttpRequest,
): Promise<Revalidation> {
  for (const [index, { url, etag, rowsInAll, mayBeFull }] of validators.entries()) {
    const asking = http.request(url, { ...request, etag });
    // A later page may be gone. If the fault lasts, reading the pages again reports it.
    const reply = await (index ? asking.catch(() => null) : asking);
    if (!reply?.unchanged) return { isUnchanged: false, first: reply && !index ? { url, reply } : undefined };
    if (rowsInAll !== undefined && namesMoreRows(reply, rowsInAll)) return { isUnchanged: false };
    if (!mayBeFull) continue;
    // A 304 need not repeat Link or a total (RFC 9110, 15.4.5), but the reply to HEAD has them.
    const head = await http.request(url, { ...request, isHead: true, retries: 0 }).catch(() => null);
    if (!head || namesMoreRows(head, rowsInAll!)) return { isUnchanged: false };
  }
  return { isUnchanged: true };
}
