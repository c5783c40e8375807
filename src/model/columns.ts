/**
 * Distinct strings packed end to end. One long string takes a fraction of the memory of an array of
 * short ones, and is copied to and from storage in one piece.
 */
export interface Dictionary {
  text: string;
  /** Entry `i` runs from `offsets[i]` to `offsets[i + 1]`. */
  offsets: Int32Array;
}

/** A code of -1 is a blank. */
export interface TextColumn {
  codes: Int32Array;
  dictionary: Dictionary;
}

/** Numbers, or times as milliseconds since 1970. NaN is a blank. */
export type NumberColumn = Float64Array;

/** 1 is true, 0 false and -1 unknown. */
export type FlagColumn = Int8Array;

/**
 * Ids are numbers while all of them are, and text otherwise. 7 and "7" are the same id. Whole numbers
 * without a blank among them take half the room. Read them with `textAt` and `joinIds`.
 */
export type IdColumn = Int32Array | NumberColumn | TextColumn;

export type Column = IdColumn | FlagColumn;

export function isText(column: Column): column is TextColumn {
  return "codes" in column;
}

export function packDictionary(entries: readonly string[]): Dictionary {
  const offsets = new Int32Array(entries.length + 1);
  for (let code = 0; code < entries.length; code++) offsets[code + 1] = offsets[code] + entries[code].length;
  return { text: entries.join(""), offsets };
}

export function dictionarySize(dictionary: Dictionary): number {
  return dictionary.offsets.length - 1;
}

export function dictionaryEntry(dictionary: Dictionary, code: number): string {
  return dictionary.text.slice(dictionary.offsets[code], dictionary.offsets[code + 1]);
}

export function dictionaryEntries(dictionary: Dictionary): string[] {
  return Array.from({ length: dictionarySize(dictionary) }, (_, code) => dictionaryEntry(dictionary, code));
}

/** A text or id column's value as text, or null for a blank or an absent column. */
export function textAt(column: IdColumn | undefined, row: number): string | null {
  if (!column) return null;
  if (!isText(column)) return Number.isNaN(column[row]) ? null : String(column[row]);
  return column.codes[row] >= 0 ? dictionaryEntry(column.dictionary, column.codes[row]) : null;
}

/** Gives each distinct string a code, in order of first appearance. */
class DictionaryBuilder {
  private readonly codes = new Map<string, number>();

  code(text: string): number {
    let code = this.codes.get(text);
    if (code === undefined) {
      code = this.codes.size;
      this.codes.set(text, code);
    }
    return code;
  }

  finish(): Dictionary {
    return packDictionary([...this.codes.keys()]);
  }
}

export function textColumn(length: number, read: (row: number) => string | null): TextColumn {
  const builder = new DictionaryBuilder();
  const codes = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    const text = read(row);
    codes[row] = text === null ? -1 : builder.code(text);
  }
  return { codes, dictionary: builder.finish() };
}
