// The one rule for rounding noise: a number within a few bits of a short decimal is that decimal.
// So 12.600000000000001 is 12.6, while 12.6000000000001 and 1 / 3 stay what they are.
// `src/server/query/rounding.ts` says the same in SQL.
import { POWERS_OF_TEN } from "./powers-of-ten.js";

/** A decimal of up to this many significant digits is short. */
export const SHORT_DIGITS = 12;
/** What a handful of operations can lose, as a share of their largest operand. */
export const RELATIVE_NOISE = 4 * Number.EPSILON;
/** A larger difference is always real. This keeps long ids apart, and times to the microsecond. */
export const MAX_NOISE = 1e-7;

function noiseAt(magnitude: number): number {
  return Math.min(RELATIVE_NOISE * magnitude, MAX_NOISE);
}

function nearestShortDecimal(value: number, magnitude: number): number {
  const places = SHORT_DIGITS - 1 - Math.floor(Math.log10(magnitude));
  const power = POWERS_OF_TEN[places];
  if (power) return Math.round(value * power) / power;
  return Number(`${Math.round(value * 10 ** places)}e${-places}`);
}

/**
 * The number without its rounding noise. Use it on a result, or as the key of a group.
 * After a sum or difference, pass the size of the operands: `denoise(10.3 - 10, 10.3)` is 0.3.
 */
export function denoise(value: number, operandSize = 0): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const magnitude = Math.max(Math.abs(value), operandSize);
  const short = nearestShortDecimal(value, magnitude);
  // Adding zero turns -0 into 0.
  return Math.abs(short - value) <= noiseAt(magnitude) ? short + 0 : value;
}

/** Whether `value` is above `limit` by more than noise. False if either is NaN. */
export function isAbove(value: number, limit: number): boolean {
  return value > limit && denoise(value) > denoise(limit);
}

/** Whether `value` is below `limit` by more than noise. False if either is NaN. */
export function isBelow(value: number, limit: number): boolean {
  return isAbove(limit, value);
}

/** The least and greatest number that count as equal to `value`, to compare many numbers with one. */
export function noiseSpan(value: number): [least: number, greatest: number] {
  const clean = denoise(value);
  if (!Number.isFinite(clean)) return [clean, clean];
  const lastEqual = (direction: number): number => {
    let inside = clean;
    let outside = clean + 2 * direction * noiseAt(Math.abs(clean));
    for (;;) {
      const middle = inside + (outside - inside) / 2;
      if (middle === inside || middle === outside) return inside;
      if (denoise(middle) === clean) inside = middle;
      else outside = middle;
    }
  };
  return [lastEqual(-1), lastEqual(1)];
}

/** Every number that counts as equal to `value`. They are at most 17. */
export function equalNumbers(value: number): number[] {
  const [least, greatest] = noiseSpan(value);
  if (least === greatest) return [least];
  const steps = 32;
  const candidates = Array.from(
    { length: steps + 1 },
    (_, step) => least + ((greatest - least) * step) / steps,
  );
  return [...new Set(candidates)];
}

/** An inclusive range that also holds the numbers that count as equal to its ends. */
export function widenedRange([from, to]: [number, number]): [from: number, to: number] {
  const [least] = noiseSpan(from);
  const [, greatest] = noiseSpan(to);
  return [least, greatest];
}
