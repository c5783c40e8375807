// How a column of a plant's own type is read as the type that the server needs, without changing a value.
import { FAIL, PASS } from "../../source/flat/types/results.js";
import type { Dialect } from "../database/database.js";
import { raw, sql, type Sql } from "../database/sql.js";
import type { StoredType } from "../database/stored-types.js";
import type { Column, ColumnType } from "../database/tables.js";

export interface Conversion {
  value: Sql;
  /** Present where the type can hold values that cannot be read. */
  doubt?: Doubt;
  /** What was assumed, which only the database's owner can confirm. */
  assumption?: string;
}

export interface Doubt {
  isUnreadable: Sql;
  /** Why such a value cannot be read, to follow the column's name and type. */
  reason: string;
  /** What to write in the view. */
  mend: string;
}

export interface Surroundings {
  dialect: Dialect;
  /** The time zone of the database's sessions. */
  zone: string;
}

/** The one type as which ids that refer to each other are read. */
export type IdForm = "stored" | "wide" | "text";

const UTC = /^((etc\/)?(utc|uct|gmt([+-]?0)?|zulu|universal|greenwich)|[+-]?00:00)$/i;
const WHOLE_NUMBER = "^ *[-+]?[0-9]+ *$";
const NUMBER = "^ *[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)? *$";
const WALL_TIME = "^[0-9]{4}-[0-9]{2}-[0-9]{2}[ T][0-9:.]+$";
const [TRUE_WORD, FALSE_WORD] = [`${PASS.source}|^on$`, `${FAIL.source}|^off$`];
/** A decimal of this many digits becomes the nearest double by one division. A longer one is rounded twice. */
const EXACT_DIGITS = 15;
const DAY_MS = 86_400_000;

export const isNumeric = ({ kind }: StoredType): boolean =>
  ["integer", "wideInteger", "decimal", "float32", "float64"].includes(kind);

export class Converter {
  private readonly dialect: Dialect;
  private readonly zone: string;
  private readonly name: string;
  private readonly stored: Sql;

  constructor(
    { dialect, zone }: Surroundings,
    { name }: Column,
    private readonly type: StoredType,
  ) {
    this.dialect = dialect;
    this.zone = zone;
    this.name = name;
    this.stored = raw(name);
  }

  text(): Conversion {
    const { name, stored, type } = this;
    if (type.kind === "text") return { value: stored };
    // The cast drops the padding of char(n) and FixedString.
    const value = this.cast(stored, "text");
    if (type.kind !== "bytes") return { value };
    const isUnreadable = sql`NOT isValidUTF8(${stored})`;
    return { value, doubt: { isUnreadable, reason: "holds bytes that are not text", mend: `hex(${name})` } };
  }

  number(): Conversion {
    const { name, stored, type } = this;
    // The databases disagree on NaN, and it would spoil a sum. It and infinity are read as no value.
    const ifFinite = (value: Sql): Conversion => ({
      value: sql`CASE WHEN ${stored} - ${stored} = 0 THEN ${this.cast(value, "number")} END`,
    });
    const inSeconds = this.dialect.seconds?.(name);
    switch (type.kind) {
      case "integer":
      case "wideInteger":
        return { value: this.cast(stored, "number") };
      case "float64":
        return ifFinite(stored);
      case "decimal":
        return ifFinite((type.precision ?? Infinity) <= EXACT_DIGITS ? stored : this.cast(stored, "text"));
      // Its text is the shortest decimal that is stored as this float: 0.3, where widening gives 0.30000001192.
      case "float32":
        return ifFinite(this.cast(stored, "text"));
      case "boolean":
        return { value: this.cast(sql`CASE WHEN ${stored} THEN 1 WHEN NOT ${stored} THEN 0 END`, "number") };
      case "duration":
        if (!inSeconds) break;
        if (name === "cycle_time") return { value: raw(inSeconds) };
        return this.refused("number", "has no unit as a number", inSeconds);
    }
    return this.parsed(NUMBER, (text) => this.cast(text, "number"), "is not a number");
  }

  /** `minusOne` says that true is stored as -1, as Access and Visual Basic do. */
  flag(minusOne: boolean): Conversion {
    const { dialect, name, stored, type } = this;
    if (type.kind === "boolean") return { value: stored };
    const doubt = (isUnreadable: Sql, [yes, no]: string[]): Doubt => ({
      isUnreadable,
      reason: `holds a value that is neither ${name === "is_pass" ? "a pass nor a fail" : "true nor false"}`,
      mend: `CASE WHEN ${name} = ${yes} THEN true WHEN ${name} = ${no} THEN false END`,
    });
    if (isNumeric(type)) {
      const value = this.cast(sql`(${stored} <> 0)`, "flag");
      // A result code of 2 is as likely to mean "aborted" as "passed".
      const isOther = sql`(${stored} <> 0 AND ${stored} <> ${raw(minusOne ? "-1" : "1")})`;
      return name === "is_pass" ? { value, doubt: doubt(isOther, ["1", "0"]) } : { value };
    }
    const is = (pattern: string): Sql => dialect.fits(dialect.lower(this.trimmed), pattern);
    return {
      value: this.cast(
        sql`CASE WHEN ${is(TRUE_WORD)} THEN true WHEN ${is(FALSE_WORD)} THEN false END`,
        "flag",
      ),
      doubt: doubt(sql`NOT ${is(`${TRUE_WORD}|${FALSE_WORD}`)}`, ["'P'", "'F'"]),
    };
  }

