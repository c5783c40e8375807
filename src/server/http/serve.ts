import type { FastifyInstance, FastifyServerOptions } from "fastify";
import type { AddressInfo } from "node:net";
import { badRequest } from "../../model/errors.js";
import { checkOptionNames } from "../../model/option-names.js";
import { peer } from "../peer.js";
import { ENDPOINT_OPTIONS, type EndpointOptions } from "./options.js";
import { measuresEndpoint } from "./plugin.js";
import { compressReplies } from "./shared-plugins.js";

export interface ServeOptions extends EndpointOptions {
  /** Default 127.0.0.1. */
  host?: string;
  /** Default 8000; 0 takes a free one. */
  port?: number;
  /** Lets the server listen beyond loopback with neither `token` nor `authorize`. */
  allowAnonymous?: boolean;
  /** Addresses of proxies whose `X-Forwarded-For` names the client, for the rate limit and the log. */
  trustProxy?: string;
  logger?: FastifyServerOptions["logger"];
  /** Adds routes beside the endpoint. */
  extend?: (app: FastifyInstance) => Promise<void>;
}

export interface RunningServer {
  /** The endpoint is at `/api` under it. */
  url: string;
  /** Lets requests in flight finish, then closes the database. */
  close(): Promise<void>;
}

const SERVE_OPTIONS = ["host", "port", "allowAnonymous", "trustProxy", "logger", "extend"];
const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|::1)$/;
/** A dataset's id may be a long column heading. */
const MAX_ID_LENGTH = 2000;
const RECEIVE_TIMEOUT_MS = 30_000;
const SHUTDOWN_GRACE_MS = 10_000;
const IDLE_SWEEP_MS = 50;

async function shutDown(app: FastifyInstance): Promise<void> {
  // A kept-alive connection that was busy when closing began would otherwise hold the server open.
  const sweep = setInterval(() => app.server.closeIdleConnections(), IDLE_SWEEP_MS);
  const deadline = setTimeout(() => app.server.closeAllConnections(), SHUTDOWN_GRACE_MS);
  try {
    await app.close();
  } finally {
    clearInterval(sweep);
    clearTimeout(deadline);
  }
}

export async function serve(options: ServeOptions): Promise<RunningServer> {
  checkOptionNames(options, [...ENDPOINT_OPTIONS, ...SERVE_OPTIONS], "serve");
  const {
    host = "127.0.0.1",
    port = 8000,
    allowAnonymous,
    trustProxy,
    logger,
    extend,
    ...endpoint
  } = options;
  if (!LOOPBACK.test(host) && !endpoint.token && !endpoint.authorize && !allowAnonymous) {
    throw badRequest(
      `On ${host} anyone could read the data. Set MEASURES_TOKEN, or pass --allow-anonymous.`,
      "host",
    );
  }
  const { default: fastify } = await peer("fastify", () => import("fastify"));
  const app = fastify({
    logger,
    trustProxy,
    requestTimeout: RECEIVE_TIMEOUT_MS,
    routerOptions: { maxParamLength: MAX_ID_LENGTH },
  });
  app.setNotFoundHandler((request, reply) =>
    reply
      .code(404)
      .send({ code: "NOT_FOUND", message: `There is no ${request.method} ${request.url.split("?")[0]}.` }),
  );
  try {
    await compressReplies(app);
    await app.register(measuresEndpoint, { ...endpoint, prefix: "/api" });
    await extend?.(app);
    await app.listen({ host, port });
  } catch (error) {
    await app.close().catch(() => {});
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    throw badRequest(`Port ${port} is in use. Choose another with --port or PORT.`, "port");
  }
  const bound = (app.server.address() as AddressInfo).port;
  return { url: `http://${host.includes(":") ? `[${host}]` : host}:${bound}`, close: () => shutDown(app) };
}
