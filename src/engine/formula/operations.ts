// The arithmetic of formulas. Every value is a number: NaN is a blank, and text is a code of `Texts`.
import { fold } from "../../model/fold.js";
import type { AggregateName, FunctionName } from "../../model/formula/functions.js";
import type { Expression } from "../../model/formula/plan.js";
import { denoise, isAbove } from "../../model/rounding.js";
import { Sum } from "../../model/sum.js";

/** The texts that one formula meets. Empty text is a blank. */
export class Texts {
  readonly all: string[] = [];
  private readonly codes = new Map<string, number>();
  private readonly folds: string[] = [];
  private readonly collator = new Intl.Collator("en", { numeric: true });

  code(text: string): number {
    if (text && !this.codes.has(text)) this.codes.set(text, this.all.push(text) - 1);
    return this.codes.get(text) ?? NaN;
  }

  folded(code: number): string {
    return (this.folds[code] ??= fold(this.all[code]));
  }

  /** Without regard to case, as in a spreadsheet, and with SN-2 before SN-10. */
  order(a: number, b: number): number {
    const [one, other] = [this.folded(a), this.folded(b)];
    return one === other ? 0 : this.collator.compare(one, other) || (one < other ? -1 : 1);
  }
}

/** Without rounding noise, so that 10.3 − 10 is within a limit of 0.3. */
const add = (a: number, b: number): number => denoise(a + b, Math.max(Math.abs(a), Math.abs(b)));

function sumOf(values: number[]): number {
  const sum = new Sum();
  for (const value of values) sum.add(value);
  return sum.denoised;
}

const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b));
const greatest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));

const REDUCERS: Record<Exclude<AggregateName, "count">, (values: number[]) => number> = {
  min: least,
  max: greatest,
  spread: (values) => (values.length > 1 ? add(greatest(values), -least(values)) : NaN),
  sum: sumOf,
  avg: (values) => sumOf(values) / values.length,
  median(values) {
    values.sort((a, b) => a - b);
    return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  },
  stdev(values) {
    const mean = sumOf(values) / values.length;
    return Math.sqrt(values.reduce((sum, value) => sum + add(value, -mean) ** 2, 0) / (values.length - 1));
  },
};

/** One blank makes the whole blank: the sum of three motors must not pass for that of four. */
export function aggregateOf(name: AggregateName, values: number[]): number {
  if (name === "count") return values.filter((value) => !Number.isNaN(value)).length;
  return values.length && !values.includes(NaN) ? REDUCERS[name](values) : NaN;
}

/** These can give a value in spite of a blank. */
const OF_LISTS = {
  and: (values: number[]) => (values.includes(0) ? 0 : values.includes(NaN) ? NaN : 1),
  or: (values: number[]) => (values.some(Boolean) ? 1 : values.includes(NaN) ? NaN : 0),
  if: (values: number[]) => (Number.isNaN(values[0]) ? NaN : (values[values[0] ? 1 : 2] ?? NaN)),
  coalesce: (values: number[]) => values.find((value) => !Number.isNaN(value)) ?? NaN,
  isblank: (values: number[]) => Number(Number.isNaN(values[0])),
};

/** Halves go away from zero, as in a spreadsheet. */
function round(value: number, places: number): number {
  const scale = 10 ** Math.trunc(places);
  return (Math.sign(value) * Math.round(denoise(Math.abs(value) * scale))) / scale;
}

const floor = (value: number): number => Math.floor(denoise(value));

/** An argument that was left out is 0. */
type Scalar = (a: number, b: number, c: number) => number;
type ScalarName = Exclude<FunctionName, AggregateName | keyof typeof OF_LISTS>;

