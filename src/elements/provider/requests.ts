import { badRequest } from "../../model/errors.js";
import { oneOf } from "../../model/nearest.js";
import { readObject } from "../../model/plain.js";
import { Http, type GetHeaders, type HttpSettings } from "../../source/http/client.js";
import type { SourceHost } from "../../state/sources/source.js";

/** The provider's attributes that say how and how often requests are made, to an endpoint or for a flat table. */
export interface RequestAttributes {
  endpoint?: string;
  headers?: string | Record<string, string> | Headers;
  credentials?: RequestCredentials;
  getHeaders?: GetHeaders;
  fetch?: typeof fetch;
  requestTimeout?: string | number;
  maxRetries?: string | number;
  maxRequests?: string | number;
  refreshInterval?: string | number;
  cacheScope?: string;
}

/** Timers overflow a little above this many seconds, and then fire at once. */
const LONGEST_WAIT = 2_000_000;

function readNumber(input: unknown, attribute: string, least: number, greatest: number): number | undefined {
  if (input == null || input === "") return undefined;
  const number = Number(input);
  if (number >= least && number <= greatest) return number;
  const message = `"${input}" is not a valid ${attribute}. Write a number from ${least} to ${greatest}.`;
  throw badRequest(message, attribute);
}

function readHeaders(input: RequestAttributes["headers"]): Record<string, string> | undefined {
  try {
    return input instanceof Headers ? Object.fromEntries(input) : readObject(input, "headers");
  } catch {
    // The parser's message would quote the text, which may hold a secret.
    throw badRequest('headers must be a JSON object, such as {"Authorization": "Bearer …"}.', "headers");
  }
}

function readHttpSettings(attributes: RequestAttributes): HttpSettings {
  return {
    headers: readHeaders(attributes.headers),
    getHeaders: attributes.getHeaders,
    credentials: oneOf<RequestCredentials>(
      attributes.credentials || "same-origin",
      ["same-origin", "include", "omit"],
      "credentials",
    ),
    fetch: attributes.fetch,
    timeout: readNumber(attributes.requestTimeout, "request-timeout", 0.01, LONGEST_WAIT) ?? 30,
    retries: readNumber(attributes.maxRetries, "max-retries", 0, 20) ?? 3,
    parallel: readNumber(attributes.maxRequests, "max-requests", 1, 100) ?? 6,
  };
}

/** The client for a source at `url`. It reads the attributes anew for each request. */
export function createHttp(attributes: RequestAttributes, url: URL, host: SourceHost): Http {
  return new Http(url, () => readHttpSettings(attributes), host.signal);
}

/** The attributes that decide whose data a request gives, for a source's identity. Throws on a wrong one. */
export function requestIdentity(attributes: RequestAttributes): unknown[] {
  const { headers, credentials, getHeaders, fetch } = readHttpSettings(attributes);
  const { endpoint, cacheScope } = attributes;
  // Frameworks pass a new function on every render, so only its presence counts.
  return [endpoint, JSON.stringify(headers), credentials, !getHeaders, !fetch, cacheScope || ""];
}

/** In seconds, or 0 for never. Throws on a wrong attribute. */
export function readRefreshInterval({ refreshInterval }: RequestAttributes): number {
  return readNumber(refreshInterval, "refresh-interval", 0, LONGEST_WAIT) ?? 0;
}

/** A URL without its credentials, parameters and query. A `data:` URL would be the data itself. */
export function addressOf({ protocol, origin, pathname }: URL): string {
  return /^https?:/.test(protocol) ? origin + pathname.replace(/;[^/]*/g, "") : protocol;
}
