import type { Part } from "./parts.js";
import type { serve } from "./serve.js";

// The build replaces this module with one that carries the bundled engine (see scripts/build/engine.js).
// Unbuilt, as in the Node tests, there is no worker and the engine is imported.

/** A classic script that starts the engine in a worker. */
export function workerScript(): string | undefined {
  return undefined;
}

export async function loadEngine(): Promise<{ serve: typeof serve }> {
  const [{ serve }, { allParts }] = await Promise.all([import("./serve.js"), import("./parts.js")]);
  return { serve: (port) => serve(port, allParts) };
}

/** Engines that start afterwards have the part. Only those of the ES modules can be without one. */
export const importPart: (part: Part) => Promise<unknown> = async () => {};
