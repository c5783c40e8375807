import { property } from "lit/decorators.js";
import { badRequest } from "../../model/errors.js";
import { oneOf } from "../../model/nearest.js";
import { readObject } from "../../model/plain.js";
import { Http, resolveUrl, type GetHeaders, type HttpSettings } from "../../source/http/client.js";
import { readRoutes, type RoutesInput } from "../../source/protocol/routes.js";
import { EndpointSource, type EndpointOptions } from "../../state/sources/endpoint-source.js";
import { ServerSource } from "../../state/sources/server-source.js";
import type { SourceHost, SourceSpec } from "../../state/sources/source.js";
import { ZonelessElement } from "../../ui/zoneless-element.js";

/** Timers overflow a little above this many seconds, and then fire at once. */
const LONGEST_WAIT = 2_000_000;

function readNumber(input: unknown, attribute: string, least: number, greatest: number): number | undefined {
  if (input == null || input === "") return undefined;
  const number = Number(input);
  if (number >= least && number <= greatest) return number;
  const message = `"${input}" is not a valid ${attribute}. Write a number from ${least} to ${greatest}.`;
  throw badRequest(message, attribute);
}

function readHeaders(input: EndpointAttributes["headers"]): Record<string, string> | undefined {
  try {
    return input instanceof Headers ? Object.fromEntries(input) : readObject(input, "headers");
  } catch {
    // The parser's message would quote the text, which may hold a secret.
    throw badRequest('headers must be a JSON object, such as {"Authorization": "Bearer …"}.', "headers");
  }
}

/** The provider's attributes that say where an endpoint is and how to talk to it. */
export class EndpointAttributes extends ZonelessElement {
  /** The base URL of the protocol. */
  @property() endpoint?: string;

  /** Points the protocol's routes at an existing API, such as `{"instances": "units?type={id}&skip={offset}"}`. */
  @property() routes?: string | RoutesInput;

  /** The catalog as a JSON object, for an API that serves none. */
  @property() catalog?: string | object;

  /** Headers for every request to the source's origin, as a JSON object. A change loads the data afresh. */
  @property() headers?: string | Record<string, string> | Headers;

  /** Whether requests carry cookies: `same-origin` (the default), `include` or `omit`. */
  @property() credentials?: RequestCredentials;

  /** Gives the headers of each request, or a promise of them. After a 401 it is asked once more, with `refused` set. */
  @property({ attribute: false }) getHeaders?: GetHeaders;

  /** The host's own `fetch`, for requests to the source's origin. */
  @property({ attribute: false }) fetch?: typeof fetch;

  /** Seconds without a byte after which a request has failed. The default is 30. */
  @property({ attribute: "request-timeout" }) requestTimeout?: string | number;

  /** How often a request is repeated after a network failure or a busy server. The default is 3. */
  @property({ attribute: "max-retries" }) maxRetries?: string | number;

  /** How many requests may be under way at one time. The default is 6. */
  @property({ attribute: "max-requests" }) maxRequests?: string | number;

  /** Seconds between refreshes. They pause while the tab is hidden. */
  @property({ attribute: "refresh-interval" }) refreshInterval?: string | number;

  /** Whose cache this is, such as a user id. With it, cached data is shown at once and while offline. */
  @property({ attribute: "cache-scope" }) cacheScope?: string;

  /** Keeps all data out of the browser's storage. */
  @property({ attribute: "no-cache", type: Boolean }) noCache = false;

  /** Where executions are computed: `browser` (the default), or `server` for more data than a browser can hold. */
  @property() compute?: "browser" | "server";

  /** @internal Null without an endpoint. Throws on a wrong attribute. */
  protected sourceSpec(): SourceSpec | null {
    if (!this.endpoint) return null;
    const url = resolveUrl(this.endpoint, "endpoint");
    const routes = readRoutes(readObject(this.routes, "routes"));
    const { decimalMark, dateOrder } = this as { decimalMark?: string; dateOrder?: string };
    routes.all = { ...(decimalMark && { decimalMark }), ...(dateOrder && { dateOrder }), ...routes.all };
    const options: EndpointOptions = {
      routes,
      catalog: readObject(this.catalog, "catalog"),
      cacheScope: String(this.cacheScope ?? ""),
      noCache: this.noCache,
    };
    const compute = oneOf(this.compute || "browser", ["browser", "server"], "compute");
    const Source = compute === "server" ? ServerSource : EndpointSource;
    return {
      identity: [JSON.stringify(options), compute, ...this.requestIdentity()],
      create: (host) => new Source(host, this.createHttp(url, host), options),
    };
  }

  /** @internal The client for a source at `url`. */
  protected createHttp(url: URL, host: SourceHost): Http {
    return new Http(url, () => this.httpSettings(), host.signal);
  }

  /**
   * @internal What decides whose data a request gives, for a source's identity. Throws on a wrong attribute.
   * A function counts only by being there, since frameworks pass a new one on every render.
   */
  protected requestIdentity(): unknown[] {
    const { headers, credentials, getHeaders, fetch } = this.httpSettings();
    return [this.endpoint, JSON.stringify(headers), credentials, !getHeaders, !fetch, this.cacheScope || ""];
  }

  /** @internal 0 for never. Throws on a wrong attribute. */
  protected refreshSeconds(): number {
    return readNumber(this.refreshInterval, "refresh-interval", 0, LONGEST_WAIT) ?? 0;
  }

  private httpSettings(): HttpSettings {
    return {
      headers: readHeaders(this.headers),
      getHeaders: this.getHeaders,
      credentials: oneOf<RequestCredentials>(
        this.credentials || "same-origin",
        ["same-origin", "include", "omit"],
        "credentials",
      ),
      fetch: this.fetch,
      timeout: readNumber(this.requestTimeout, "request-timeout", 0.01, LONGEST_WAIT) ?? 30,
      retries: readNumber(this.maxRetries, "max-retries", 0, 20) ?? 3,
      parallel: readNumber(this.maxRequests, "max-requests", 1, 100) ?? 6,
    };
  }
}
