import { DictionaryBuilder, type TextColumn } from "../../model/columns.js";

/** A cell as its file gave it. */
export type Raw = string | number | boolean;

/** A column before it has a type. Repeated cells share a code, so each is parsed once. -1 is a blank. */
export interface Cells {
  codes: Int32Array;
  values: Raw[];
}

export interface RawColumn extends Cells {
  heading: string;
  /** From a row of units under the headings. */
  unit?: string;
}

export interface RawTable {
  length: number;
  columns: RawColumn[];
  delimiter?: string;
}

/** A column with this many different cells holds measurements or serials, where looking for repeats is wasted. */
const MAX_SHARED = 1 << 16;
/** A number needs no cleaning, so finding its repeat soon costs more than it saves. */
const MAX_SHARED_NUMBERS = 1 << 11;

/** Without stray spaces, or the `="007"` that keeps a spreadsheet from dropping zeros. Undefined for a blank. */
export function cleanCell(cell: unknown): Raw | undefined {
  if (typeof cell !== "string")
    return (typeof cell === "object" && cell ? JSON.stringify(cell) : (cell ?? undefined)) as Raw;
  const text = cell.trim();
  if (text[0] === "=" && /^="[^"]*"$/.test(text)) return cleanCell(text.slice(2, -1));
  return (
    (/[^ -~]/.test(text)
      ? text
          .replace(/^[\u200b\0]+|[\u200b\0]+$/g, "")
          .replace(/\r\n?/g, "\n")
          .replaceAll("\u00a0", " ")
          .normalize()
      : text) || undefined
  );
}

export class CellsBuilder {
  private codes = new Int32Array(0);
  private readonly values: Raw[] = [];
  private readonly known = new Map<unknown, number>();

  set(row: number, cell: unknown): void {
    const isSharing = this.known.size < (typeof cell === "number" ? MAX_SHARED_NUMBERS : MAX_SHARED);
    let code = isSharing ? this.known.get(cell) : undefined;
    if (code === undefined) {
      const value = cleanCell(cell);
      code = value === undefined ? -1 : this.values.push(value) - 1;
      if (isSharing) this.known.set(cell, code);
    }
    if (row >= this.codes.length) this.resize(row * 2 + 64);
    this.codes[row] = code;
  }

  has(cell: Raw): boolean {
    return this.known.has(cell);
  }

  finish(length: number): Cells {
    this.resize(length);
    return { codes: this.codes, values: this.values };
  }

  private resize(length: number): void {
    const codes = new Int32Array(length).fill(-1);
    codes.set(this.codes.subarray(0, length));
    this.codes = codes;
  }
}

/** The cells of some rows, with only the values that those rows hold. */
export function pickCells({ codes, values }: Cells, rows: Int32Array): Cells {
  const kept: Raw[] = [];
  const newCodes = new Map<number, number>([[-1, -1]]);
  const picked = rows.map((row) => {
    let code = newCodes.get(codes[row]);
    if (code === undefined) newCodes.set(codes[row], (code = kept.push(values[codes[row]]) - 1));
    return code;
  });
  return { codes: picked, values: kept };
}

/** Each row's number, from the number of each value. */
export function spread({ codes }: Cells, numbers: ArrayLike<number>): Float64Array {
  const column = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) column[row] = codes[row] < 0 ? NaN : numbers[codes[row]];
  return column;
}

/** Equal text gets equal codes, which ascend in order of first appearance. */
export function textOf({ codes, values }: Cells): TextColumn {
  const builder = new DictionaryBuilder();
  const textCodes = values.map((value) => builder.code(String(value)));
  return { codes: codes.map((code) => (code < 0 ? -1 : textCodes[code])), dictionary: builder.finish() };
}

/** Several columns as one. A row is blank only where all of them are. */
export function joinCells(columns: Cells[], separator: string): Cells {
  const builder = new CellsBuilder();
  const { length } = columns[0].codes;
  for (let row = 0; row < length; row++) {
    const parts = columns.map(({ codes, values }) => values[codes[row]] ?? "");
    if (parts.some((part) => part !== "")) builder.set(row, parts.join(separator));
  }
  return builder.finish(length);
}

/** How many rows hold a value that passes `test`. */
export function countRows({ codes, values }: Cells, test: (value: Raw, code: number) => boolean): number {
  const passes = values.map(test);
  if (!passes.includes(true)) return 0;
  let count = 0;
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0 && passes[codes[row]]) count++;
  return count;
}

/** What programs and people write where there is no value. */
export function isNullWord(value: Raw): boolean {
  return /^(n\/?a|n\.a\.?|nan|nat|null|\(null\)|none|nil|undefined|\\N|[-–—.?]+|#[a-z/0]+[!?]?)$/i.test(
    String(value),
  );
}

export function quote(value: Raw): string {
  const text = String(value);
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}
