import { sequence } from "./lists.js";

// A double's bits order as the number does once its sign bit is flipped, and all bits if it is negative.
function orderedWords(items: Int32Array, keys: Float64Array): [low: Int32Array, high: Int32Array] {
  const number = new Float64Array(1);
  const bits = new Int32Array(number.buffer);
  const [low, high] = [new Int32Array(items.length), new Int32Array(items.length)];
  for (let index = 0; index < items.length; index++) {
    number[0] = keys[items[index]] + 0;
    const sign = bits[1] >> 31;
    const isBlank = Number.isNaN(number[0]);
    low[index] = isBlank ? 0 : bits[0] ^ sign;
    high[index] = isBlank ? -1 : bits[1] ^ (sign | 0x80000000);
  }
  return [low, high];
}

/** Moves `from` to `to` in the order of one digit of their words. False, and nothing moved, if all have the same. */
function sortByDigit(
  from: Int32Array,
  to: Int32Array,
  words: Int32Array,
  shift: number,
  bits: number,
): boolean {
  const starts = new Int32Array(1 << bits);
  const mask = starts.length - 1;
  for (let index = 0; index < words.length; index++) starts[(words[index] >>> shift) & mask]++;
  if (starts.includes(words.length)) return false;
  for (let digit = 0, start = 0; digit <= mask; digit++) {
    const count = starts[digit];
    starts[digit] = start;
    start += count;
  }
  for (let index = 0; index < from.length; index++)
    to[starts[(words[from[index]] >>> shift) & mask]++] = from[index];
  return true;
}

/** Stably sorts `items` by `keys[item]`, ascending, with NaN last. */
export function sortByKey(items: Int32Array, keys: Float64Array): Int32Array {
  // Wide digits take fewer passes, but each has more counts to clear.
  const bits = items.length > 20_000 ? 16 : 8;
  let [order, spare]: Int32Array[] = [sequence(items.length), new Int32Array(items.length)];
  for (const words of orderedWords(items, keys)) {
    for (let shift = 0; shift < 32; shift += bits)
      if (sortByDigit(order, spare, words, shift, bits)) [order, spare] = [spare, order];
  }
  for (let index = 0; index < order.length; index++) order[index] = items[order[index]];
  return order;
}
