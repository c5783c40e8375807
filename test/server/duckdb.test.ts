import { startDuckDb } from "../support/engines.js";
import { engineSuites } from "./suites/all.js";

engineSuites("DuckDB", startDuckDb);
