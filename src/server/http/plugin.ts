import type { FastifyInstance } from "fastify";
import { timingSafeEqual } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { MeasuresError } from "../../model/errors.js";
import { checkOptionNames } from "../../model/option-names.js";
import { plainCopy } from "../../model/plain.js";
import { UnusableDatabase, type Database } from "../database/database.js";
import { openDatabase } from "../database/open.js";
import { Records } from "../records/records.js";
import { EndpointContext } from "./context.js";
import { addExecutionRoutes } from "./execution-routes.js";
import { Refusal, sendFailure } from "./failures.js";
import { checkedLimits, checkOptions, ENDPOINT_OPTIONS, type EndpointOptions } from "./options.js";
import { addResourceRoutes } from "./resource-routes.js";
import { allowOrigins, compressReplies, rateGuard, type Guard } from "./shared-plugins.js";
import { Slices } from "./slices.js";
import { digest } from "./tokens.js";

/** What Fastify's `register` takes for itself. */
const REGISTER_OPTIONS = ["prefix", "logLevel", "logSerializers"];
/** Well within the 10 seconds that Fastify gives a plugin. */
const FIRST_LOOK_MS = 5000;

/** A database that is down, slow or still empty may be ready later, and must not keep a host app from starting. */
async function refuseUnusable(app: FastifyInstance, database: Database): Promise<void> {
  // If the database cannot be asked, reading the layout fails too, and says why.
  const asking = database.versionWarning?.().then(
    (warning) => warning && app.log.warn(warning),
    () => {},
  );
  // The routes read the layout for themselves, since an app may still change its views before it listens.
  const looking = new Records(database).layout().then(
    ({ schema }) => schema.assumptions.forEach((assumption) => app.log.warn(assumption)),
    (error) => {
      if (error instanceof UnusableDatabase) throw error;
      app.log.warn({ err: error }, "the database cannot be served yet");
    },
  );
  await Promise.race([Promise.all([asking, looking]), delay(FIRST_LOOK_MS, undefined, { ref: false })]);
}

/** Runs guards after all of a host's hooks, even those that it adds later. Only a route's own hooks come after those. */
function guardLast(app: FastifyInstance, guards: Guard[]): void {
  app.addHook("onRoute", (route) => {
    if (route.method !== "OPTIONS") route.preHandler = [route.preHandler ?? [], guards].flat();
  });
}

function tokenGuard(token: string): Guard {
  return async (request) => {
    const sent = /^bearer +(.*)$/i.exec(request.headers.authorization ?? "")?.[1] ?? "";
    if (timingSafeEqual(digest(sent), digest(token))) return;
    throw new MeasuresError("UNAUTHORIZED", "Send the endpoint's token as: Authorization: Bearer <token>");
  };
}

function addHealthRoute(app: FastifyInstance, context: EndpointContext): void {
  app.get("/health", async (request, reply) => {
    try {
      await context.read(reply, (reading) => context.records.checkHealth(reading));
    } catch (error) {
      if (!(error instanceof MeasuresError) || error.code !== "BAD_DATA") throw error;
      // Anyone may ask, so the names of tables stay in the log.
      request.log.error({ err: error }, "the database cannot be served");
      throw new MeasuresError("BAD_DATA", "The database cannot be served. The server's log has the cause.");
    }
    return { status: "ok" };
  });
}

/** The endpoint as a Fastify plugin: `app.register(measuresEndpoint, { prefix: "/api", database })`. */
export async function measuresEndpoint(app: FastifyInstance, options: EndpointOptions): Promise<void> {
  // A misspelt guard would leave the data open.
  checkOptionNames(options, [...ENDPOINT_OPTIONS, ...REGISTER_OPTIONS], "measuresEndpoint");
  checkOptions(options);
  const { token, authorize, origins = [] } = options;
  const limits = checkedLimits(options.limits);
  if (origins.length) await allowOrigins(app, origins);
  await compressReplies(app);
  const database =
    typeof options.database === "string" ? await openDatabase(options.database) : options.database;
  if (database !== options.database) app.addHook("onClose", () => database.close());
  await refuseUnusable(app, database);
  const context = new EndpointContext(new Records(database), limits);

  app.setErrorHandler(sendFailure);
  app.addHook("onRequest", async (_request, reply) => {
    reply.header("cache-control", "private, no-cache").header("x-content-type-options", "nosniff");
  });
  // A host's limiter may tell clients apart by a session, which its hooks have to set first.
  const hostLimitsRate = app.hasDecorator("createRateLimit");
  const addGuard = (scope: FastifyInstance, guard: Guard): void => {
    if (hostLimitsRate) guardLast(scope, [guard]);
    else scope.addHook("onRequest", guard);
  };
  if (limits.requestsPerMinute) addGuard(app, await rateGuard(app, limits.requestsPerMinute));
  addHealthRoute(app, context);

  await app.register(async (guarded) => {
    if (token) addGuard(guarded, tokenGuard(token));
    guardLast(guarded, [
      async (request) => {
        if (authorize && (await authorize(request)) !== true)
          throw new Refusal(403, "UNAUTHORIZED", "Access is refused.");
      },
      // The copy refuses a body that is nested deeply enough to exhaust the stack.
      async (request) => {
        request.body = plainCopy(request.body);
      },
    ]);
    const slices = new Slices(context);
    slices.addRoute(guarded);
    addResourceRoutes(guarded, context, slices);
    addExecutionRoutes(guarded, context);
  });
}
