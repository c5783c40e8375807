const DIGIT_VALUES = 1 << 16;
/** Below this many items, clearing the digit counts costs more than comparing. */
const FEW = 2000;

/** Stably sorts `items` by `keys[item]`, ascending, with NaN last. */
export function sortByKey(items: Int32Array, keys: Float64Array): Int32Array {
  const { length } = items;
  if (length < FEW) {
    const isBlank = (item: number): number => Number(Number.isNaN(keys[item]));
    return Int32Array.from(
      Array.from(items).sort((a, b) => isBlank(a) - isBlank(b) || keys[a] - keys[b] || 0),
    );
  }

  // A double's bits order as the number does once its sign bit is flipped, and all bits if it is negative.
  const number = new Float64Array(1);
  const bits = new Int32Array(number.buffer);
  const [low, high] = [new Int32Array(keys.length), new Int32Array(keys.length)];
  for (let index = 0; index < length; index++) {
    const item = items[index];
    number[0] = keys[item] + 0;
    const sign = bits[1] >> 31;
    const isBlank = Number.isNaN(number[0]);
    low[item] = isBlank ? 0 : bits[0] ^ sign;
    high[item] = isBlank ? -1 : bits[1] ^ (sign | 0x80000000);
  }

  let [from, to] = [items.slice(), new Int32Array(length)];
  const starts = new Int32Array(DIGIT_VALUES);
  for (let pass = 0; pass < 4; pass++) {
    const words = pass < 2 ? low : high;
    const shift = (pass % 2) * 16;
    starts.fill(0);
    for (let index = 0; index < length; index++) starts[(words[items[index]] >>> shift) & 0xffff]++;
    if (starts.includes(length)) continue;
    for (let digit = 0, start = 0; digit < DIGIT_VALUES; digit++) {
      const count = starts[digit];
      starts[digit] = start;
      start += count;
    }
    for (let index = 0; index < length; index++)
      to[starts[(words[from[index]] >>> shift) & 0xffff]++] = from[index];
    [from, to] = [to, from];
  }
  return from;
}
