/** Every 32-bit float is told from its neighbours by 9 digits, and every decimal of 6 digits survives as one. */
const DIGITS = [6, 7, 8, 9];
/** The powers of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** The shortest decimal that is stored as this 32-bit float: 0.3, where widening it gives 0.30000001192. */
export function decimalOfFloat32(stored: number): number {
  if (stored === 0 || !Number.isFinite(stored)) return stored;
  const magnitude = Math.floor(Math.log10(Math.abs(stored)));
  for (const digits of DIGITS) {
    // Both branches are `Number(stored.toPrecision(digits))`. The first is many times quicker.
    const scale = POWERS[digits - 1 - magnitude];
    const decimal = scale ? Math.round(stored * scale) / scale : Number(stored.toPrecision(digits));
    if (Math.fround(decimal) === stored) return decimal;
  }
  return stored;
}
