import { randomUUID } from "node:crypto";
import { UnusableDatabase } from "../database/database.js";
import { openDatabase } from "../database/open.js";
import { serve } from "../http/serve.js";
import { beforeServing } from "../peer.js";
import { Schema } from "../records/schema.js";
import { checkEndpoint, type CheckReport } from "./check.js";
import { Remote } from "./remote.js";

/** Tries every value of a database's doubtful columns, then serves it on loopback and checks that endpoint. */
export async function checkDatabase(location: string, maxRows: number): Promise<CheckReport> {
  const database = await beforeServing(openDatabase(location));
  try {
    const schema = await database.read((query) => Schema.read(database.dialect, query, Infinity));
    const token = randomUUID();
    const server = await serve({ database, port: 0, token, limits: { requestsPerMinute: 0 } });
    const remote = new Remote(`${server.url}/api`, { authorization: `Bearer ${token}` });
    const report = await checkEndpoint(remote, { maxRows }).finally(() => server.close());
    for (const advice of [await database.versionWarning?.(), ...schema.assumptions])
      if (advice) report.advice.set(advice, ["the database"]);
    return report;
  } catch (error) {
    if (!(error instanceof UnusableDatabase)) throw error;
    return { problems: error.faults, advice: new Map(), resources: 0, rows: 0 };
  } finally {
    await database.close();
  }
}
