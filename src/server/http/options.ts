import type { FastifyRequest } from "fastify";
import { badRequest } from "../../model/errors.js";
import { checkOptionNames } from "../../model/option-names.js";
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
  checkOptionNames(given, Object.keys(DEFAULT_LIMITS), "limits");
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
