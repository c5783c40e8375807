import { MeasuresError } from "../../model/errors.js";
import { resolveUrl, type Http, type HttpReply, type HttpRequest } from "./client.js";
import { HttpError, isSameOrigin, Unreachable } from "./failures.js";
import { LoopGuard } from "./loop-guard.js";
import { hintsInHeaders, joinHints, nextLink, rowRange, type PagingHints } from "./paging-hints.js";
import { mayBeFull, type Revalidation, type Validator } from "./validators.js";

/** The values for the placeholders of a URL template. */
export interface PagingPosition {
  page: number;
  offset: number;
  token?: string;
}

/** What reading one reply has shown. */
export interface ReadPage extends PagingHints {
  rows: number;
  /** Equal for pages that hold the same rows; null for an empty one. */
  fingerprint: string | null;
}

export interface PagingPlan {
  /** The placeholder that leads from page to page. Without one, the replies lead. */
  placeholder?: "offset" | "page" | "next";
  /** If it is not stated, the server is asked whether it counts from 0 or 1. */
  firstPage?: number;
  urlAt(position: PagingPosition): URL;
  request: HttpRequest;
  /** Takes a page's rows. With `isFirst`, which may come more than once, it forgets all rows before them. */
  read(reply: HttpReply, place: { isFirst: boolean; expectsMore: boolean }): Promise<ReadPage>;
  /** Called between pages with the rows so far. */
  onProgress?(rows: number): void;
}

export interface PagingResult {
  /** How messages name the source. */
  name: string;
  rows: number;
  /** The replies that were read, with an empty last one. */
  pages: number;
  /** The largest that any page stated: when rows are deleted meanwhile, others slide to pages already read. */
  total?: number;
  /** The replies speak of pages that could not be had. */
  hasMore: boolean;
  /** One for each page. A page without an ETag has none in it. */
  validators: Partial<Validator>[];
}

interface AskedPage {
  url: URL;
  reply: Promise<HttpReply>;
  /** For a URL that we made up: where the rows of its reply must start. */
  start?: number;
}

/** How servers refuse a page past the last: Django REST with 404, PostgREST with 416. */
const PAST_THE_END = [404, 416];

const statusOf = (error: unknown): number => (error instanceof HttpError ? error.status : 0);

/** Sets one parameter, and leaves the spelling of the others alone. */
function withParameter(url: URL, name: string, value: number): URL {
  const others = url.search
    .slice(1)
    .split("&")
    .filter((pair) => pair && pair.split("=")[0] !== name);
  return new URL(`?${[...others, `${name}=${value}`].join("&")}`, url);
}

/** Reads all pages of one URL, however its server leads from each to the next. */
export class PageWalk {
  private readonly guard = new LoopGuard();
  private readonly stop = new AbortController();
  private readonly sizes: number[] = [];
  private readonly validators: Partial<Validator>[] = [];
  private name = "";
  private rows = 0;
  private total: number | undefined;

  constructor(
    private readonly http: Http,
    private readonly plan: PagingPlan,
  ) {}

  /** `known` is a reply that is at hand already. */
  async run(known?: Revalidation["first"]): Promise<PagingResult> {
    const { placeholder, firstPage, urlAt } = this.plan;
    try {
      const isInDoubt = placeholder === "page" && firstPage === undefined;
      const { page, reply } = isInDoubt ? await this.findFirstPage() : { page: firstPage ?? 1, reply: null };
      const url = urlAt({ page, offset: 0 });
      const first = this.ask(url, reply ?? (known?.url === url.href ? known.reply : null));
      const result = await this.walk(first, page);
      // Without rows it is still unknown which page comes first, so an unchanged page 1 would prove nothing.
      return isInDoubt && result.rows === 0 ? { ...result, validators: [] } : result;
    } finally {
      this.stop.abort();
    }
  }

  private get(url: URL, retries?: number): Promise<HttpReply> {
    return this.http.request(url, { ...this.plan.request, signal: this.stop.signal, retries });
  }

