// Prototype.js and MooTools, which many old pages load, change some built-ins. These keep the standard meaning.
// The build sends every call of `Array.from` and `JSON.stringify` here.

type Replacer = (this: unknown, key: string, value: unknown) => unknown;

function ownArrayFrom<Item>(
  items: Iterable<Item> | ArrayLike<Item>,
  map?: (item: Item, index: number) => unknown,
): unknown[] {
  const all: Item[] = [...(Symbol.iterator in Object(items) ? (items as Item[]) : [].values.call(items))];
  return map ? all.map((item, index) => map(item, index)) : all;
}

/** Their `Array.from` takes no function and reads no iterator. */
export const standardArrayFrom = /\[native code\]/.test(`${Array.from}`) ? Array.from : ownArrayFrom;

/** The standard `toJSON` of a date. Like that, it gives null for an invalid date, although its type says text. */
export function dateText(date: Date): string {
  return (Number.isNaN(+date) ? null : date.toISOString())!;
}

/** Their `toJSON` turns an array or a date into JSON text, which would then be quoted. */
export function standardStringify(value: unknown, replacer?: Replacer, space?: number): string {
  if (!("toJSON" in [])) return JSON.stringify(value, replacer, space);
  function restore(this: Record<string, unknown>, key: string, converted: unknown): unknown {
    const given = this[key];
    let restored = Array.isArray(given) ? given : converted;
    if (given instanceof Date) restored = dateText(given);
    return replacer ? replacer.call(this, key, restored) : restored;
  }
  return JSON.stringify(value, restore, space);
}
