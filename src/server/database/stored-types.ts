/** The types of all three engines, by how their values have to be read. The first pattern that fits decides. */
const KINDS = {
  /** A list of anything, so that `VARCHAR[]` is not taken for text. */
  other: /\]$/,
  text: /^(text|character varying|varchar|string)(\(\d+\))?$/i,
  /** Filled with spaces to one width. */
  padded: /^(character|bpchar)(\(\d+\))?$/,
  /** Filled with zero bytes, and not always text. */
  bytes: /^FixedString/,
  uuid: /^uuid$/i,
  /** Fits in a signed 64 bits. */
  integer: /^(u?(tiny|small)int|u?integer|bigint|u?int(8|16|32)|int64)$/i,
  wideInteger: /^(ubigint|u?hugeint|uint64|u?int(128|256))$/i,
  decimal: /^(numeric|decimal)/i,
  float32: /^(real|float|float32)$/i,
  float64: /^(double|double precision|float64)$/i,
  boolean: /^bool(ean)?$/i,
  instant: /^(timestamp(\(\d\))? with time zone$|datetime)/i,
  /** A date and time without a zone. */
  wallTime: /^timestamp/i,
  date: /^date(32)?$/i,
  duration: /^(interval( .*|\(\d\))?|time(\(\d\))?( without time zone)?)$/i,
};

export type StoredKind = keyof typeof KINDS;

export interface StoredType {
  /** As the database writes it. */
  name: string;
  kind: StoredKind;
  /** A decimal's digits, in all and after the point, if the type states them. */
  precision?: number;
  scale?: number;
}

/** ClickHouse wraps a type in these, which do not change its values. */
const WRAPPED = /^(?:LowCardinality\(|Nullable\(|SimpleAggregateFunction\(\w+, )(.*)\)$/;

const unwrapped = (name: string): string => (WRAPPED.test(name) ? unwrapped(WRAPPED.exec(name)![1]) : name);

export function storedTypeOf(name: string): StoredType {
  const bare = unwrapped(name);
  const kind = (Object.keys(KINDS) as StoredKind[]).find((kind) => KINDS[kind].test(bare)) ?? "other";
  const digits = kind === "decimal" ? /\((\d+), ?(-?\d+)\)/.exec(bare) : null;
  return digits ? { name, kind, precision: Number(digits[1]), scale: Number(digits[2]) } : { name, kind };
}
