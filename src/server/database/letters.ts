import { sql, type Sql } from "./sql.js";

/** A character, and what takes its place. */
export interface Substitution {
  from: string;
  to: string;
}

/** What an engine needs to fold text. None of it depends on the database's own locale. */
export interface Letters {
  /** Where only some databases of an engine can fold: a query of whether this one can, and what that takes. */
  condition?: { isMet: Sql; needs: string };
  isAscii(text: Sql): Sql;
  /** Lowers at least A to Z. */
  lower(text: Sql): Sql;
  /** Unicode's form NFKC. An engine that lacks it makes only those `substitutions` that are needed. */
  normalize(text: Sql, substitutions: () => Substitution[]): Sql;
  /** Replaces each character of `from` by the one at its place in `to`. */
  translate(text: Sql, from: string, to: string): Sql;
}

const translate: Letters["translate"] = (text, from, to) => sql`translate(${text}, ${from}, ${to})`;

export const DUCKDB_LETTERS: Letters = {
  isAscii: (text) => sql`strlen(${text}) = length(${text})`,
  lower: (text) => sql`lower(${text})`,
  normalize(text, substitutions) {
    const needed = substitutions();
    if (needed.length === 0) return sql`nfc_normalize(${text})`;
    const from = needed.map((one) => one.from).join("");
    const to = needed.map((one) => one.to);
    const letters = sql`[coalesce(list_extract(${to}, strpos(${from}, letter)), letter) FOR letter IN string_split(${text}, '')]`;
    // Taking a text apart is slow, and most have nothing to replace. None of these characters is special in a class.
    return sql`nfc_normalize(CASE WHEN regexp_matches(${text}, ${`[${from}]`}) THEN array_to_string(${letters}, '') ELSE ${text} END)`;
  },
  translate,
};

export const POSTGRES_LETTERS: Letters = {
  condition: {
    isMet: sql`SELECT current_setting('server_version_num')::integer >= 130000
      AND current_setting('server_encoding') = 'UTF8'`,
    needs: "PostgreSQL 13 or later and the encoding UTF8",
  },
  isAscii: (text) => sql`octet_length(${text}) = length(${text})`,
  lower: (text) => sql`lower((${text}) COLLATE "C")`,
  normalize: (text) => sql`normalize(${text}, NFKC)`,
  translate,
};

export const CLICKHOUSE_LETTERS: Letters = {
  isAscii: (text) => sql`length(${text}) = lengthUTF8(${text})`,
  lower: (text) => sql`lower(${text})`,
  normalize: (text) => sql`normalizeUTF8NFKC(${text})`,
  translate: (text, from, to) => sql`translateUTF8(${text}, ${from}, ${to})`,
};
