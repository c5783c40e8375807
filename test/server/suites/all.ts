import { after, before, describe } from "node:test";
import { changesSuite } from "./changes.js";
import { columnTypeSuite } from "./column-types.js";
import { equalitySuite } from "./equality.js";
import { figuresSuite } from "./figures.js";
import { importSuite } from "./import.js";
import { resourceSuite } from "./resources.js";
import { stoppingSuite } from "./stopping.js";
import { typedTextSuite } from "./typed-text.js";

/** Everything that must hold on each engine. `share` is how many of the random cases are run. */
export function engineSuites(name, start, share = 1) {
  describe(name, () => {
    let engine;
    before(async () => (engine = await start()));
    after(() => engine.stop());
    for (const suite of [
      resourceSuite,
      columnTypeSuite,
      importSuite,
      equalitySuite,
      figuresSuite,
      changesSuite,
      typedTextSuite,
    ])
      suite(() => engine, share, name);
    // Whether ClickHouse has stopped shows only in the server's list of queries, which clickhouse-http.test.ts reads.
    if (name !== "ClickHouse") stoppingSuite(() => engine);
  });
}
