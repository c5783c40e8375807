// Most plants have no stray entries, overload codes or mixed units, yet testing each row for them doubles a query's
// time. So they are looked for once, and what was found is kept for as long as the database shows no change.
import type { Sql } from "../database/sql.js";
import type { ReadContext } from "../records/records.js";

/** Whether a query is known to find no rows. */
export type RulesOut = (rows: Sql) => Promise<boolean>;

const rulesNothingOut: RulesOut = async () => false;

/** Which queries found no rows in one state of a database. */
export class Findings {
  private stamp: string | undefined;
  private isEmpty = new Map<string, boolean>();

  /**
   * Runs `work`, and again without findings if the data changed meanwhile. A search reads whole tables, so `maySearch`
   * is for work that reads them too.
   */
  async use<T>(
    { query, readStamp }: ReadContext,
    maySearch: boolean,
    work: (rulesOut: RulesOut) => Promise<T>,
  ): Promise<T> {
    const stamp = await readStamp?.();
    if (stamp === undefined || !this.isAtRest(stamp)) return work(rulesNothingOut);
    const { isEmpty } = this;
    let isReliedOn = false;
    const result = await work(async (rows) => {
      const name = JSON.stringify(rows.numbered());
      if (maySearch && !isEmpty.has(name)) isEmpty.set(name, (await query(rows)).length === 0);
      const isRuledOut = isEmpty.get(name) ?? false;
      isReliedOn ||= isRuledOut;
      return isRuledOut;
    });
    return isReliedOn && (await readStamp?.()) !== stamp ? work(rulesNothingOut) : result;
  }

  /** Data that has changed since the last request may well change before the next, and is not worth a search. */
  private isAtRest(stamp: string): boolean {
    const hasChanged = this.stamp !== undefined && this.stamp !== stamp;
    if (hasChanged) this.isEmpty = new Map();
    this.stamp = stamp;
    return !hasChanged;
  }
}
