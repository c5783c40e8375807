import { dictionaryEntry, dictionarySize, type Dictionary } from "../model/columns.js";

const ZERO = 48;
/** A double holds this many digits exactly. */
const MAX_DIGITS = 15;

/**
 * The numbers in each entry, a column for each, if the entries differ in nothing else, as serial numbers mostly do.
 * Natural order is then the order of those numbers in any language.
 */
export function patternNumbers(dictionary: Dictionary): Float64Array[] | undefined {
  const { text, offsets } = dictionary;
  const size = dictionarySize(dictionary);
  const first = dictionaryEntry(dictionary, 0);
  // Other scripts have digits of their own.
  if (/[^ -~]/.test(first)) return undefined;
  const [prefix, ...separators] = first.split(/\d+/);
  if (separators.length > 4) return undefined;
  const columns = separators.map(() => new Float64Array(size));
  for (let code = 0; code < size; code++) {
    const end = offsets[code + 1];
    if (!text.startsWith(prefix, offsets[code])) return undefined;
    let at = offsets[code] + prefix.length;
    for (let column = 0; column < columns.length; column++) {
      const start = at;
      let number = 0;
      for (let digit; at < end && (digit = text.charCodeAt(at) - ZERO) >= 0 && digit <= 9; at++)
        number = number * 10 + digit;
      if (at === start || at - start > MAX_DIGITS || !text.startsWith(separators[column], at))
        return undefined;
      columns[column][code] = number;
      at += separators[column].length;
    }
    if (at !== end) return undefined;
  }
  return columns;
}
