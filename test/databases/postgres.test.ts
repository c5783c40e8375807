import { startPostgres } from "../support/engines.js";
import { engineSuites } from "../server/suites/all.js";

engineSuites("PostgreSQL", startPostgres);