  time(): Conversion {
    const { dialect, name, stored, type, zone } = this;
    const inZone = (zoneName: string): Sql => dialect.instant(stored, sql`${zoneName}`);
    const isUtc = UTC.test(zone);
    const mend = dialect.timeCast(name, type.kind, isUtc ? "UTC" : zone);
    const assumption = `has no time zone, and is read as UTC. If it is local time, write in the view: ${dialect.timeCast(name, type.kind, "Europe/Berlin")}, with your own zone`;
    switch (type.kind) {
      case "instant":
        return { value: stored };
      // A calendar date among the values is its midnight in UTC. The day of a test begins where the database is.
      case "date":
        return { value: inZone(name === "time_value" ? "UTC" : zone) };
      case "wallTime": {
        // Left as it is, its index still serves. DuckDB cannot compare TIMESTAMP_NS and its like with a time.
        if (isUtc) return { value: type.name.includes("_") ? inZone("UTC") : stored, assumption };
        const reason = `has no time zone, and the database runs in ${zone}, so its times may be local or UTC`;
        const either = `${mend} AS ${name} if they are local, or ${dialect.timeCast(name, type.kind, "UTC")}`;
        if (name !== "time_value") return this.refused("time", reason, either);
        const isUnreadable = sql`${dialect.epoch(inZone("UTC"))} % ${raw(String(DAY_MS))} <> 0`;
        return { value: inZone("UTC"), doubt: { isUnreadable, reason, mend: either } };
      }
    }
    const reason = "is not a time";
    if (dialect.readsAnyAsTime && type.kind === "integer") {
      // Seconds since 1970. Milliseconds would be far more, and a date written as digits far fewer.
      const isUnreadable = sql`(${stored} <> 0 AND ${stored} NOT BETWEEN 100000000 AND 10000000000)`;
      return { value: inZone("UTC"), doubt: { isUnreadable, reason, mend } };
    }
    if (dialect.readsAnyAsTime && type.kind === "text" && isUtc) {
      const isUnreadable = sql`NOT ${dialect.fits(stored, WALL_TIME)}`;
      return { value: inZone("UTC"), doubt: { isUnreadable, reason, mend }, assumption };
    }
    return this.refused("time", reason, mend);
  }

  id(form: IdForm): Conversion {
    const { dialect, name, stored, type } = this;
    const wide = (value: Sql): Sql => sql`CAST(${value} AS ${raw(dialect.wideInteger)})`;
    if (!isNumeric(type)) {
      if (form === "text" || type.kind === "uuid") return form === "text" ? this.text() : { value: stored };
      return this.parsed(WHOLE_NUMBER, wide, "is not a whole number, as the ids that it refers to are");
    }
    const isWhole = type.kind === "integer" || type.kind === "wideInteger" || (type.scale ?? 1) <= 0;
    const whole = form === "stored" || (form === "text" && isWhole) ? stored : wide(stored);
    const value = form === "text" ? this.cast(whole, "text") : whole;
    if (isWhole) return { value };
    const exactBits = type.kind === "float32" ? 24 : type.kind === "float64" ? 53 : undefined;
    const isRounded = exactBits ? sql`abs(${stored}) >= ${raw(String(2 ** exactBits))}` : sql`1 = 0`;
    const doubt = {
      isUnreadable: sql`(${stored} <> floor(${stored}) OR ${isRounded})`,
      reason: "holds a value that is not an exact whole number",
      mend: `CAST(${name} AS ${dialect.types.text})`,
    };
    return { value, doubt };
  }

  /** A time of the last change will do, since it rises too. */
  version(): Conversion {
    const { dialect, stored, type } = this;
    if (type.kind === "instant" || type.kind === "wallTime") return { value: dialect.epoch(stored) };
    if (type.kind === "integer" || type.kind === "wideInteger") return { value: stored };
    if (isNumeric(type)) return this.id("wide");
    return this.parsed(WHOLE_NUMBER, (text) => this.cast(text, "integer"), "is not a whole number");
  }

  private cast(value: Sql, type: ColumnType): Sql {
    return sql`CAST(${value} AS ${raw(this.dialect.types[type])})`;
  }

  /** As text without spaces around it, and null if nothing is left. */
  private get trimmed(): Sql {
    return sql`NULLIF(trim(${this.cast(this.stored, "text")}), '')`;
  }

  private parsed(pattern: string, parse: (text: Sql) => Sql, reason: string): Conversion {
    const { dialect, name, trimmed } = this;
    const doubt = {
      isUnreadable: sql`NOT ${dialect.fits(trimmed, pattern)}`,
      reason: `holds a value that ${reason}`,
      mend: `CASE WHEN … THEN CAST(${name} AS ${dialect.types[pattern === NUMBER ? "number" : "integer"]}) END`,
    };
    return { value: parse(trimmed), doubt };
  }

  /** Only nulls can be read, as in a view's `NULL AS removed_at`, whose type the database chooses. */
  private refused(type: ColumnType, reason: string, mend: string): Conversion {
    const isUnreadable = sql`${this.stored} IS NOT NULL`;
    return { value: this.cast(sql`NULL`, type), doubt: { isUnreadable, reason, mend } };
  }
}
