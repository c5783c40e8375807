/** SCPI instruments send ±9.9E37 for a reading out of range, and 9.91E37 for none. A 32-bit float rounds both. */
export const OVERLOAD_RANGE = { least: 9.899e37, greatest: 9.911e37 };

export function isOverload(value: number): boolean {
  const size = Math.abs(value);
  return size >= OVERLOAD_RANGE.least && size <= OVERLOAD_RANGE.greatest;
}

/** Whether a value is a number that was measured: neither a blank nor an overload code. */
export function isReading(value: number): boolean {
  return !Number.isNaN(value) && !isOverload(value);
}
