import { after, before, describe } from "node:test";
import { importSuite } from "./import.js";
import { resourceSuite } from "./resources.js";

/** Everything that must hold on each engine. */
export function engineSuites(name, start) {
  describe(name, () => {
    let engine;
    before(async () => (engine = await start()));
    after(() => engine.stop());
    for (const suite of [resourceSuite, importSuite]) suite(() => engine);
  });
}
