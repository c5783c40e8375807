import { Precision, tableFromIPC, Type, type Batch, type DataType } from "@uwdata/flechette";
import { packDictionary, type Column, type TextColumn } from "../../model/columns.js";
import { MeasuresError } from "../../model/errors.js";
import { decimalOfFloat32 } from "../../model/float32.js";
import { useCodecs } from "./arrow-codecs.js";
import { plainValue } from "./arrow-values.js";
import { narrowIds, type FieldReader } from "./field-reader.js";
import { parseJson } from "./json-page.js";
import { badData, cutOff, type ResourcePage } from "./page.js";

type AnyBatch = Batch<unknown> & { type: DataType };

const startsMessage = (bytes: Uint8Array): boolean => bytes.join() === "255,255,255,255";
const isFileMark = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes) === "ARROW1";

/** By its first bytes, since a static server does not know the content type. */
export function isArrow(buffer: ArrayBuffer): boolean {
  const bytes = new Uint8Array(buffer);
  return startsMessage(bytes.subarray(0, 4)) || isFileMark(bytes.subarray(0, 6));
}

function setBlanks<Values extends Float64Array | Int32Array>(
  batch: AnyBatch,
  values: Values,
  blank: number,
): Values {
  if (batch.nullCount)
    for (let row = 0; row < batch.length; row++) if (!batch.isValid(row)) values[row] = blank;
  return values;
}

/** Reads 64-bit integers without making a BigInt of each. Undefined if one is too long for a double. */
function longs(batch: AnyBatch): Float64Array | undefined {
  const { buffer, byteOffset } = batch.values;
  const words = new Int32Array(buffer, byteOffset, batch.length * 2);
  const numbers = new Float64Array(batch.length);
  for (let row = 0; row < numbers.length; row++) {
    numbers[row] = words[row * 2 + 1] * 2 ** 32 + (words[row * 2] >>> 0);
    if (Math.abs(numbers[row]) > Number.MAX_SAFE_INTEGER) return undefined;
  }
  return numbers;
}

function texts(batch: AnyBatch): TextColumn | undefined {
  const { length, type } = batch;
  if (type.typeId === Type.Dictionary && type.dictionary.typeId === Type.Utf8) {
    const entries = (batch as unknown as { cache: (string | null)[] }).cache;
    const codes = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      const code = Number(batch.values[row]);
      codes[row] = entries[code] ? code : -1;
    }
    return {
      codes: setBlanks(batch, codes, -1),
      dictionary: packDictionary(entries.map((entry) => entry ?? "")),
    };
  }
  if (type.typeId !== Type.Utf8) return undefined;
  const offsets = (batch.offsets as Int32Array).subarray(0, length + 1);
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(
    batch.values.subarray(0, offsets[length]),
  );
  // Where every character is one byte, Arrow's layout is already that of a dictionary.
  if (text.length !== offsets[length] || offsets[0] !== 0) return undefined;
  const codes = new Int32Array(length);
  for (let row = 0; row < length; row++) codes[row] = offsets[row + 1] > offsets[row] ? row : -1;
  return { codes: setBlanks(batch, codes, -1), dictionary: { text, offsets } };
}

function numbers(batch: AnyBatch): Float64Array | undefined {
  const { values, length, type } = batch;
  if (values instanceof BigInt64Array) return longs(batch);
  if (values instanceof BigUint64Array || (type.typeId === Type.Float && type.precision === Precision.HALF))
    return undefined;
  const copy = new Float64Array(values.subarray(0, length));
  for (let row = 0; row < length; row++) if (!Number.isFinite(copy[row])) copy[row] = NaN;
  return values instanceof Float32Array ? copy.map(decimalOfFloat32) : copy;
}

/** The batch as a column, without making a value of each cell. Undefined unless it has the type that is wanted. */
function readInPlace(batch: AnyBatch, wanted: FieldReader["type"]): Column | undefined {
  const { type, length, values } = batch;
  const isNumber = type.typeId === Type.Int || type.typeId === Type.Float;
  if (wanted === "text" || (wanted === "id" && !isNumber)) return texts(batch);
  if (wanted === "id" && values instanceof Int32Array && !batch.nullCount) return values.subarray(0, length);
  let read: Float64Array | undefined;
  if (wanted === "id" || wanted === "number" || wanted === "duration")
    read = isNumber ? numbers(batch) : undefined;
  else if (wanted === "time") {
    // Nanoseconds are too long for `longs`, and a time without a zone is a wall time.
    const perMillisecond = type.typeId === Type.Timestamp && type.timezone ? 1000 ** (type.unit - 1) : 0;
    read = perMillisecond >= 1 ? longs(batch) : undefined;
    if (perMillisecond > 1) read = read?.map((time) => Math.floor(time / perMillisecond));
  } else if (type.typeId === Type.Bool) {
    read = new Float64Array(length);
    for (let row = 0; row < length; row++) read[row] = ((values[row >> 3] as number) >> (row & 7)) & 1;
  }
  if (read) setBlanks(batch, read, NaN);
  return read && wanted === "id" ? narrowIds(read) : read;
}

function decode(buffer: ArrayBuffer, name: string): ResourcePage {
  useCodecs(name);
  const table = tableFromIPC(buffer, { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true });
  const stated = (key: string): string | undefined => table.schema.metadata?.get(key) || undefined;
  const names = table.names as string[];
  const feed = (path: string, reader: FieldReader): boolean => {
    const batches = names.includes(path) ? (table.getChild(path).data as AnyBatch[]) : null;
    if (!batches) reader.addChunk({ length: table.numRows });
    const keepsDigits = reader.type === "id" || reader.type === "text";
    for (const batch of batches ?? []) {
      const isBlank = batch.nullCount === batch.length;
      const column = isBlank ? undefined : readInPlace(batch, reader.type);
      if (column) reader.dateOnly = false;
      if (column || isBlank) reader.addChunk({ length: batch.length, column });
      else reader.addValues(Array.from(batch, (value) => plainValue(value, batch.type, keepsDigits)));
    }
    // A column that is all blank may be left out.
    return !!batches || path === "value";
  };
  const sample = (): unknown =>
    table.numRows &&
    [0, table.numRows >> 1, table.numRows - 1].map((row) =>
      table.children.map((column) => String(column.at(row))),
    );
  const deleted = parseJson(stated("deleted") ?? "[]", name);
  if (!Array.isArray(deleted)) throw badData(name, 'must list its "deleted" ids in an array.');
  const rows = { length: table.numRows, names, feed, sample };
  return { rows, isBare: false, next: stated("next"), cursor: stated("cursor"), deleted };
}

/** Reads an Arrow IPC stream or file. `next`, `cursor` and `deleted` are in the schema's metadata. */
export function arrowPage(buffer: ArrayBuffer, name: string): ResourcePage {
  const bytes = new Uint8Array(buffer);
  // Without its end marker, a stream that stops between two batches would look whole.
  const isWhole = bytes.subarray(-8).join() === "255,255,255,255,0,0,0,0" || isFileMark(bytes.subarray(-6));
  if (!isWhole) throw cutOff(name);
  try {
    return decode(buffer, name);
  } catch (error) {
    if (error instanceof MeasuresError) throw error;
    throw badData(name, `is not Arrow that can be read: ${(error as Error).message}`);
  }
}
