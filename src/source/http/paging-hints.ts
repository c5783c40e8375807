import { isRecord } from "../../model/plain.js";

/** What a reply says about the pages around it. Every framework has its own words for these. */
export interface PagingHints {
  /** The URL of the next page, or the token that the route asked for. */
  next?: string;
  /** A token for the next page, which only a URL with `{next}` can send. */
  token?: string;
  /** Rows on all pages together. */
  total?: number;
  pageCount?: number;
  hasMore?: boolean;
  isFirst?: boolean;
  /** Spring's number for this page, counted from 0. */
  springPage?: number;
}

/** The rows that a reply holds, by its `Content-Range`. */
export interface RowRange {
  start: number;
  end: number;
  total?: number;
}

/** Names are compared in lower case, without punctuation and without a prefix such as `X-` or `@odata.`. */
const plainName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^(@?odata\.|hydra:|x-(wp-|ms-|pagination-)?)/, "")
    .replace(/[^a-z]/g, "");

const HOLDER = /^(meta(data)?|page(info)?|pagination|paging|links|view|d|data|result|response(metadata)?)$/;
const TOTAL = /^(count|total(count|elements|items|rows|records|results|entries|size|docs|itemcount)?)$/;
const PAGE_COUNT = /^(totalpages|pagecount|lastpage)$/;
const HAS_MORE = /^(has(more|next)(pages?)?|more)$/;
const IS_LAST = /^(last|islast(page)?)$/;
const NEXT = /^next(link|url|href|page|pageurl|pagelink|recordsurl)?$/;
const TOKEN = /^(next(page)?(token|cursor)|continuation(token)?)$/;
const PREVIOUS = /^prev(ious)?(pageurl)?$/;

type JsonMember = { name: string; value: unknown };

/** The members of an envelope, and of the objects in it that usually describe the paging. */
function membersOf(holder: unknown, depth = 0): JsonMember[] {
  // Links may be a list, in which each names its relation.
  if (Array.isArray(holder))
    return holder.filter(isRecord).map((link) => ({ name: plainName(String(link.rel)), value: link }));
  if (!isRecord(holder)) return [];
  const own = Object.entries(holder).map(([name, value]) => ({ name: plainName(name), value }));
  const holders = own.filter(({ name, value }) => HOLDER.test(name) && (isRecord(value) || name === "links"));
  return depth < 2 ? [...own, ...holders.flatMap(({ value }) => membersOf(value, depth + 1))] : own;
}

/** HAL wraps a link in an object, and may leave optional parameters in it as `{&sort}`. */
export function targetOf(link: unknown): unknown {
  if (!isRecord(link) || typeof link.href !== "string") return link;
  return link.templated ? link.href.replace(/\{[^}]*\}/g, "") : link.href;
}

function hintsIn(members: JsonMember[]): PagingHints {
  const all = (names: RegExp): unknown[] =>
    members.filter(({ name }) => names.test(name)).map(({ value }) => value);
  const flag = (names: RegExp): boolean | undefined => all(names).find((value) => typeof value === "boolean");
  // `count` may mean the rows of this page alone, so the largest number is the total.
  const largest = (names: RegExp): number | undefined => {
    const numbers = all(names).filter((value) => typeof value !== "object" && /^\d+$/.test(String(value)));
    return numbers.length ? Math.max(...numbers.map(Number)) : undefined;
  };
  const isUrl = (value: unknown): value is string =>
    typeof value === "string" && /^(https?:|[/?])/.test(value);
  const onward = all(NEXT).map(targetOf).filter(Boolean);
  const token = [...all(TOKEN), ...onward.filter((value) => !isUrl(value))].find(
    (value) => value && typeof value !== "object",
  );
  const isLast = flag(IS_LAST);
  const total = largest(TOTAL);
  const isSpring = all(/^totalelements$/).length > 0 || isLast !== undefined;
  return {
    next: onward.find(isUrl),
    token: token === undefined ? undefined : String(token),
    total,
    pageCount: largest(PAGE_COUNT),
    hasMore: flag(HAS_MORE) ?? (isLast === undefined ? undefined : !isLast),
    isFirst: flag(/^first$/) ?? (all(PREVIOUS).includes(null) || undefined),
    springPage: isSpring ? largest(/^number$/) : undefined,
  };
}

/** `holders` are the envelope, and any other object that the rows lie in. */
export function hintsInBody(...holders: unknown[]): PagingHints {
  return hintsIn(holders.filter(isRecord).flatMap((holder) => membersOf(holder)));
}

const NEXT_RELATION = /;\s*rel\s*=\s*(next\b|"([^"]*\s)?next[\s"])/i;

/** The target of the `next` relation in a Link header. */
export function nextLink(headers: Headers): string | undefined {
  const links = (headers.get("link") ?? "").matchAll(/<(?<target>[^>]*)>(?<parameters>(?:"[^"]*"|[^,"])*)/g);
  return [...links].find(({ groups }) => NEXT_RELATION.test(groups!.parameters))?.groups!.target;
}

/** `0-19/45` or `items 0-19/*`. An empty reply has a star for its range. A range of bytes says nothing of rows. */
export function rowRange(headers: Headers): RowRange | undefined {
  const range = /^(?!bytes)(?:[\w-]+[ =])?(?:(\d+)-(\d+)|\*)\/(?:(\d+)|\*)$/i;
  const match = range.exec(headers.get("content-range") ?? "");
  if (!match) return undefined;
  const [, start, end, total] = match;
  return { start: Number(start), end: Number(end), total: total ? Number(total) : undefined };
}

/** ASP.NET puts a JSON object in one header. */
function paginationHeader(headers: Headers): unknown {
  try {
    return JSON.parse(headers.get("x-pagination") ?? "null");
  } catch {
    return null;
  }
}

export function hintsInHeaders(headers: Headers): PagingHints {
  const members = membersOf(paginationHeader(headers));
  headers.forEach((value, name) => members.push({ name: plainName(name), value }));
  const hints = hintsIn(members);
  return { ...hints, next: nextLink(headers) ?? hints.next, total: rowRange(headers)?.total ?? hints.total };
}

/** A link in a header wins, since it is followed before the body is read. */
export function joinHints(body: PagingHints, headers: PagingHints): PagingHints {
  const totals = [body.total, headers.total].filter((total) => total !== undefined);
  return {
    ...body,
    next: headers.next ?? body.next,
    token: body.token ?? headers.token,
    total: totals.length ? Math.max(...totals) : undefined,
    pageCount: body.pageCount ?? headers.pageCount,
    hasMore: body.hasMore ?? headers.hasMore,
  };
}

/** HAL leaves out `_embedded` when there are no rows, and Spring's empty `content` is easily taken for a value. */
export function isEmptyEnvelope(json: unknown): boolean {
  if (!isRecord(json)) return false;
  const isEmptyList = (value: unknown): boolean => Array.isArray(value) && value.length === 0;
  const embedded = Object.values(json._embedded ?? {});
  if (!embedded.every(isEmptyList)) return false;
  if (!isRecord(json._links) && !json._embedded && !isEmptyList(json.content)) return false;
  // Anything else may be a record of its own, or rows under another name.
  return Object.entries(json).every(
    ([name, value]) =>
      /^(_|page|size$|number|sort$|first$|last$|empty$|total|count$|links$)/.test(name) || isEmptyList(value),
  );
}
