import { startDuckDb } from "../support/engines.js";
import { engineSuites } from "./suites/all.js";

// `npm run test:databases` runs all the random cases.
engineSuites("DuckDB", startDuckDb, 0.2);