  private ask(url: URL, known?: HttpReply | null): AskedPage {
    this.guard.visit(url, this.name);
    const reply = known ? Promise.resolve(known) : this.get(url);
    // If the page before it fails, nobody awaits this one.
    reply.catch(() => {});
    return { url, reply };
  }

  /** Page 0 is the first if it holds other rows than page 1. Servers that count from 1 refuse it, or give page 1. */
  private async findFirstPage(): Promise<{ page: number; reply: HttpReply | null }> {
    const urlOf = (page: number): URL => this.plan.urlAt({ page, offset: 0 });
    const look = async (page: number, retries?: number): Promise<ReadPage & { reply: HttpReply }> => {
      const reply = await this.get(urlOf(page), retries);
      const copy = { ...reply, bytes: reply.bytes.slice(0) };
      return { ...(await this.plan.read(copy, { isFirst: true, expectsMore: false })), reply };
    };
    const unlessRefused = (error: unknown): null => {
      // A negative offset may end in a 500, which another origin often sends without CORS headers.
      const isCrash = statusOf(error) === 500 || (error instanceof Unreachable && !isSameOrigin(urlOf(0)));
      if (error instanceof HttpError && error.isTransient && !isCrash) throw error;
      return null;
    };

    const one = await look(1).catch((error) => {
      if (PAST_THE_END.includes(statusOf(error))) return null;
      throw error;
    });
    const fromOne = { page: 1, reply: one?.reply ?? null };
    if (one?.isFirst !== undefined) return one.isFirst ? fromOne : { page: 0, reply: null };
    const zero = await look(0, 1).catch(unlessRefused);
    const sizeOfOne = one?.rows ?? 0;
    if (!zero?.rows || zero.rows < sizeOfOne || zero.fingerprint === one?.fingerprint) return fromOne;
    // A shorter page 1 must be the last. If it is not, page 0 means "all rows" to this server.
    if (sizeOfOne && zero.rows > sizeOfOne && one?.hasMore !== false) {
      const two = await look(2).catch(unlessRefused);
      if (two?.rows && two.fingerprint !== one?.fingerprint) return fromOne;
    }
    return { page: 0, reply: zero.reply };
  }

  private async walk(first: AskedPage, firstPage: number): Promise<PagingResult> {
    const { placeholder, read, onProgress } = this.plan;
    let asked = first;
    let reply = await first.reply;
    this.name = reply.name;
    for (;;) {
      // A link in a header lets the next page travel while this one is parsed.
      const link = placeholder ? undefined : nextLink(reply.headers);
      const early = link ? this.follow(link, reply) : undefined;
      const expectsMore = !!early || (!!placeholder && placeholder !== "next");
      const body = await read(reply, { isFirst: asked === first, expectsMore });
      const page = { ...body, ...joinHints(body, hintsInHeaders(reply.headers)) };
      this.count(page);
      this.validators.push({ url: asked.url.href, etag: reply.etag });

      const token = body.next ?? page.token;
      const position = { page: firstPage + this.sizes.length, offset: this.rows, token };
      const ahead = early ?? this.askNext(page, reply, position);
      if (ahead) onProgress?.(this.rows);
      const following = ahead && (await this.arrival(ahead, page));
      if (!ahead || !following) {
        const isToldInBody = (body.total ?? body.pageCount ?? body.hasMore) !== undefined;
        // No ETag can tell when a page that was refused comes to exist.
        if (ahead && !isToldInBody) this.validators.length = 0;
        return this.result(page, !isToldInBody && mayBeFull(this.sizes, reply));
      }
      asked = ahead;
      reply = following;
    }
  }

  private count({ rows, fingerprint, total }: ReadPage): void {
    this.guard.check(fingerprint, this.name);
    // The total on an empty last page may count rows that were added since the page before it.
    if (total !== undefined && (rows > 0 || this.rows === 0)) this.total = Math.max(total, this.total ?? 0);
    this.sizes.push(rows);
    this.rows += rows;
  }

