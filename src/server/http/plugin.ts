import type { FastifyInstance, FastifyRequest } from "fastify";
import { timingSafeEqual } from "node:crypto";
import { badRequest, MeasuresError } from "../../model/errors.js";
import type { Database } from "../database/database.js";
import { openDatabase } from "../database/open.js";
import { sql } from "../database/sql.js";
import { peer } from "../peer.js";
import { Records } from "../records/records.js";
import { EndpointContext } from "./context.js";
import { addExecutionRoutes } from "./execution-routes.js";
import { Refusal, sendFailure } from "./failures.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import { addResourceRoutes } from "./resource-routes.js";
import { Slices } from "./slices.js";
import { digest } from "./tokens.js";

export interface EndpointOptions {
  /** A DuckDB file or a database URL, which is closed with the server; or a database that stays yours to close. */
  database: string | Database;
  /** Requests must send `Authorization: Bearer <token>`. */
  token?: string;
  /** The host's own check, made after the token's. Anything but true refuses the request. */
  authorize?: (request: FastifyRequest) => boolean | Promise<boolean>;
  /** Origins of the pages that may call from elsewhere, or `*` for any page without cookies. */
  origins?: string[];
  limits?: Partial<Limits>;
}

function checkedLimits(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given) as [keyof Limits, number | undefined][]) {
    if (value === undefined) continue;
    const isValid =
      name === "querySeconds"
        ? value > 0 && value <= 86_400
        : Number.isSafeInteger(value) && value >= (name === "requestsPerMinute" ? 0 : 1);
    if (!(name in limits) || !isValid) throw badRequest(`The limit ${name} cannot be ${value}.`, name);
    limits[name] = value;
  }
  return limits;
}

async function allowOrigins(app: FastifyInstance, origins: string[]): Promise<void> {
  const wrong = origins.find(
    (origin) => origin !== "*" && !(URL.canParse(origin) && new URL(origin).origin === origin),
  );
  if (wrong !== undefined) throw badRequest(`"${wrong}" is not an origin, such as https://mes.example.com.`);
  const any = origins.includes("*");
  await app.register((await peer("@fastify/cors", () => import("@fastify/cors"))).default, {
    origin: any ? "*" : origins,
    credentials: !any,
    exposedHeaders: ["ETag", "Link", "Retry-After"],
    maxAge: 600,
  });
}

async function limitRate(app: FastifyInstance, max: number): Promise<void> {
  const { default: rateLimit } = await peer("@fastify/rate-limit", () => import("@fastify/rate-limit"));
  if (!app.hasDecorator("rateLimit")) await app.register(rateLimit, { global: false });
  const errorResponseBuilder = (): Error =>
    new Refusal(429, "NETWORK", `The limit is ${max} requests a minute.`);
  app.addHook("onRequest", app.rateLimit({ max, timeWindow: 60_000, errorResponseBuilder }));
}

export async function compressReplies(app: FastifyInstance): Promise<void> {
  if (app.hasReplyDecorator("compress")) return;
  await app.register((await peer("@fastify/compress", () => import("@fastify/compress"))).default, {
    encodings: ["br", "gzip"],
    customTypes: /arrow/,
    globalDecompression: false,
    // Higher levels take longer than a plant's network needs for the bytes they save.
    zlibOptions: { level: 3 },
  });
}

/** The endpoint as a Fastify plugin: `app.register(measuresEndpoint, { prefix: "/api", database })`. */
export async function measuresEndpoint(app: FastifyInstance, options: EndpointOptions): Promise<void> {
  const { token, authorize, origins = [] } = options;
  if (token === "") throw badRequest("The token is empty.", "token");
  const limits = checkedLimits(options.limits);
  if (origins.length) await allowOrigins(app, origins);
  await compressReplies(app);
  const database =
    typeof options.database === "string" ? await openDatabase(options.database) : options.database;
  if (database !== options.database) app.addHook("onClose", () => database.close());
  const context = new EndpointContext(new Records(database), limits);

  app.setErrorHandler(sendFailure);
  app.addHook("onRequest", async (_request, reply) => {
    reply.header("cache-control", "private, no-cache").header("x-content-type-options", "nosniff");
  });
  if (limits.requestsPerMinute) await limitRate(app, limits.requestsPerMinute);

  app.get("/health", async (_request, reply) => {
    await context.read(reply, ({ query }) => query(sql`SELECT 1`));
    return { status: "ok" };
  });

  await app.register(async (guarded) => {
    guarded.addHook("onRequest", async (request) => {
      const sent = /^bearer +(.*)$/i.exec(request.headers.authorization ?? "")?.[1] ?? "";
      if (token && !timingSafeEqual(digest(sent), digest(token))) {
        throw new MeasuresError(
          "UNAUTHORIZED",
          "Send the endpoint's token as: Authorization: Bearer <token>",
        );
      }
      if (authorize && (await authorize(request)) !== true)
        throw new Refusal(403, "UNAUTHORIZED", "Access is refused.");
    });
    const slices = new Slices(context);
    slices.addRoute(guarded);
    addResourceRoutes(guarded, context, slices);
    addExecutionRoutes(guarded, context);
  });
}
