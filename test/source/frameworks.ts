// Mocks of the usual API frameworks, as their manuals describe them. Each takes all rows and the query of a request,
// and gives the reply. Pages hold 20 rows.
import { createHash } from "node:crypto";

const SIZE = 20;
const from = (rows, start) => (start < 0 ? [] : rows.slice(start, start + SIZE));
const pageCount = (rows) => Math.ceil(rows.length / SIZE);
const linkTo = (rows, page) => (page * SIZE < rows.length ? `?page=${Number(page) + 1}` : null);
const springPage = (rows, number) => ({
  size: SIZE,
  totalElements: rows.length,
  totalPages: pageCount(rows),
  number,
});

function springSlice(rows, { page = 0 }) {
  const number = Math.max(Number(page), 0);
  const content = from(rows, number * SIZE);
  const pageable = { pageNumber: number, pageSize: SIZE, offset: number * SIZE, paged: true };
  const last = number + 1 >= pageCount(rows);
  return {
    content,
    pageable,
    sort: [],
    size: SIZE,
    number,
    first: number === 0,
    last,
    empty: !content.length,
  };
}

const postgrest =
  (isCounted) =>
  (rows, { offset = 0 }) => {
    const body = from(rows, Number(offset));
    const range = body.length ? `${offset}-${Number(offset) + body.length - 1}` : "*";
    const status = !isCounted ? 200 : offset > rows.length ? 416 : body.length < rows.length ? 206 : 200;
    return { status, body, headers: { "content-range": `${range}/${isCounted ? rows.length : "*"}` } };
  };

export const FRAMEWORKS = {
  springSlice: (rows, query) => ({ body: springSlice(rows, query) }),
  springPage(rows, query) {
    const slice = springSlice(rows, query);
    return { body: { ...slice, ...springPage(rows, slice.number) } };
  },
  springPagedModel: (rows, { page = 0 }) => ({
    body: { content: from(rows, page * SIZE), page: springPage(rows, Number(page)) },
  }),
  hal(rows, { page = 0 }) {
    const results = from(rows, page * SIZE);
    const href = `?page=${Number(page) + 1}{&sort}`;
    const next = Number(page) + 1 < pageCount(rows) ? { href, templated: true } : undefined;
    const _embedded = results.length ? { results } : undefined;
    return {
      body: { _embedded, _links: { self: { href: "?" }, next }, page: springPage(rows, Number(page)) },
    };
  },
  postgrest: postgrest(true),
  postgrestUncounted: postgrest(false),
  odata: (rows, { page = 1 }) => ({
    body: {
      "@count": rows.length,
      value: from(rows, (page - 1) * SIZE),
      "@nextLink": linkTo(rows, page) ?? undefined,
    },
  }),
  django(rows, { page = 1 }) {
    if (page < 1 || page > Math.max(pageCount(rows), 1))
      return { status: 404, body: { detail: "Invalid page." } };
    const previous = page > 1 ? `?page=${page - 1}` : null;
    return {
      body: {
        count: rows.length,
        next: linkTo(rows, page),
        previous,
        results: from(rows, (page - 1) * SIZE),
      },
    };
  },
  laravel(rows, query) {
    const page = Math.max(Number(query.page ?? 1), 1);
    const data = from(rows, (page - 1) * SIZE);
    const paging = { current_page: page, last_page: pageCount(rows), next_page_url: linkTo(rows, page) };
    return { body: { total: rows.length, per_page: SIZE, ...paging, data } };
  },
  jsonApi: (rows, { page = 1 }) => ({
    body: {
      meta: { totalPages: pageCount(rows) },
      data: from(rows, (page - 1) * SIZE),
      links: { next: linkTo(rows, page) },
    },
  }),
  oracle(rows, { page = 1 }) {
    const [items, href] = [from(rows, (page - 1) * SIZE), linkTo(rows, page)];
    return {
      body: { items, hasMore: !!href, count: items.length, links: href ? [{ rel: "next", href }] : [] },
    };
  },
  wordpress(rows, { page = 1 }) {
    if (page < 1 || page > Math.max(pageCount(rows), 1))
      return { status: 400, body: { code: "rest_post_invalid_page_number" } };
    return { body: from(rows, (page - 1) * SIZE), headers: { "x-wp-total": rows.length } };
  },
  linkHeader(rows, { page = 1 }) {
    const next = linkTo(rows, page);
    return { body: from(rows, (page - 1) * SIZE), headers: next ? { link: `<${next}>; rel="next"` } : {} };
  },
  bareFromZero: (rows, { page }) => ({ body: from(rows, page * SIZE) }),
  bareClampingZero: (rows, { page }) => ({ body: from(rows, Math.max(page - 1, 0) * SIZE) }),
  bareWithZeroForAll: (rows, { page }) => ({ body: page > 0 ? from(rows, (page - 1) * SIZE) : rows }),
  bareCrashingAtZero: (rows, { page }) =>
    page > 0 ? { body: from(rows, (page - 1) * SIZE) } : { status: 500, body: {} },
  bareWith404: (rows, { page }) =>
    page < 1 || page > Math.max(pageCount(rows), 1)
      ? { status: 404, body: {} }
      : { body: from(rows, (page - 1) * SIZE) },
};

/**
 * Answers as Express does: the ETag is a hash of the body, and a request with `Cache-Control: no-cache` is never
 * fresh. A 304 has no header but the ETag, which is all that HTTP asks for.
 */
export const answering =
  (reply) =>
  ({ url, request, response }) => {
    const { status = 200, body, headers } = reply(Object.fromEntries(url.searchParams));
    const text = typeof body === "string" ? body : JSON.stringify(body);
    const etag = `W/"${createHash("sha1").update(text).digest("hex")}"`;
    const isFresh =
      request.headers["if-none-match"] === etag && !/no-cache/.test(request.headers["cache-control"]);
    if (status < 300 && isFresh) response.writeHead(304, { etag }).end();
    else response.writeHead(status, { "content-type": "application/json", etag, ...headers }).end(text);
  };
