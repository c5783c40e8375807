// How a plain number was written, in one byte, so that its text need not be kept.
// The low five bits count the decimal places, the next is a leading plus sign, and the top two give the exponent's form.

export const PLACES = 0b11111;
export const PLUS = 1 << 5;
/** `1.5E+03`, `1.5e+03` and `1.5E+003`. */
export const EXPONENT = { upper: 1 << 6, lower: 2 << 6, long: 3 << 6 };
const EXPONENT_BITS = 3 << 6;

/** The cell was a number already, as in JSON or a workbook. */
export const NOT_WRITTEN = PLACES;

export const hasExponent = (spelling: number): boolean => (spelling & EXPONENT_BITS) !== 0;

/** The cell that a number was read from. */
export function respell(number: number, spelling: number, mark: string): string | number {
  if (spelling === NOT_WRITTEN) return number;
  const sign = number < 0 || Object.is(number, -0) ? "-" : spelling & PLUS ? "+" : "";
  const size = Math.abs(number);
  const places = spelling & PLACES;
  const form = spelling & EXPONENT_BITS;
  if (form === 0) return sign + (places === 0 ? String(size) : size.toFixed(places).replace(".", mark));
  const [digits, exponent] = size.toExponential(places).split("e");
  const power = exponent.slice(1).padStart(form === EXPONENT.long ? 3 : 2, "0");
  return `${sign}${digits.replace(".", mark)}${form === EXPONENT.lower ? "e" : "E"}${exponent[0]}${power}`;
}
