import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import { MeasuresError, type ErrorCode } from "../../model/errors.js";

const STATUSES: Partial<Record<ErrorCode, number>> = {
  BAD_REQUEST: 400,
  UNAUTHORIZED: 401,
  NOT_FOUND: 404,
  DATA_TOO_LARGE_TO_COMPUTE: 422,
  DATA_TOO_LARGE_TO_DISPLAY: 422,
};

/** A failure whose status does not follow from its code. */
export class Refusal extends MeasuresError {
  constructor(
    readonly status: number,
    code: ErrorCode,
    message: string,
    part?: string,
  ) {
    super(code, message, part);
  }
}

/** What databases and sockets say when the trouble is the connection, and a later try may work. */
const UNREACHABLE = /^(E[A-Z_]+|08...|57P0.|53300)$/;
const DISCONNECTED =
  /connection (terminated|error)|not queryable|timeout exceeded|socket hang up|<title>50[234] /i;

function explain(error: FastifyError): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof MeasuresError) {
    return new Refusal(STATUSES[error.code] ?? 500, error.code, error.message, error.part);
  }
  const status = error.statusCode ?? 500;
  if (status === 429) return new Refusal(status, "NETWORK", error.message);
  if (status < 500)
    return new Refusal(status, [401, 403].includes(status) ? "UNAUTHORIZED" : "BAD_REQUEST", error.message);
  // A database's own words name tables and hosts, so they go to the log alone.
  return UNREACHABLE.test(String(error.code)) || DISCONNECTED.test(error.message)
    ? new Refusal(503, "NETWORK", "The database cannot be reached.")
    : new Refusal(500, "UNKNOWN_ERROR", "The server failed. Its log has the cause.");
}

export function sendFailure(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const { status, code, message, part } = explain(error);
  if (status >= 500) request.log.error({ err: error }, "request failed");
  if (status === 503) reply.header("retry-after", 1);
  if (status === 401) reply.header("www-authenticate", "Bearer");
  reply.removeHeader("etag").removeHeader("link").header("cache-control", "no-store");
  return reply.code(status).type("application/json").send({ code, message, part });
}
