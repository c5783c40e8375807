import type { serve } from "./serve.js";

// The build replaces this module with one that carries the bundled engine (see scripts/build.js).
// Unbuilt, as in the Node tests, there is no worker and the engine is imported.

/** A classic script that starts the engine in a worker. */
export function workerScript(): string | undefined {
  return undefined;
}

export async function loadEngine(): Promise<{ serve: typeof serve }> {
  return import("./serve.js");
}
