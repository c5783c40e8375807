// CORS, compression and the rate limit, each from a plugin that the host app may have registered already.
import type { FastifyCompressRouteOptions } from "@fastify/compress";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { peer } from "../peer.js";
import { Refusal } from "./failures.js";

export type Guard = (request: FastifyRequest, reply: FastifyReply) => Promise<void>;

/** Routes that send Arrow state these themselves, because a host's own settings would not compress it. */
export const COMPRESSION = {
  encodings: ["br", "gzip"],
  customTypes: /arrow/,
  // Higher levels take longer than a plant's network needs for the bytes they save.
  zlibOptions: { level: 3 },
} satisfies FastifyCompressRouteOptions["compress"];

export async function compressReplies(app: FastifyInstance): Promise<void> {
  if (app.hasReplyDecorator("compress")) return;
  const { default: compress } = await peer("@fastify/compress", () => import("@fastify/compress"));
  await app.register(compress, { ...COMPRESSION, globalDecompression: false });
}

export async function allowOrigins(app: FastifyInstance, origins: string[]): Promise<void> {
  const any = origins.includes("*");
  const cors = {
    origin: any ? "*" : origins,
    credentials: !any,
    methods: "GET,HEAD,POST",
    allowedHeaders: null,
    exposedHeaders: ["ETag", "Link", "Retry-After"],
    maxAge: 600,
  };
  const hostHasCors = app.hasPlugin("@fastify/cors");
  // A route's own settings overrule those of a host's plugin, whether that is registered before or after.
  app.addHook("onRoute", function (route) {
    route.config = { ...route.config, cors } as typeof route.config;
    // The host's route for preflights has the host's settings, so each path gets one of its own.
    if (hostHasCors && (route.method === "GET" || route.method === "POST"))
      this.options(route.routePath, (_request, reply) => reply.code(204).send());
  });
  if (!hostHasCors) await app.register((await peer("@fastify/cors", () => import("@fastify/cors"))).default);
}

/** The plugin's ready-made hook would switch a host's own limit off, as it lets only one count a request. */
export async function rateGuard(app: FastifyInstance, max: number): Promise<Guard> {
  if (!app.hasDecorator("createRateLimit")) {
    const { default: rateLimit } = await peer("@fastify/rate-limit", () => import("@fastify/rate-limit"));
    await app.register(rateLimit, { global: false });
  }
  const count = app.createRateLimit({ max, timeWindow: 60_000 });
  return async (request, reply) => {
    const state = await count(request);
    if (state.isAllowed) return;
    if (state.isExceeded || !reply.hasHeader("x-ratelimit-limit")) {
      reply.header("x-ratelimit-limit", max);
      reply.header("x-ratelimit-remaining", state.remaining);
      reply.header("x-ratelimit-reset", state.ttlInSeconds);
    }
    if (!state.isExceeded) return;
    reply.header("retry-after", state.ttlInSeconds);
    throw new Refusal(429, "NETWORK", `The limit is ${max} requests a minute.`);
  };
}
