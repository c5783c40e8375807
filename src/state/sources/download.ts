import { MeasuresError } from "../../model/errors.js";
import type { ValueKind } from "../../model/field.js";
import type { Resource } from "../../model/tables.js";
import { resolveUrl, type Http, type HttpReply } from "../../source/http/client.js";
import { HttpError } from "../../source/http/failures.js";
import { LoopGuard, nextLink } from "../../source/http/paging.js";
import { MAX_ROWS, overLimit } from "../../source/limits.js";
import { START, withQuery, type PagingPosition } from "../../source/protocol/addresses.js";
import type { Route } from "../../source/protocol/routes.js";
import type { CopyInfo, Validator } from "../../worker/endpoint-handlers.js";
import type { PageSummary } from "../../worker/staging.js";
import type { SourceHost } from "./source.js";

const ACCEPT = "application/vnd.apache.arrow.stream, application/json;q=0.9, */*;q=0.1";
/** How servers say that a cursor is no longer known. */
const CURSOR_REFUSALS = [400, 404, 409, 410, 422];

/** How to fetch and read one resource. */
export interface DownloadPlan {
  resource: Resource;
  route: Route;
  valueKind?: ValueKind;
  reading: CopyInfo["reading"];
  urlAt(position: PagingPosition): URL;
}

interface DownloadResult {
  copy: CopyInfo;
  /** A table is staged that differs from the engine's. */
  isChanged: boolean;
}

interface PagingResult {
  cursor?: string;
  validators?: Validator[];
  isBare: boolean;
}

/** An ETag that only the first page has, or that all pages of one path share, stands for the whole resource. */
function fewestValidators([first, ...rest]: Partial<Validator>[]): Validator[] | undefined {
  const hasEtag = (validator: Partial<Validator>): validator is Validator => !!validator.etag;
  if (!hasEtag(first)) return undefined;
  const isTwin = ({ url, etag }: Partial<Validator>): boolean =>
    etag === first.etag && url?.split("?")[0] === first.url.split("?")[0];
  if (!rest.some(hasEtag) || rest.every(isTwin)) return [first];
  return rest.every(hasEtag) ? [first, ...rest] : undefined;
}

/** A full last page keeps its ETag when a page is added after it, so a new next link counts as a change. */
const isSame = (reply: HttpReply, { isLast }: Validator): boolean =>
  reply.unchanged && !(isLast && nextLink(reply.headers));

/** Brings one resource up to date in the engine's staging area, with as little traffic as the server allows. */
export class Download {
  constructor(
    private readonly host: SourceHost,
    private readonly http: Http,
    private readonly plan: DownloadPlan,
    /** Nothing of the resource is on screen yet. */
    private readonly isFirstLoad: boolean,
  ) {}

  async run(old?: CopyInfo): Promise<DownloadResult> {
    const changes = old?.cursor === undefined ? null : await this.changesSince(old, old.cursor);
    if (changes) return changes;
    let first: HttpReply | undefined;
    if (old?.validators) {
      const [head, ...rest] = old.validators;
      first = await this.get(head.url, { etag: head.etag });
      if (isSame(first, head) && (await this.areUnchanged(rest))) return { copy: old, isChanged: false };
    }
    const { cursor, validators } = await this.readPages(
      undefined,
      first?.unchanged ? undefined : first,
    ).catch(
      // The server no longer has the snapshot that the pages came from.
      (error) =>
        error instanceof HttpError && error.status === 410 ? this.readPages() : Promise.reject(error),
    );
    const { isChanged, ...facts } = await this.host.engine.request("endpoint.finish", this.plan.resource);
    return { copy: { reading: this.plan.reading, cursor, validators, ...facts }, isChanged };
  }

  private get(url: URL | string, options: { etag?: string; signal?: AbortSignal }): Promise<HttpReply> {
    return this.http.request(url, { accept: ACCEPT, ...options });
  }

  private async areUnchanged(validators: Validator[]): Promise<boolean> {
    for (const validator of validators) {
      const reply = await this.get(validator.url, validator).catch(() => null);
      if (!reply || !isSame(reply, validator)) return false;
    }
    return true;
  }

