import { badRequest, cancelled, MeasuresError, toMeasuresError } from "../../model/errors.js";
import { readBody } from "./body.js";
import {
  HttpError,
  isSameOrigin,
  nameOf,
  refusal,
  refuseWebPage,
  Unreachable,
  unreachable,
} from "./failures.js";
import { sleep, JobSlots, unlessAborted } from "./waiting.js";

/** Gives the headers of one request. `refused` is true when the last ones got a 401. */
export type GetHeaders = (request: {
  url: string;
  refused: boolean;
}) => HeadersInit | undefined | Promise<HeadersInit | undefined>;

export interface HttpSettings {
  headers?: Record<string, string>;
  getHeaders?: GetHeaders;
  credentials?: RequestCredentials;
  fetch?: typeof fetch;
  /** Seconds without a byte after which a request counts as failed. */
  timeout: number;
  retries: number;
  /** Requests under way at one time. */
  parallel: number;
}

export interface HttpRequest {
  accept?: string;
  /** The ETag of the copy at hand. The reply is `unchanged` if that still holds. */
  etag?: string;
  /** Sent by POST. It is retried like a GET, so it must change nothing. */
  json?: unknown;
  /** The server computes before it answers, and has a time limit of its own. */
  isSlow?: boolean;
  /** Asks for the headers alone. */
  isHead?: boolean;
  /** Fewer retries than the settings allow, for a request that may well fail. */
  retries?: number;
  signal?: AbortSignal;
  onBytes?: (bytes: number) => void;
}

/** One try at a request. */
interface HttpAttempt extends HttpRequest {
  /** The try before it got a 401. */
  refused: boolean;
  /** No CORS preflight is expected, so a header of ours needs no leave from the server. */
  isLocal: boolean;
}

/** A whole, successful reply. */
export interface HttpReply {
  /** After redirects. */
  url: URL;
  /** The URL as messages name it. */
  name: string;
  unchanged: boolean;
  bytes: ArrayBuffer;
  headers: Headers;
  etag?: string;
}

const SLOW_TIMEOUT_SECONDS = 300;
const FIRST_BACKOFF_MS = 250;
const LONGEST_BACKOFF_MS = 10_000;
/** A server that asks for a longer pause is reported, not waited for. */
const LONGEST_RETRY_AFTER_MS = 60_000;

/** Resolves a URL against `base`, or else against the page. `label` names where it came from. */
export function resolveUrl(url: string | URL, label: string, base?: URL): URL {
  try {
    return new URL(url, base ?? globalThis.document?.baseURI);
  } catch {
    throw badRequest(`${label} is not a valid URL.`, label);
  }
}

/**
 * The browser's own cache knows nothing of users and would guess at freshness, so it is not used. But `no-store` makes
 * the browser send `Cache-Control: no-cache`, to which Express never answers 304. So a conditional request says
 * `max-age=0`. Another origin may not allow that header from us; in the mode `no-cache` the browser adds it itself,
 * after the preflight, and still asks the server every time.
 */
function bypassBrowserCache(headers: Headers, { etag, isLocal }: HttpAttempt): RequestCache {
  if (!etag || headers.has("cache-control")) return "no-store";
  if (!isLocal) return "no-cache";
  headers.set("cache-control", "max-age=0");
  return "no-store";
}

/** Makes one source's requests: authorised, limited in number, timed out and retried. */
export class Http {
  private readonly slots = new JobSlots();

  /**
   * Only the origin of `home` gets headers, cookies and the host's `fetch`. `settings` is read for each
   * request. Everything stops when `closed` aborts.
   */
  constructor(
    readonly home: URL,
    private readonly settings: () => HttpSettings,
    private readonly closed: AbortSignal,
  ) {}

  /** Rejects with a `MeasuresError` that says what to do; an `HttpError` also has the status. */
  async request(target: string | URL, request: HttpRequest = {}): Promise<HttpReply> {
    const url = resolveUrl(target, "The address");
    const { retries: allowed, parallel, getHeaders } = this.settings();
    const retries = Math.min(allowed, request.retries ?? allowed);
    const stop = new AbortController();
    const { signal } = stop;
    for (const outer of [this.closed, request.signal]) {
      if (outer?.aborted) stop.abort();
      outer?.addEventListener("abort", () => stop.abort(), { signal });
    }
    let { etag } = request;
    let isLocal = isSameOrigin(url);
    let failures = 0;
    let refused = false;
    let hasRenewedHeaders = false;
    try {
      for (;;) {
        try {
          return await this.slots.run(parallel, () =>
            this.attempt(url, { ...request, etag, refused, isLocal }, signal),
          );
        } catch (error) {
          if (!(error instanceof HttpError)) throw error;
          refused = error.status === 401 && !!getHeaders && !hasRenewedHeaders;
          hasRenewedHeaders ||= refused;
          if (refused) continue;
          // A redirect or the host's own fetch may have led to another origin.
          if (etag && isLocal && error instanceof Unreachable) {
            isLocal = false;
            continue;
          }
          // A server may expose its ETag to other origins and still not allow If-None-Match.
          if (etag && error.status === 0 && !isSameOrigin(url)) etag = undefined;
          const { isTransient, retryAfter = 0 } = error;
          if (!isTransient || failures >= retries || retryAfter > LONGEST_RETRY_AFTER_MS) throw error;
          // Jitter keeps many clients from all trying again at the same moment.
          const backoff = Math.min(FIRST_BACKOFF_MS * 2 ** failures, LONGEST_BACKOFF_MS);
          failures++;
          await sleep(retryAfter + backoff * (0.75 + Math.random() / 2), signal);
        }
      }
    } finally {
      stop.abort();
    }
  }

