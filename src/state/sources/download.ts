import type { ValueKind } from "../../model/field.js";
import type { Resource } from "../../model/tables.js";
import type { Http } from "../../source/http/client.js";
import { HttpError } from "../../source/http/failures.js";
import {
  PageWalk,
  shortfall,
  type PagingPlan,
  type PagingPosition,
  type PagingResult,
} from "../../source/http/paging.js";
import { hintsInHeaders } from "../../source/http/paging-hints.js";
import { hasEtag, revalidate, type Revalidation, type Validator } from "../../source/http/validators.js";
import { MAX_ROWS, overLimit } from "../../source/limits.js";
import { withQuery } from "../../source/protocol/addresses.js";
import type { Route } from "../../source/protocol/routes.js";
import type { CopyInfo } from "../../worker/endpoint-handlers.js";
import type { SourceHost } from "./source.js";

const REQUEST = { accept: "application/vnd.apache.arrow.stream, application/json;q=0.9, */*;q=0.1" };
/**
 * Raise this when the same replies would give another table than before. An older copy still opens, but neither a 304
 * nor a cursor can confirm it, so it is downloaded again.
 */
const EDITION = 2;
const PAGING_ADVICE =
  'Put {offset}, {page} or {next} in the route\'s url, or give the path to the next link as "next".';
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

interface ReadResource extends PagingResult {
  cursor?: string;
  isBare: boolean;
}

/** An ETag that only the first page has, or that all pages of one path share, stands for the whole resource. */
function fewestValidators([first, ...rest]: Partial<Validator>[]): Validator[] | undefined {
  if (!first || !hasEtag(first)) return undefined;
  const isTwin = ({ url, etag }: Partial<Validator>): boolean =>
    etag === first.etag && url?.split("?")[0] === first.url.split("?")[0];
  if (!rest.some(hasEtag) || rest.every(isTwin)) return [first];
  return rest.every(hasEtag) ? [first, ...rest] : undefined;
}

/** Brings one resource up to date in the engine's staging area, with as little traffic as the server allows. */
export class Download {
  constructor(
    private readonly host: SourceHost,
    private readonly http: Http,
    private readonly plan: DownloadPlan,
    /** Nothing of the resource is on screen yet. */
    private readonly isFirstLoad: boolean,
  ) {}

  async run(held?: CopyInfo): Promise<DownloadResult> {
    const old = held?.edition === EDITION ? held : undefined;
    const changes = old?.cursor === undefined ? null : await this.changesSince(old, old.cursor);
    if (changes) return changes;
    const check = old?.validators && (await revalidate(this.http, old.validators, REQUEST));
    if (old && check?.isUnchanged) return { copy: old, isChanged: false };
    const pages = await this.readPages(undefined, check?.first).catch(
      // The server no longer has the snapshot that the pages came from.
      (error) =>
        error instanceof HttpError && error.status === 410 ? this.readPages() : Promise.reject(error),
    );
    const unpaged = pages.pages === 1 && shortfall(pages, PAGING_ADVICE);
    if (unpaged) throw unpaged;
    const { isChanged, rows, ...facts } = await this.host.engine.request(
      "endpoint.finish",
      this.plan.resource,
    );
    const copy = { reading: this.plan.reading, edition: EDITION, ...facts };
    const missing = shortfall(pages, PAGING_ADVICE, rows);
    // Without a cursor or validators, the next refresh asks for all rows again.
    if (missing) return { copy: { ...copy, faults: [missing.message, ...facts.faults] }, isChanged };
    // A server that keeps a cursor has its ETag stand for more than a page's body.
    if (pages.cursor !== undefined) for (const validator of pages.validators) validator.mayBeFull = false;
    return {
      copy: { ...copy, cursor: pages.cursor, validators: fewestValidators(pages.validators) },
      isChanged,
    };
  }

  /** Null if the whole resource is needed. */
  private async changesSince(old: CopyInfo, since: string): Promise<DownloadResult | null> {
    const pages = await this.readPages(since).catch((error) => {
      if (error instanceof HttpError && CURSOR_REFUSALS.includes(error.status)) return null;
      throw error;
    });
    if (!pages || pages.isBare || pages.hasMore) return null;
    const canMerge = !!old.isMergeable && !old.faults?.length;
    const merged = await this.host.engine.request("endpoint.merge", {
      resource: this.plan.resource,
      canMerge,
    });
    if (!merged) return null;
    const validators = merged.isChanged ? undefined : old.validators;
    return { copy: { ...old, cursor: pages.cursor ?? since, validators }, isChanged: merged.isChanged };
  }

  private async readPages(since?: string, first?: Revalidation["first"]): Promise<ReadResource> {
    const { resource, route, valueKind } = this.plan;
    const wantsPreview = this.isFirstLoad && resource.kind === "instances";
    let head: Pick<ReadResource, "name" | "cursor" | "isBare"> | undefined;
    const read: PagingPlan["read"] = async (reply, { isFirst, expectsMore }) => {
      if (isFirst) head = undefined;
      const name = head?.name ?? reply.name;
      const preview = !isFirst || !wantsPreview ? "never" : expectsMore ? "always" : "if-next";
      const { bytes } = reply;
      const page = await this.host.engine.request(
        "endpoint.page",
        { resource, valueKind, route, name, bytes, isFirst, preview },
        { transfer: [bytes] },
      );
      const total = page.total ?? hintsInHeaders(reply.headers).total ?? 0;
      if (total > MAX_ROWS && since === undefined)
        throw overLimit(name, MAX_ROWS, "rows", 'Serve a shorter period, or use compute="server".');
      head ??= { name, isBare: page.isBare };
      // The earliest cursor is the safe one: a row may change while later pages are read.
      head.cursor ??= page.cursor;
      return page;
    };
    const walk = new PageWalk(this.http, {
      placeholder: (["page", "offset", "next"] as const).find((name) => route.url?.includes(`{${name}}`)),
      firstPage: route.firstPage,
      urlAt: (position) =>
        withQuery(this.plan.urlAt(position), since === undefined ? [] : [[route.since ?? "since", since]]),
      request: REQUEST,
      read,
      onProgress: (rows) => this.host.progress(resource, rows),
    });
    return { ...(await walk.run(first)), ...head! };
  }
}