function scalars(texts: Texts, onText: boolean | undefined): Record<ScalarName, Scalar> {
  const order = (a: number, b: number): number =>
    onText ? texts.order(a, b) : Number(isAbove(a, b)) - Number(isAbove(b, a));
  const mid: Scalar = (text, start, length) =>
    start < 1 || length < 0 ? NaN : texts.code(texts.all[text].slice(start - 1).slice(0, length));
  return {
    "+": add,
    "-": (a, b) => add(a, -b),
    "*": (a, b) => a * b,
    "/": (a, b) => a / b,
    "^": Math.pow,
    "=": (a, b) => Number(order(a, b) === 0),
    "<>": (a, b) => Number(order(a, b) !== 0),
    "<": (a, b) => Number(order(a, b) < 0),
    "<=": (a, b) => Number(order(a, b) <= 0),
    ">": (a, b) => Number(order(a, b) > 0),
    ">=": (a, b) => Number(order(a, b) >= 0),
    not: (a) => Number(!a),
    round,
    floor,
    ceil: (a) => -floor(-a),
    mod: (a, b) => add(a, -b * floor(a / b)),
    abs: Math.abs,
    power: Math.pow,
    sign: Math.sign,
    sqrt: Math.sqrt,
    exp: Math.exp,
    ln: Math.log,
    log10: Math.log10,
    sin: Math.sin,
    cos: Math.cos,
    tan: Math.tan,
    asin: Math.asin,
    acos: Math.acos,
    atan: Math.atan,
    // x comes first, as in a spreadsheet.
    atan2: (x, y) => (x || y ? Math.atan2(y + 0, x) : NaN),
    degrees: (a) => (a * 180) / Math.PI,
    radians: (a) => (a * Math.PI) / 180,
    seconds: (a) => a,
    minutes: (a) => a / 60,
    hours: (a) => a / 3600,
    days: (a) => a / 86_400,
    contains: (text, part) => Number(texts.folded(text).includes(texts.folded(part))),
    left: (text, length) => mid(text, 1, length),
    right: (text, length) => mid(text, Math.max(texts.all[text].length - Math.trunc(length), 0) + 1, length),
    mid,
  };
}

/** Rows are computed this many at a time, so that a long formula needs no more memory than a short one. */
const CHUNK_ROWS = 4096;
const ZEROS = new Float64Array(CHUNK_ROWS);

/** Gives the values of `length` rows from `start`. They last until it is called again. */
type ChunkReader = (start: number, length: number) => Float64Array;

const finite = (value: number): number => (Number.isFinite(value) ? value : NaN);

function readerOf(expression: Expression, operands: Float64Array[], texts: Texts): ChunkReader {
  if ("operand" in expression) return (start) => operands[expression.operand].subarray(start);
  const results = new Float64Array(CHUNK_ROWS);
  if ("constant" in expression) {
    const { constant } = expression;
    results.fill(typeof constant === "string" ? texts.code(constant) : finite(constant));
    return () => results;
  }
  const { call, args, onText } = expression;
  const readers = args.map((arg) => readerOf(arg, operands, texts));
  if (call === "-" && args.length === 1) readers.unshift(() => ZEROS);
  const scalar: Scalar | undefined = scalars(texts, onText)[call as ScalarName];
  const ofList =
    OF_LISTS[call as keyof typeof OF_LISTS] ??
    ((values: number[]) => aggregateOf(call as AggregateName, values));
  return (start, length) => {
    const columns = readers.map((read) => read(start, length));
    const [a, b = ZEROS, c = ZEROS] = columns;
    const list = columns.map(() => NaN);
    for (let row = 0; row < length; row++) {
      if (scalar) {
        results[row] = Number.isNaN(a[row] + b[row] + c[row]) ? NaN : finite(scalar(a[row], b[row], c[row]));
      } else {
        for (let arg = 0; arg < list.length; arg++) list[arg] = columns[arg][row];
        results[row] = finite(ofList(list));
      }
    }
    return results;
  };
}

/** An expression's value in each of `rows` rows. */
export function compute(
  expression: Expression,
  operands: Float64Array[],
  rows: number,
  texts: Texts,
): Float64Array {
  const values = new Float64Array(rows);
  const read = readerOf(expression, operands, texts);
  for (let start = 0; start < rows; start += CHUNK_ROWS) {
    const length = Math.min(CHUNK_ROWS, rows - start);
    const chunk = read(start, length);
    // Adding zero turns -0 into 0.
    for (let row = 0; row < length; row++) values[start + row] = denoise(chunk[row]) + 0;
  }
  return values;
}