  private async ownHeaders(url: URL, refused: boolean): Promise<Headers> {
    const { headers, getHeaders } = this.settings();
    let given: HeadersInit | undefined;
    try {
      given = await getHeaders?.({ url: url.href, refused });
    } catch (error) {
      throw new MeasuresError(
        "NETWORK",
        `getHeaders failed: ${toMeasuresError(error).message}`,
        "getHeaders",
      );
    }
    try {
      const all = new Headers(headers);
      new Headers(given).forEach((value, name) => all.set(name, value));
      return all;
    } catch {
      // The browser's own message would quote the value, which may be a secret.
      throw badRequest("headers or getHeaders gave a name or value that HTTP does not allow.", "headers");
    }
  }

  private async attempt(url: URL, request: HttpAttempt, stop: AbortSignal): Promise<HttpReply> {
    if (stop.aborted) throw cancelled();
    const settings = this.settings();
    const name = nameOf(url);
    const isHome = url.origin === this.home.origin;
    const attempt = new AbortController();
    const { signal } = attempt;
    const abort = (): void => attempt.abort();
    stop.addEventListener("abort", abort);
    let timer = setTimeout(
      abort,
      Math.max(settings.timeout, request.isSlow ? SLOW_TIMEOUT_SECONDS : 0) * 1000,
    );
    let response: Response | undefined;
    let refusesRedirects = false;
    try {
      const headers = isHome
        ? await unlessAborted(this.ownHeaders(url, request.refused), signal)
        : new Headers();
      // On a redirect to another origin a browser drops Authorization, but passes on any other header.
      headers.forEach(
        (_, header) => (refusesRedirects ||= !/^(authorization|accept(-language)?)$/.test(header)),
      );
      const { accept, etag, json } = request;
      if (accept && !headers.has("accept")) headers.set("accept", accept);
      if (etag) headers.set("if-none-match", etag);
      if (json !== undefined) headers.set("content-type", "application/json");
      const cache = bypassBrowserCache(headers, request);
      const init: RequestInit = {
        ...(request.isHead && { method: "HEAD" }),
        ...(json !== undefined && { method: "POST", body: JSON.stringify(json) }),
        ...(!refusesRedirects ? {} : isSameOrigin(url) ? { mode: "same-origin" } : { redirect: "error" }),
        headers: Object.fromEntries(headers),
        credentials: isHome ? settings.credentials : "omit",
        cache,
        signal,
      };
      const send = (isHome && settings.fetch) || fetch;
      response = await unlessAborted(send(url.href, init), signal);
      const unchanged = response.status === 304 && !!etag;
      const bytes = await readBody(response, name, signal, (size) => {
        clearTimeout(timer);
        timer = setTimeout(abort, settings.timeout * 1000);
        request.onBytes?.(size);
      });
      if (!response.ok && !unchanged) throw refusal(url, response, bytes);
      refuseWebPage(url, response, bytes);
      return {
        url: response.redirected ? new URL(response.url) : url,
        name,
        unchanged,
        bytes,
        headers: response.headers,
        etag: response.headers.get("etag") ?? (unchanged ? etag : undefined),
      };
    } catch (error) {
      if (stop.aborted) throw cancelled();
      if (error instanceof MeasuresError && !signal.aborted) {
        abort();
        throw error;
      }
      if (response?.status && response.status >= 400) throw refusal(url, response, new ArrayBuffer(0));
      if (!signal.aborted && !response) throw unreachable(url, refusesRedirects);
      const message = signal.aborted
        ? `${name} timed out: nothing came for ${settings.timeout} s. Try again, or raise request-timeout.`
        : `${name} was cut off before its end. Try again; if it recurs, check the limits of the server and its proxies.`;
      throw new HttpError("NETWORK", message, name);
    } finally {
      clearTimeout(timer);
      stop.removeEventListener("abort", abort);
    }
  }
}
