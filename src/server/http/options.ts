import type { FastifyRequest } from "fastify";
import { badRequest } from "../../model/errors.js";
import { suggestion } from "../../model/nearest.js";
import { isRecord } from "../../model/plain.js";
import type { Database } from "../database/database.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";

export interface EndpointOptions {
  /** A DuckDB file or a database URL, which is closed with the server; or a database that stays yours to close. */
  database: string | Database;
  /** Requests must send `Authorization: Bearer <token>`. */
  token?: string;
  /** The host's own check, made after the token's and after the host's hooks. Anything but true refuses the request. */
  authorize?: (request: FastifyRequest) => boolean | Promise<boolean>;
  /** Origins of the pages that may call from elsewhere, or `*` for any page without cookies. */
  origins?: string[];
  limits?: Partial<Limits>;
}

export const ENDPOINT_OPTIONS = ["database", "token", "authorize", "origins", "limits"];

/** A misspelt guard would leave the data open, so no unknown name is let through. */
export function refuseUnknown(given: object, known: string[], noun = "option"): void {
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw badRequest(`There is no ${noun} "${unknown}".${suggestion(unknown, known)}`, unknown);
}

export function checkOptions({ database, token, authorize, origins = [] }: EndpointOptions): void {
  if (!database) throw badRequest("Give the option database: a DuckDB file or a database URL.", "database");
  if (token === "") throw badRequest("The token is empty.", "token");
  if (token != null && typeof token !== "string") throw badRequest("The token must be text.", "token");
  if (authorize != null && typeof authorize !== "function")
    throw badRequest("authorize must be a function of the request.", "authorize");
  if (!Array.isArray(origins)) throw badRequest("origins must be a list.", "origins");
  const wrong = origins.find(
    (origin) => origin !== "*" && !(URL.canParse(origin) && new URL(origin).origin === origin),
  );
  if (wrong !== undefined) throw badRequest(`"${wrong}" is not an origin, such as https://mes.example.com.`);
}

export function checkedLimits(given: Partial<Limits> = {}): Limits {
  if (!isRecord(given)) throw badRequest("limits must be an object.", "limits");
  refuseUnknown(given, Object.keys(DEFAULT_LIMITS), "limit");
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given) as [keyof Limits, number | undefined][]) {
    if (value === undefined) continue;
    const isValid =
      name === "querySeconds"
        ? value > 0 && value <= 86_400
        : Number.isSafeInteger(value) && value >= (name === "requestsPerMinute" ? 0 : 1);
    if (!isValid) throw badRequest(`The limit ${name} cannot be ${value}.`, name);
    limits[name] = value;
  }
  return limits;
}