  /** Null if the whole resource is needed. */
  private async changesSince(old: CopyInfo, since: string): Promise<DownloadResult | null> {
    const pages = await this.readPages(since).catch((error) => {
      if (error instanceof HttpError && CURSOR_REFUSALS.includes(error.status)) return null;
      throw error;
    });
    if (!pages || pages.isBare) return null;
    const canMerge = !!old.isMergeable && !old.faults?.length;
    const merged = await this.host.engine.request("endpoint.merge", {
      resource: this.plan.resource,
      canMerge,
    });
    if (!merged) return null;
    const validators = merged.isChanged ? undefined : old.validators;
    return { copy: { ...old, cursor: pages.cursor ?? since, validators }, isChanged: merged.isChanged };
  }

  private async readPages(since?: string, first?: HttpReply): Promise<PagingResult> {
    const { resource, route, valueKind } = this.plan;
    const urlAt = (position: PagingPosition): URL =>
      withQuery(this.plan.urlAt(position), since === undefined ? [] : [[route.since ?? "since", since]]);
    const isCounted = /\{(offset|page)\}/.test(route.url ?? "");
    const hasToken = route.url?.includes("{next}");
    const guard = new LoopGuard();
    const stop = new AbortController();
    const validators: Partial<Validator>[] = [];
    const ask = (url: URL, name: string, known?: HttpReply): { url: URL; reply: Promise<HttpReply> } => {
      guard.visit(url, name);
      const reply = known ? Promise.resolve(known) : this.get(url, { signal: stop.signal });
      // If the page before it fails, nobody awaits this one.
      reply.catch(() => {});
      return { url, reply };
    };

    let head: (PageSummary & { name: string }) | undefined;
    let cursor: string | undefined;
    try {
      let position = START;
      let asked = ask(urlAt(START), "", first);
      for (;;) {
        const reply = await asked.reply;
        const name = head?.name ?? reply.name;
        const follow = (link: string): URL => resolveUrl(link, `The next link of ${name}`, reply.url);

        // A link in a header lets the next page travel while this one is parsed.
        const link = isCounted || hasToken ? undefined : nextLink(reply.headers);
        let ahead = link ? ask(follow(link), name) : undefined;
        const wantsPreview = !head && this.isFirstLoad && resource.kind === "instances";
        const preview = !wantsPreview ? "never" : link || isCounted ? "always" : "if-next";
        const { bytes } = reply;
        const page = await this.host.engine.request(
          "endpoint.page",
          { resource, valueKind, route, name, bytes, isFirst: !head, preview },
          { transfer: [bytes] },
        );
        guard.check(page.fingerprint, name);
        head ??= { ...page, name };
        // The earliest cursor is the safe one: a row may change while later pages are read.
        cursor ??= page.cursor;
        position = { pages: position.pages + 1, offset: position.offset + page.rows, token: page.next };
        const total = page.total ?? Number(reply.headers.get("x-total-count"));
        if (total > MAX_ROWS && total < Infinity && since === undefined)
          throw overLimit(name, MAX_ROWS, "rows", 'Serve a shorter period, or use compute="server".');
        // A short page is no sign of the end, since servers cap the size that was asked for.
        if (isCounted ? page.rows > 0 : hasToken && page.next) ahead = ask(urlAt(position), name);
        else if (page.next && !isCounted) ahead ??= ask(follow(page.next), name);
        validators.push({ url: asked.url.href, etag: reply.etag, isLast: !ahead });
        if (!ahead) {
          if (position.pages === 1 && since === undefined && total > page.rows)
            throw unpaged(name, page.rows);
          return { cursor, validators: fewestValidators(validators), isBare: head.isBare };
        }
        this.host.progress(resource, position.offset);
        asked = ahead;
      }
    } finally {
      stop.abort();
    }
  }
}

function unpaged(name: string, rows: number): MeasuresError {
  const advice =
    'Put {offset}, {page} or {next} in the route\'s url, or give the path to the next link as "next".';
  return new MeasuresError(
    "BAD_DATA",
    `${name} says it has more than the ${rows} rows it gave, but names no next page. ${advice}`,
    name,
  );
}
