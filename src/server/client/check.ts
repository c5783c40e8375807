import { dataFaults } from "../../engine/data-faults.js";
import { Plant } from "../../engine/plant.js";
import { toMeasuresError } from "../../model/errors.js";
import { DEFAULT_SETTINGS } from "../../model/settings.js";
import { resourcePath, type Resource } from "../../model/tables.js";
import type { HttpReply } from "../../source/http/client.js";
import { LoopGuard } from "../../source/http/loop-guard.js";
import { nextLink } from "../../source/http/paging-hints.js";
import { withQuery } from "../../source/protocol/addresses.js";
import { arrowPage, isArrow } from "../../source/protocol/arrow-page.js";
import { jsonPage } from "../../source/protocol/json-page.js";
import type { ResourcePage } from "../../source/protocol/page.js";
import { TableReader } from "../../source/protocol/table-reader.js";
import { ARROW_TYPE } from "../http/encode.js";
import type { Remote } from "./remote.js";

export interface CheckOptions {
  /** No further page of a resource is read after this many rows. */
  maxRows: number;
  /** The origin of a page that will call the endpoint from elsewhere. The `Remote` must send it as `Origin`. */
  origin?: string;
}

export interface CheckReport {
  /** What breaks a page or loses rows. */
  problems: string[];
  /** What works, and could work better, with the resources that it concerns. */
  advice: Map<string, string[]>;
  resources: number;
  rows: number;
}

const WORTH_COMPRESSING_BYTES = 100_000;
const TIME_WITHOUT_OFFSET = /"(timestamp|created_at|removed_at)":\s*"\d{4}-\d\d-\d\d[T ][\d:.]+"/;

/** Reads an endpoint as a page would, and tries what a page would only meet later: refreshes and other origins. */
class EndpointCheck {
  readonly report: CheckReport = { problems: [], advice: new Map(), resources: 0, rows: 0 };

  constructor(
    private readonly remote: Remote,
    private readonly options: CheckOptions,
  ) {}

  async run(): Promise<void> {
    const { catalog, reply } = await this.remote.catalog();
    this.checkOrigin(reply);
    await this.attempt(() => this.checkEtag("catalog", reply));
    const plant = new Plant(catalog, DEFAULT_SETTINGS);
    const resources = (kind: Resource["kind"], owners: { id: string }[]): Resource[] =>
      owners.map(({ id }) => ({ kind, id }));
    for (const resource of [
      ...resources("instances", catalog.components),
      ...resources(
        "links",
        catalog.components.filter(({ children }) => children?.length),
      ),
      ...resources("entries", catalog.processes),
      ...resources("values", catalog.datasets),
    ]) {
      await this.attempt(() => this.checkResource(plant, resource));
    }
    const faults = dataFaults({ plant, pause: async () => {} });
    this.report.problems.push(...faults.map(({ message }) => message).filter(Boolean));
  }

  async attempt(step: () => Promise<void>): Promise<void> {
    await step().catch((error) => this.report.problems.push(toMeasuresError(error).message));
  }

  private advise(path: string, advice: string): void {
    this.report.advice.set(advice, [...(this.report.advice.get(advice) ?? []), path]);
  }

