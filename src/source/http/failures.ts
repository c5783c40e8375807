import { MeasuresError, type ErrorCode } from "../../model/errors.js";
import { isRecord } from "../../model/plain.js";

/** A request that failed. A message never holds a query string, where a key may be. */
export class HttpError extends MeasuresError {
  constructor(
    code: ErrorCode,
    message: string,
    part: string,
    /** 0 where no whole reply came. */
    readonly status = 0,
    /** Milliseconds that the server asked us to wait. */
    readonly retryAfter?: number,
  ) {
    super(code, message, part);
  }

  get isTransient(): boolean {
    return [0, 408, 429, 500, 502, 503, 504].includes(this.status);
  }
}

/** The browser gave no reply and no reason. */
export class Unreachable extends HttpError {}

const pageOrigin = (): string | undefined => globalThis.location?.origin;

export const isSameOrigin = (url: URL): boolean => url.origin === pageOrigin();

/** How messages name a URL. */
export function nameOf(url: URL): string {
  if (!/^https?:/.test(url.protocol)) return `The ${url.protocol} URL`;
  return (isSameOrigin(url) ? "" : url.origin) + url.pathname;
}

/** Browsers do not tell a script why a request failed, so this names the likely causes. */
export function unreachable(url: URL, refusesRedirects: boolean): HttpError {
  const origin = pageOrigin();
  const advice = [`${nameOf(url)} could not be reached. Check the network and that the server is running.`];
  if (origin?.startsWith("https:") && url.protocol === "http:")
    advice.push("A page on https may not read from http: serve the data over https.");
  else if (origin && !isSameOrigin(url))
    advice.push(
      `If it is, the browser blocked a cross-origin request (CORS): the server must send Access-Control-Allow-Origin for ${origin} and allow the request's headers.`,
    );
  if (refusesRedirects) advice.push("A redirect that could take your headers elsewhere is not followed.");
  return new Unreachable("NETWORK", advice.join(" "), nameOf(url));
}

function retryAfter(header: string | null): number | undefined {
  if (!header) return undefined;
  const wait = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}

const decode = (bytes: ArrayBuffer, length: number): string =>
  new TextDecoder().decode(bytes.slice(0, length));

/** The `code`, `message` and `part` of a JSON error body, at its top or under `error`. */
function explanation(body: ArrayBuffer): Record<string, unknown> {
  try {
    const json = JSON.parse(decode(body, 10_000));
    return isRecord(json.error) ? json.error : { ...json, message: json.message ?? json.error };
  } catch {
    return {};
  }
}

const STATUSES: Record<number, { code: ErrorCode; advice: string }> = {
  400: { code: "BAD_REQUEST", advice: "" },
  401: { code: "UNAUTHORIZED", advice: "Sign in again, or check headers, getHeaders and credentials." },
  403: { code: "UNAUTHORIZED", advice: "This user may not read it. Ask for access." },
  404: { code: "NOT_FOUND", advice: "Check the URL." },
  413: { code: "DATA_TOO_LARGE_TO_COMPUTE", advice: "" },
  422: { code: "BAD_REQUEST", advice: "" },
};

export function refusal(url: URL, { status, headers }: Response, body: ArrayBuffer): HttpError {
  const wait = retryAfter(headers.get("retry-after"));
  const later = wait ? `Try again in ${Math.ceil(wait / 1000)} s.` : "Try again later, or see its log.";
  const { code: usual, advice } = STATUSES[status] ?? { code: "NETWORK", advice: later };
  const { code, message, part } = explanation(body);
  const hasOwnCode =
    usual !== "UNAUTHORIZED" && /^(BAD_REQUEST|NOT_FOUND|DATA_TOO_LARGE_TO_COMPUTE)$/.test(`${code}`);
  const said = typeof message === "string" ? `: ${message.slice(0, 500).replace(/\.$/, "")}` : "";
  return new HttpError(
    hasOwnCode ? (code as ErrorCode) : usual,
    `${nameOf(url)} answered ${status}${said}. ${hasOwnCode ? "" : advice}`.trim(),
    typeof part === "string" ? part : nameOf(url),
    status,
    wait,
  );
}

/** Throws if a successful reply is a web page. Its content type is not trusted: static servers guess it. */
export function refuseWebPage(url: URL, response: Response, body: ArrayBuffer): void {
  const start = decode(body, 200);
  const isMarkup = /^\s*</.test(start) && response.headers.get("content-type")?.includes("html");
  if (!isMarkup && !/^\s*<(!doctype html|html|head|body|form)\b/i.test(start)) return;
  const isLogin = response.redirected || /type=["']?password/i.test(decode(body, 100_000));
  const message = `${nameOf(url)} answered with a web page (HTML), not data. If it is a login page, sign in and try again; otherwise check the URL.`;
  throw new HttpError(isLogin ? "UNAUTHORIZED" : "BAD_DATA", message, nameOf(url), response.status);
}
