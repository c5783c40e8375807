import { IntervalUnit, Precision, Type, type DataType } from "@uwdata/flechette";
import { decimalOfFloat32 } from "../../model/float32.js";
import { isoTime, SECONDS_IN } from "../../model/time-zone.js";

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
/** What bytes that are not text decode to: a control character, or the mark for an invalid sequence. */
const NOT_TEXT = /[^\P{Cc}\t\n\r]|\ufffd/u;

/** The shortest decimal that is nearer to this 16-bit float than to its neighbours. */
function decimalOfFloat16(stored: number): number {
  const exponentOf = (number: number): number => Math.max(Math.floor(Math.log2(Math.abs(number))), -14);
  for (let digits = 1; digits <= 5 && Number.isFinite(stored); digits++) {
    const decimal = Number(stored.toPrecision(digits));
    if (Math.abs(decimal - stored) < 2 ** (exponentOf(decimal) - 11)) return decimal;
  }
  return stored;
}

/** `digits` divided by ten to the power of `scale`, exactly and without trailing zeros. */
function decimalText(digits: bigint | number, scale: number): string {
  if (scale <= 0) return String(BigInt(digits) * 10n ** BigInt(-scale));
  const text = String(digits < 0 ? -digits : digits).padStart(scale + 1, "0");
  const fraction = text.slice(-scale).replace(/0+$/, "");
  return `${digits < 0 ? "-" : ""}${text.slice(0, -scale)}${fraction && "."}${fraction}`;
}

/** Text without the zeros that fill a fixed size. Other bytes are written in hex, and sixteen of them as a UUID. */
function binaryText(bytes: Uint8Array, isPadded: boolean): string {
  let end = bytes.length;
  while (isPadded && bytes[end - 1] === 0) end--;
  const text = utf8.decode(bytes.subarray(0, end));
  if (!NOT_TEXT.test(text)) return text;
  const hex = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12})$/, "$1-$2-$3-$4-$5");
}

function milliseconds(ticks: bigint, unit: number): number {
  const nanoseconds = ticks * 1000n ** BigInt(3 - unit);
  return Number(nanoseconds / 1_000_000n) - Number(nanoseconds % 1_000_000n < 0n);
}

/** A month has no fixed length, so an interval with months stays as it is, and is reported as unreadable. */
function intervalSeconds(value: unknown, unit: number): unknown {
  if (unit === IntervalUnit.YEAR_MONTH) return `${value} months`;
  const counts = value as number[];
  if (unit === IntervalUnit.DAY_TIME) return (counts[0] * SECONDS_IN.day * 1000 + counts[1]) / 1000;
  const [months, days, nanoseconds] = counts;
  return months ? `${months} months` : days * SECONDS_IN.day + nanoseconds / 1e9;
}

/**
 * A value as JSON would have given it, with lengths of time in seconds. It expects Flechette's exact forms, in which
 * decimals and timestamps are integers. With `keepsDigits`, for ids and text, long numbers are written out.
 */
export function plainValue(value: unknown, type: DataType, keepsDigits: boolean): unknown {
  if (value == null) return null;
  const exact = (text: string): unknown => (keepsDigits ? text : Number(text));
  switch (type.typeId) {
    case Type.Dictionary:
      return plainValue(value, type.dictionary, keepsDigits);
    case Type.RunEndEncoded:
      return plainValue(value, type.children[1].type, keepsDigits);
    case Type.Int:
      return Number.isSafeInteger(Number(value)) ? Number(value) : exact(String(value));
    case Type.Float:
      if (type.precision === Precision.DOUBLE) return value;
      return (type.precision === Precision.SINGLE ? decimalOfFloat32 : decimalOfFloat16)(value as number);
    case Type.Decimal:
      return exact(decimalText(value as bigint, type.scale));
    case Type.Duration:
    case Type.Time:
      return Number(decimalText(value as bigint, 3 * type.unit));
    case Type.Interval:
      return intervalSeconds(value, type.unit);
    case Type.Date:
      return isoTime(value as number)?.slice(0, 10);
    case Type.Timestamp:
      // Without its Z, a time is read in the provider's zone.
      return isoTime(milliseconds(value as bigint, type.unit))?.slice(0, type.timezone ? undefined : -1);
    default:
      return value instanceof Uint8Array ? binaryText(value, type.typeId === Type.FixedSizeBinary) : value;
  }
}