  private async checkResource(plant: Plant, resource: Resource): Promise<void> {
    const { remote, report } = this;
    const path = resourcePath(resource);
    const valueKind = resource.kind === "values" ? plant.fields.get(resource.id).kind : undefined;
    const reader = new TableReader({ kind: resource.kind, name: path, zone: plant.calendar.zone, valueKind });
    const first = await remote.request(remote.urlOf(path));
    const firstPage = jsonPage(first.bytes, {}, path);
    const guard = new LoopGuard();
    let { cursor } = firstPage;
    let isWhole = false;
    let reply = first;
    let page = firstPage;
    for (;;) {
      guard.check(page.rows.length ? JSON.stringify(page.rows.sample()) : null, path);
      reader.add(page.rows, page.deleted);
      cursor = page.cursor ?? cursor;
      const next = page.next ?? nextLink(reply.headers);
      isWhole = !next;
      if (isWhole || reader.length >= this.options.maxRows) break;
      const url = withQuery(new URL(next!, reply.url), remote.endpoint.searchParams);
      guard.visit(url, path);
      reply = await remote.request(url);
      page = jsonPage(reply.bytes, {}, path);
    }
    const { table, faults, isMergeable } = reader.finish(!isWhole);
    report.resources++;
    report.rows += table.length;
    report.problems.push(...faults);
    if (isWhole) plant.setTable(resource, table);
    else
      this.advise(
        path,
        "Only the first rows were read, so references to and from them were not checked. Raise --max-rows.",
      );
    if (isWhole && (page.hasMore || firstPage.total! > table.length)) {
      report.problems.push(
        `${path} says that it has more than its ${table.length} rows, but gives no "next" URL.`,
      );
    }
    if (cursor && isWhole && !isMergeable)
      report.problems.push(`${path} gives a cursor, so each row needs an "id" of its own.`);

    this.checkFirstReply(path, first);
    if (cursor) await this.checkCursor(path, cursor, firstPage);
    else await this.checkEtag(path, first);
    await this.checkArrow(path, firstPage);
  }

  private checkFirstReply(path: string, { bytes, headers }: HttpReply): void {
    if (bytes.byteLength > WORTH_COMPRESSING_BYTES && !headers.has("content-encoding")) {
      this.advise(path, "Large replies are not compressed. Turn on gzip or Brotli.");
    }
    if (TIME_WITHOUT_OFFSET.test(new TextDecoder().decode(bytes.slice(0, WORTH_COMPRESSING_BYTES)))) {
      this.advise(
        path,
        'Times state no offset, so each viewer reads them in their own zone. End them with "Z" or an offset.',
      );
    }
  }

  private async checkEtag(path: string, { etag }: HttpReply): Promise<void> {
    if (!etag)
      return this.advise(
        path,
        "There is no ETag or cursor, so each refresh downloads everything. Send an ETag.",
      );
    const again = await this.remote.request(this.remote.urlOf(path), { etag });
    if (!again.unchanged)
      this.advise(path, "A request with If-None-Match got the whole reply. Answer 304 while the ETag holds.");
  }

  private async checkCursor(path: string, cursor: string, whole: ResourcePage): Promise<void> {
    const reply = await this.remote.request(withQuery(this.remote.urlOf(path), [["since", cursor]]));
    const changes = jsonPage(reply.bytes, {}, `${path}?since=`);
    if (!changes.cursor && !changes.next)
      this.report.problems.push(`${path}?since= must give the next "cursor" beside its "items".`);
    else if (whole.rows.length > 1 && changes.rows.length >= whole.rows.length) {
      this.advise(path, "A request with ?since= got every row. Send only what changed after the cursor.");
    }
  }

  private async checkArrow(path: string, json: ResourcePage): Promise<void> {
    const reply = await this.remote.request(this.remote.urlOf(path), {
      accept: `${ARROW_TYPE}, application/json;q=0.9`,
    });
    if (!isArrow(reply.bytes)) return;
    const { rows, next } = arrowPage(reply.bytes, `${path} as Arrow`);
    if (!next && !nextLink(reply.headers) && rows.length < json.rows.length) {
      this.report.problems.push(`${path} has ${rows.length} rows as Arrow and ${json.rows.length} as JSON.`);
    }
  }

  private checkOrigin({ headers, etag }: HttpReply): void {
    const { origin } = this.options;
    if (!origin || origin === this.remote.endpoint.origin) return;
    if (![origin, "*"].includes(headers.get("access-control-allow-origin") ?? "")) {
      this.report.problems.push(
        `Pages on ${origin} may not read the replies. Send Access-Control-Allow-Origin: ${origin}`,
      );
    } else if (etag && !/etag|\*/i.test(headers.get("access-control-expose-headers") ?? "")) {
      this.advise(
        "catalog",
        "Pages on other origins cannot see the ETag. Send Access-Control-Expose-Headers: ETag",
      );
    }
  }
}

export async function checkEndpoint(remote: Remote, options: CheckOptions): Promise<CheckReport> {
  const check = new EndpointCheck(remote, options);
  await check.attempt(() => check.run());
  return check.report;
}