  private follow(link: string, reply: HttpReply): AskedPage {
    return this.ask(resolveUrl(link, `The next link of ${this.name}`, reply.url));
  }

  private askNext(page: ReadPage, reply: HttpReply, position: PagingPosition): AskedPage | undefined {
    const { placeholder, urlAt } = this.plan;
    if (placeholder === "next") return position.token ? this.ask(urlAt(position)) : undefined;
    // Neither a short page nor a total that is reached is the end: servers cap both.
    if (placeholder) return page.rows > 0 && page.hasMore !== false ? this.ask(urlAt(position)) : undefined;
    if (page.next) return this.follow(page.next, reply);
    if (page.rows === 0) return undefined;

    // Spring and PostgREST send no link, but their replies are known by their form, and so are their parameters.
    if (page.springPage !== undefined && (page.hasMore ?? page.springPage + 1 < (page.pageCount ?? 0)))
      return this.ask(withParameter(reply.url, "page", page.springPage + 1));
    const range = rowRange(reply.headers);
    if (!range) return undefined;
    const start = range.end + 1;
    const isAllAskedFor = page.rows === Number(reply.url.searchParams.get("limit"));
    const mayHaveMore = range.total === undefined ? !isAllAskedFor : start < range.total;
    return mayHaveMore ? { ...this.ask(withParameter(reply.url, "offset", start)), start } : undefined;
  }

  /** Null if there is no such page. */
  private async arrival({ reply, start }: AskedPage, before: ReadPage): Promise<HttpReply | null> {
    const { placeholder } = this.plan;
    const isCounted = placeholder === "page" || placeholder === "offset" || start !== undefined;
    try {
      const arrived = await reply;
      if (isCounted && arrived.bytes.byteLength === 0) return null;
      const given = rowRange(arrived.headers)?.start;
      return start === undefined || given === start || Number.isNaN(given) ? arrived : null;
    } catch (error) {
      const isWhole = this.rows >= (this.total ?? Infinity);
      const isPromised = !isWhole && (before.hasMore || before.next);
      const isEnd = PAST_THE_END.includes(statusOf(error)) && !isPromised;
      // WordPress answers 400, and so may a server that does not know a parameter of our making.
      if (isCounted && (isEnd || (statusOf(error) === 400 && (isWhole || start !== undefined)))) return null;
      throw error;
    }
  }

  private result(last: ReadPage, isFull: boolean): PagingResult {
    const { name, rows, total, sizes, validators } = this;
    Object.assign(validators.at(-1) ?? {}, { rowsInAll: rows, mayBeFull: isFull });
    // Some servers give a token on every page, or count one page where there are no rows.
    const hasUnusedToken = !this.plan.placeholder && !!last.token && total === undefined;
    const lacksPages =
      total === undefined && (last.pageCount ?? 0) > Math.max(sizes.filter(Boolean).length, 1);
    const hasMore = last.hasMore ?? ((last.rows > 0 && hasUnusedToken) || lacksPages);
    return { name, rows, total, hasMore, pages: sizes.length, validators };
  }
}

/** Says that rows are missing, if the replies show it. `rows` is how many are left once repeats are dropped. */
export function shortfall(
  result: PagingResult,
  advice: string,
  rows = result.rows,
): MeasuresError | undefined {
  const { name, total = 0, hasMore, pages } = result;
  if (total <= rows && !hasMore) return undefined;
  const stated = total > rows ? ` (${total} in all)` : "";
  const cause =
    pages === 1
      ? `, but names no next page. ${advice}`
      : ". Rows may have changed meanwhile, so refresh. If it recurs, check that the pages start at the first and have a fixed order.";
  const message = `${name} says it has more than the ${rows} rows it gave${stated}${cause}`;
  return new MeasuresError("BAD_DATA", message, name);
}
