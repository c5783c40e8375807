import { POWERS_OF_TEN } from "./powers-of-ten.js";

/** Every 32-bit float is told from its neighbours by 9 digits, and every decimal of 6 digits survives as one. */
const DIGITS = [6, 7, 8, 9];

/** A tie goes to the even digit, as where Python or a database prints the same float. */
function roundHalfEven(number: number): number {
  const rounded = Math.round(number);
  return rounded - number === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** The shortest decimal that is stored as this 32-bit float: 0.3, where widening it gives 0.30000001192. */
export function decimalOfFloat32(stored: number): number {
  if (stored === 0 || !Number.isFinite(stored)) return stored;
  const magnitude = Math.floor(Math.log10(Math.abs(stored)));
  for (const digits of DIGITS) {
    // Both branches round to that many digits. The first is many times quicker.
    const scale = POWERS_OF_TEN[digits - 1 - magnitude];
    const decimal = scale ? roundHalfEven(stored * scale) / scale : Number(stored.toPrecision(digits));
    if (Math.fround(decimal) === stored) return decimal;
  }
  return stored;
}
