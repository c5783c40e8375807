import { startClickHouse } from "../support/engines.js";
import { engineSuites } from "../server/suites/all.js";

engineSuites("ClickHouse", startClickHouse);
