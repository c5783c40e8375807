import { after, before, describe } from "node:test";
import { equalitySuite } from "./equality.js";
import { figuresSuite } from "./figures.js";
import { importSuite } from "./import.js";
import { resourceSuite } from "./resources.js";
import { stoppingSuite } from "./stopping.js";

/** Everything that must hold on each engine. `share` is how many of the random cases are run. */
export function engineSuites(name, start, share = 1) {
  describe(name, () => {
    let engine;
    before(async () => (engine = await start()));
    after(() => engine.stop());
    for (const suite of [resourceSuite, importSuite, equalitySuite, figuresSuite]) suite(() => engine, share);
    // Embedded ClickHouse cannot be interrupted, as its server can.
    if (name !== "ClickHouse") stoppingSuite(() => engine);
  });
}
