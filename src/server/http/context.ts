import type { FastifyReply } from "fastify";
import { MeasuresError } from "../../model/errors.js";
import type { ReadContext, Records } from "../records/records.js";
import { Refusal } from "./failures.js";
import type { Limits } from "./limits.js";

/** What the routes share. */
export class EndpointContext {
  constructor(
    readonly records: Records,
    readonly limits: Limits,
  ) {}

  /** Reads for one request. The database is stopped when the client leaves or the time is up. */
  async read<T>(reply: FastifyReply, work: (reading: ReadContext) => Promise<T>): Promise<T> {
    const { querySeconds } = this.limits;
    const stop = new AbortController();
    const message = `The query took more than ${querySeconds} seconds. Narrow it with a filter.`;
    const timer = setTimeout(
      () => stop.abort(new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message)),
      querySeconds * 1000,
    );
    const leave = (): void => stop.abort(new Refusal(499, "CANCELLED", "The client left."));
    reply.raw.once("close", leave);
    if (reply.raw.destroyed) leave();
    try {
      return await new Promise<T>((resolve, reject) => {
        stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
        this.records.read(work, stop.signal).then(resolve, reject);
      });
    } finally {
      clearTimeout(timer);
      reply.raw.off("close", leave);
    }
  }
}
