import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { Resource, ResourceKind } from "../../model/tables.js";
import type { Id } from "../database/database.js";
import { sql } from "../database/sql.js";
import { readDeleted, readRevision, readRows, type Revision } from "../records/pages.js";
import type { ReadContext } from "../records/records.js";
import type { EndpointContext } from "./context.js";
import { ARROW_TYPE, encodeArrow, encodeJson, type OutgoingPage } from "./encode.js";
import { COMPRESSION } from "./shared-plugins.js";
import type { Slices } from "./slices.js";
import { etagOf, expired, packToken, unpackToken } from "./tokens.js";

type ResourceRequest = FastifyRequest<{ Params: { id: string }; Querystring: Record<string, unknown> }>;

const PATHS: Record<ResourceKind, string> = {
  instances: "/components/:id/instances",
  links: "/components/:id/links",
  entries: "/processes/:id/entries",
  values: "/datasets/:id/values",
};
const FIRST_PAGE_ROWS = 10_000;

/** Where a later page starts. The first page's cursor travels along, so nothing changed meanwhile is missed. */
interface PageStart {
  id: Id;
  cursor?: string;
}

const isPageStart = ({ id, cursor }: Partial<PageStart>): boolean =>
  (typeof id === "string" || Number.isSafeInteger(id)) && ["string", "undefined"].includes(typeof cursor);

/** Sets the ETag, and says whether the client has that version already. */
function isCurrent(request: FastifyRequest, reply: FastifyReply, etag: string): boolean {
  reply.header("etag", etag);
  return request.headers["if-none-match"]?.includes(etag.slice("W/".length)) ?? false;
}

function nextUrl(request: FastifyRequest, after: unknown): string {
  const query = new URL(request.url, "http://localhost").searchParams;
  query.set("after", packToken(after));
  return `?${query}`;
}

/** Null when the client's copy is current. */
async function readPage(
  reading: ReadContext,
  resource: Resource,
  pageRows: number,
  request: ResourceRequest,
  reply: FastifyReply,
): Promise<OutgoingPage | null> {
  const { query } = request;
  const after = query.after === undefined ? undefined : unpackToken(query.after, "after", isPageStart);
  const since =
    query.since === undefined
      ? undefined
      : unpackToken<Revision>(query.since, "since", ({ version }) => Number.isSafeInteger(version));
  let cursor = after?.cursor;
  let deleted: Id[] | undefined;
  if (!after) {
    const revision = await readRevision(reading, resource);
    if (revision && reading.schema.has("deletions", "version")) cursor = packToken(revision);
    if (since) {
      deleted = await readDeleted(reading, resource, since.version, pageRows + 1);
      const follows =
        revision?.generation === since.generation &&
        revision.shape === since.shape &&
        revision.version >= since.version &&
        // Otherwise rows went without a record of their deletion.
        revision.count + deleted.length >= since.count;
      if (!cursor || !follows || deleted.length > pageRows) throw expired("since");
    } else if (
      revision &&
      isCurrent(request, reply, etagOf(JSON.stringify([revision, wantsArrow(request)])))
    ) {
      return null;
    }
  }
  const tests = [
    ...(after ? [sql`id > ${after.id}`] : []),
    ...(since ? [sql`version > ${since.version}`] : []),
  ];
  const size = after ? pageRows : Math.min(pageRows, FIRST_PAGE_ROWS);
  const { columns, rows } = await readRows(reading, resource, tests, size + 1);
  const hasMore = rows.length > size;
  const next = hasMore ? nextUrl(request, { id: rows[size - 1][0], cursor }) : undefined;
  return { columns, rows: rows.slice(0, size), next, cursor, deleted };
}

async function readSlicePage(
  reading: ReadContext,
  resource: Resource,
  slices: Slices,
  request: ResourceRequest,
): Promise<OutgoingPage> {
  const { slice, after, since } = request.query;
  if (since !== undefined) throw expired("since");
  const start =
    after === undefined
      ? 0
      : unpackToken<number>(after, "after", (value) => Number.isInteger(value) && value >= 0);
  const { rest, ...rows } = await slices.read(reading, slice, resource, start);
  return { ...rows, next: rest === undefined ? undefined : nextUrl(request, rest) };
}

const wantsArrow = (request: FastifyRequest): boolean =>
  request.headers.accept?.includes(ARROW_TYPE) ?? false;

function sendPage(request: ResourceRequest, reply: FastifyReply, page: OutgoingPage): FastifyReply {
  const isArrow = wantsArrow(request) && page.rows.length > 0;
  const body = isArrow ? encodeArrow(page) : encodeJson(page);
  if (page.next) reply.header("link", `<${page.next}>; rel="next"`);
  // Without versions the ETag is a hash of the body, so it is sent only when this page is the whole resource.
  const isWhole = !page.next && request.query.after === undefined && request.query.since === undefined;
  if (isWhole && !reply.hasHeader("etag") && isCurrent(request, reply, etagOf(body)))
    return reply.code(304).send();
  return reply.type(isArrow ? ARROW_TYPE : "application/json").send(body);
}

export function addResourceRoutes(app: FastifyInstance, context: EndpointContext, slices: Slices): void {
  app.get("/catalog", async (request, reply) => {
    const body = JSON.stringify(await context.read(reply, async ({ catalog }) => catalog));
    return isCurrent(request, reply, etagOf(body))
      ? reply.code(304).send()
      : reply.type("application/json").send(body);
  });

  for (const [kind, path] of Object.entries(PATHS) as [ResourceKind, string][]) {
    app.get(path, { compress: COMPRESSION }, async (request: ResourceRequest, reply) => {
      reply.header("vary", [reply.getHeader("vary") ?? [], "Accept"].flat().join(", "));
      const resource = { kind, id: request.params.id };
      const page = await context.read(reply, (reading) =>
        request.query.slice !== undefined
          ? readSlicePage(reading, resource, slices, request)
          : readPage(reading, resource, context.limits.pageRows, request, reply),
      );
      return page ? sendPage(request, reply, page) : reply.code(304).send();
    });
  }
}
