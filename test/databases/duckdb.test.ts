import { startDuckDb } from "../support/engines.js";
import { engineSuites } from "../server/suites/all.js";

engineSuites("DuckDB", startDuckDb);
