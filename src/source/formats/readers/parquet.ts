// Parquet, as a flat table with no roles.
import { gunzipSync } from "fflate";
import { decompress as unzstd } from "fzstd";
import {
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type Compressors,
  type FileMetaData,
  type SchemaElement,
} from "hyparquet";
import { toMeasuresError } from "../../../model/errors.js";
import { decimalOfFloat32 } from "../../../model/float32.js";
import { badData, checkLimit } from "../../flat/limits.js";
import type { ReadContext, RecordColumn, Records } from "../records.js";

/** Snappy is built in. */
const COMPRESSORS: Compressors = {
  GZIP: (bytes, size) => gunzipSync(bytes, { out: new Uint8Array(size) }),
  ZSTD: (bytes, size) => unzstd(bytes, new Uint8Array(size)),
};
const TICKS_PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

const isUnsafe = (cell: unknown): boolean => cell != null && Math.abs(Number(cell)) > Number.MAX_SAFE_INTEGER;

function numbersOf(cells: unknown[], convert: (number: number) => number = (number) => number): Float64Array {
  const numbers = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const number = Number(cells[row] ?? NaN);
    numbers[row] = Number.isFinite(number) ? convert(number) : NaN;
  }
  return numbers;
}

function columnOf(element: SchemaElement, cells: unknown[], notify: (message: string) => void): RecordColumn {
  const { name: heading, type, converted_type: converted, logical_type: logical } = element;
  const sample = cells.find((cell) => cell != null);
  const texts = (): (string | null)[] =>
    cells.map((cell) =>
      cell == null ? null : typeof cell === "object" ? JSON.stringify(cell) : String(cell),
    );
  if (converted === "DATE") return { heading, type: "date", cells: numbersOf(cells) };
  if (sample instanceof Date) {
    const isLocal = logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC;
    return { heading, type: isLocal ? "wall-time" : "instant", cells: numbersOf(cells) };
  }
  if (logical?.type === "TIME")
    return {
      heading,
      type: "duration",
      cells: numbersOf(cells, (ticks) => ticks / TICKS_PER_SECOND[logical.unit]),
    };
  if (type === "BOOLEAN") return { heading, type: "boolean", cells: numbersOf(cells) };
  if (type === "FLOAT") return { heading, type: "number", cells: numbersOf(cells, decimalOfFloat32) };
  // Whole numbers past 2^53 are ids, which keep their digits as text.
  if (typeof sample === "bigint" && cells.some(isUnsafe)) return { heading, type: "text", cells: texts() };
  if (converted === "DECIMAL" && cells.some(isUnsafe))
    notify(
      `Column "${heading}" has decimals of more than 15 digits, which are rounded. If they are ids, save them as text.`,
    );
  if (typeof sample === "number" || typeof sample === "bigint")
    return { heading, type: "number", cells: numbersOf(cells) };
  return { heading, type: "untyped", cells: texts() };
}

/** Refuses a file from its footer, before anything is unpacked. */
function checkFile({ num_rows, row_groups }: FileMetaData, columnCount: number): void {
  checkLimit("rows", Number(num_rows));
  checkLimit("columns", columnCount);
  checkLimit("cells", Number(num_rows) * columnCount);
  const chunks = row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []));
  checkLimit(
    "unpacked bytes",
    chunks.reduce((sum, chunk) => sum + Number(chunk.total_uncompressed_size), 0),
  );
  const unread = chunks.find(
    ({ codec }) => !["UNCOMPRESSED", "SNAPPY", ...Object.keys(COMPRESSORS)].includes(codec),
  );
  if (unread)
    throw badData(
      `The Parquet file is compressed with ${unread.codec}. Save it with Snappy, Zstandard or gzip.`,
    );
  const counts = row_groups.map((group) => Number(group.num_rows));
  if (counts.some((count) => count < 0) || counts.reduce((sum, count) => sum + count, 0) !== Number(num_rows))
    throw new Error("its row counts disagree");
}

async function readTable(file: ArrayBuffer, { notify, pause }: ReadContext): Promise<Records> {
  const metadata = parquetMetadata(file);
  const all = parquetSchema(metadata).children;
  const flat = all.filter(
    ({ children, element }) => !children.length && element.repetition_type !== "REPEATED",
  );
  checkFile(metadata, flat.length);
  const nested = all.filter((column) => !flat.includes(column)).map(({ element }) => `"${element.name}"`);
  if (nested.length) notify(`Columns of lists or structures were left out: ${nested.join(", ")}.`);
  const length = Number(metadata.num_rows);
  const columns: RecordColumn[] = [];
  for (const { element } of flat) {
    const cells: unknown[] = new Array(length).fill(null);
    let filled = 0;
    await parquetRead({
      file,
      metadata,
      columns: [element.name],
      compressors: COMPRESSORS,
      onChunk({ columnData, rowStart }) {
        filled += columnData.length;
        if (filled <= length)
          for (let at = 0; at < columnData.length; at++) cells[rowStart + at] = columnData[at];
      },
    });
    if (filled !== length) throw new Error(`column "${element.name}" has ${filled} of ${length} rows`);
    columns.push(columnOf(element, cells, notify));
    await pause();
  }
  return { length, columns, fields: {} };
}

export async function read(bytes: Uint8Array, context: ReadContext): Promise<Records> {
  const isWholeBuffer = bytes.byteLength === bytes.buffer.byteLength;
  const file = (isWholeBuffer ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer;
  try {
    return await readTable(file, context);
  } catch (thrown) {
    const error = toMeasuresError(thrown);
    if (error.code !== "UNKNOWN_ERROR") throw error;
    throw badData(`The Parquet file is cut off or damaged (${error.message}).`);
  }
}
