import type { FastifyInstance } from "fastify";
import { listOf, objectAt, type Json } from "../../model/execution/json.js";
import { MeasuresError } from "../../model/errors.js";
import { isRecord } from "../../model/plain.js";
import type { SliceCount, SliceReply } from "../../model/slice.js";
import type { Resource } from "../../model/tables.js";
import type { Cell, Id } from "../database/database.js";
import { sql, type Sql } from "../database/sql.js";
import { byId, countSlice, IDS_PER_QUERY, selectSlice, type SliceUnits } from "../query/slice.js";
import { columnsOfResource, readRows, type Rows } from "../records/pages.js";
import type { ReadContext } from "../records/records.js";
import { readCommon, withLimitsConfirmed } from "./bodies.js";
import type { EndpointContext } from "./context.js";
import { Recent } from "./recent.js";
import { digest, expired, packToken, unpackToken } from "./tokens.js";

/** With `request`, any server can choose the units again. `fingerprint` shows whether it got the same ones. */
interface SliceToken {
  fingerprint: string;
  request?: Json;
}

const KEPT_UNITS = 5_000_000;
const LEAST_UNITS = 5000;
const KEPT_MS = 60 * 60_000;
/** Proxies refuse longer URLs. */
const LONGEST_TOKEN = 4000;
const MAX_ROWS_PER_QUERY = 1_000_000;

const fingerprintOf = (units: SliceUnits): string =>
  digest(JSON.stringify([...units])).toString("base64url", 0, 16);

/** Chooses slices, and reads resources within them. */
export class Slices {
  private readonly known = new Recent<SliceUnits>(KEPT_UNITS, KEPT_MS);

  constructor(private readonly endpoint: EndpointContext) {}

  addRoute(app: FastifyInstance): void {
    const { endpoint } = this;
    app.post("/slices", { bodyLimit: endpoint.limits.bodyBytes }, (request, reply) => {
      const body = objectAt(request.body, "The body");
      const { scope, settings, limits, serials, countOnly, now = Date.now() } = body;
      return endpoint.read(reply, async (reading) =>
        withLimitsConfirmed(
          body,
          await this.choose(reading, { scope, settings, limits, serials, now }, Boolean(countOnly)),
        ),
      );
    });
  }

  /** The rows of the slice's units from index `start` on. If the page is full first, `rest` is the next index. */
  async read(
    reading: ReadContext,
    token: unknown,
    resource: Resource,
    start: number,
  ): Promise<Rows & { rest?: number }> {
    const { fields, schema } = reading;
    const columns = columnsOfResource(reading, resource);
    const units = await this.unitsOf(reading, token);
    const { kind, id } = resource;
    const field =
      kind === "values" ? fields.get(id) : kind === "entries" ? fields.property(id, "result") : undefined;
    const ids = units.get(field?.component.id ?? id) ?? [];
    const isAmong = (batch: Id[]): Sql => {
      const column = kind === "instances" ? sql`id` : kind === "links" ? sql`parent_id` : sql`unit_id`;
      const test = schema.dialect.isIn(column, batch);
      if (kind !== "values") return test;
      return sql`entry_id IN (SELECT id FROM ${schema.table("entries")} AS e WHERE process_id = ${field!.process!.id} AND ${test})`;
    };

    let rows: Cell[][] = [];
    let end = start;
    for (; end < ids.length && rows.length < this.endpoint.limits.pageRows; end += IDS_PER_QUERY) {
      const found = await readRows(
        reading,
        resource,
        [isAmong(ids.slice(end, end + IDS_PER_QUERY))],
        MAX_ROWS_PER_QUERY + 1,
      );
      if (found.rows.length > MAX_ROWS_PER_QUERY) {
        throw new MeasuresError(
          "DATA_TOO_LARGE_TO_COMPUTE",
          `These units have too many ${kind} of "${id}". Choose fewer.`,
          id,
        );
      }
      rows = rows.concat(found.rows);
    }
    if (kind === "links") {
      const children = new Set(fields.component(id).children?.flatMap((child) => units.get(child) ?? []));
      const childColumn = columns.findIndex(({ stored }) => stored === "child_id");
      rows = rows.filter((row) => children.has(row[childColumn] as Id));
    }
    // Other ids stay in the database's order, which breaks ties between retests as its own computations do.
    if (rows.every(([id]) => typeof id === "number")) rows.sort((a, b) => byId(a[0] as Id, b[0] as Id));
    return { columns, rows, rest: end < ids.length ? end : undefined };
  }

  private async choose(
    reading: ReadContext,
    request: Json,
    countOnly = false,
  ): Promise<SliceReply | SliceCount> {
    const { resultRows, sliceUnits: limit } = this.endpoint.limits;
    const { context, scope } = readCommon(reading, request, resultRows);
    const serials = listOf(request.serials, "serials").map(String);
    const counts = await countSlice(context, scope, limit);
    if (countOnly) return counts;
    const units = await selectSlice(context, scope, serials, counts);
    const fingerprint = fingerprintOf(units);
    this.known.set(
      fingerprint,
      units,
      [...units.values()].reduce((sum, ids) => sum + ids.length, LEAST_UNITS),
    );
    const token = packToken({ fingerprint, request });
    return {
      ...counts,
      fingerprint,
      slice: token.length > LONGEST_TOKEN ? packToken({ fingerprint }) : token,
    };
  }

  private async unitsOf(reading: ReadContext, token: unknown): Promise<SliceUnits> {
    const { fingerprint, request } = unpackToken<SliceToken>(
      token,
      "slice",
      (value) => typeof value.fingerprint === "string",
    );
    if (!this.known.get(fingerprint) && isRecord(request)) await this.choose(reading, request);
    const units = this.known.get(fingerprint);
    if (!units) throw expired("slice");
    return units;
  }
}
