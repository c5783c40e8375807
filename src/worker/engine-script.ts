// rollup.config.mjs replaces this module with one that carries the built worker. Unbuilt, as in the Node tests,
// there is no worker and the engine is imported.
import type { PageMessage, Port, WorkerMessage } from "./messages.js";

/** A classic script that starts the engine in a worker. */
export function workerScript(): string | undefined {
  return undefined;
}

/** Starts the engine on the page thread, where it answers the requests that arrive at `port`. */
export async function serveOnPage(port: Port<PageMessage, WorkerMessage>): Promise<void> {
  (await import("./serve.js")).serve(port);
}
