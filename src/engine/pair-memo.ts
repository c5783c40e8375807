/** Computes once for a pair of objects, and keeps the result for as long as both are in use. */
export function pairMemo<A extends object, B extends object, Result>(
  memory: WeakMap<A, WeakMap<B, Result>>,
  a: A,
  b: B,
  compute: () => Result,
): Result {
  let known = memory.get(a);
  if (!known) memory.set(a, (known = new WeakMap()));
  if (!known.has(b)) known.set(b, compute());
  return known.get(b)!;
}
