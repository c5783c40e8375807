import { MeasuresError } from "../model/errors.js";
import { VERSION } from "../model/version.js";

// Page code loads a module on demand with a plain `import()`, which an app's bundler splits off as usual. For the
// script tag the build makes each such module a file beside the bundle, and calls `loadAsset` in its place.

/** Known only while the bundle first runs. */
const bundle = globalThis.document?.currentScript as HTMLScriptElement | null | undefined;

const loads = new Map<string, Promise<unknown>>();
let failures = 0;

/** The URL of a file beside the bundle, or beside the page if the bundle has no address. */
function assetUrl(name: string): URL {
  return new URL(name, bundle?.src || document.baseURI);
}

function runAsScript(url: URL): Promise<unknown> {
  const script = document.createElement("script");
  script.src = url.href;
  script.nonce = bundle?.nonce ?? "";
  return new Promise((resolve, reject) => {
    script.onload = resolve;
    script.onerror = reject;
    document.head.append(script);
  }).finally(() => script.remove());
}

/** An import works under Trusted Types, but needs CORS. So a file from another origin runs as a script element. */
function run(url: URL): Promise<unknown> {
  if (url.origin !== location.origin && bundle?.crossOrigin == null) {
    try {
      return runAsScript(url);
    } catch {
      // The page requires Trusted Types.
    }
  }
  return import(/* webpackIgnore: true */ /* @vite-ignore */ url.href);
}

/** The file hands over its exports in an event of its own name, which works however it was run. */
async function load(name: string): Promise<unknown> {
  const url = assetUrl(name);
  // A browser never repeats an import that failed, unless its address changes.
  url.search = `v=${VERSION}${failures ? `&try=${failures}` : ""}`;
  let exports: unknown;
  const receive = (event: Event): void => void (exports = (event as CustomEvent).detail);
  document.addEventListener(name, receive);
  await run(url).catch(() => {});
  document.removeEventListener(name, receive);
  if (exports) return exports;
  failures++;
  loads.delete(name);
  const advice = "Serve it beside measures.js, and allow it in the content policy.";
  throw new MeasuresError("NETWORK", `${assetUrl(name).href} could not be loaded. ${advice}`, name);
}

/** The exports of a file beside the bundle. It is loaded once, and again only after a failure. */
export function loadAsset(name: string): Promise<unknown> {
  if (!loads.has(name)) loads.set(name, load(name));
  return loads.get(name)!;
}
