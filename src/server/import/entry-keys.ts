// An entry's key is a digest of its content, whatever the order of the columns, and its count among the equal entries of
// its file. Databases hold these keys, so the text that is digested must never change.
import { createHash } from "node:crypto";
import type { Dataset } from "../../model/catalog.js";
import type { TextColumn } from "../../model/columns.js";
import { eachAlone } from "../../source/flat/plant/grouping.js";
import type { TableRow } from "../database/database.js";
import { isFilled, type BatchRows } from "./batch-rows.js";
import { NumberList, TextIndex } from "./off-heap.js";

export interface ProcessEntries {
  rows: BatchRows;
  processId: string;
  /** The rows of the process's entries, in the order in which they are added. */
  order: Int32Array;
  /** By the batch's id of an entry, its place in `order`. */
  places: Int32Array;
  serialOf(code: number): string | null;
}

/** About how many values are text on the heap at a time. */
const VALUES_AT_ONCE = 20_000;

/** Walks one dataset's values in the order of their entries. */
function valueWalker(
  { rows, places }: ProcessEntries,
  dataset: Dataset,
): (contents: string[], start: number) => void {
  const values = rows.table("values", dataset.id);
  const entryIds = values.process_entry_id as Float64Array;
  const placeOf = (row: number): number => places[entryIds[row]];
  const isInOrder = entryIds.every((_, row) => row === 0 || placeOf(row - 1) <= placeOf(row));
  const sorted = isInOrder
    ? undefined
    : eachAlone(values.length).of.sort((a, b) => placeOf(a) - placeOf(b) || a - b);
  const { number_value, text_value, time_value, is_pass } = rows.columns("values", dataset.id, dataset);
  const valueAt = number_value ?? text_value ?? time_value;
  const opening = `${JSON.stringify(dataset.id)}[`;
  let next = 0;
  return (contents, start) => {
    for (; next < values.length; next++) {
      const row = sorted ? sorted[next] : next;
      const at = placeOf(row) - start;
      if (at >= contents.length) return;
      if (isFilled(values, row))
        contents[at] += `${opening}${JSON.stringify(valueAt(row))},${is_pass?.(row) ?? null}]`;
    }
  };
}

/** The digest of each entry in turn, with its values of these datasets. */
export function* entryDigests(entries: ProcessEntries, datasets: Dataset[]): Generator<string, void> {
  const { rows, processId, order, serialOf } = entries;
  const { codes } = rows.table("entries", processId).unique_identifier_id as TextColumn;
  const properties = Object.entries(rows.columns("entries", processId)).filter(
    ([name]) => name !== "id" && name !== "unit_id",
  );
  const describe = (row: number): string => {
    const cells: TableRow = {};
    for (const [name, read] of properties) cells[name] = read(row) ?? undefined;
    return JSON.stringify([processId, serialOf(codes[row]), cells]);
  };
  const walkers = [...datasets]
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .map((dataset) => valueWalker(entries, dataset));
  const valueCount = datasets.reduce(
    (count, { id }) => count + rows.table("values", id).length,
    order.length,
  );
  const step = Math.ceil((VALUES_AT_ONCE * order.length) / valueCount);
  for (let start = 0; start < order.length; start += step) {
    const contents = Array.from(order.subarray(start, start + step), describe);
    for (const walk of walkers) walk(contents, start);
    for (const content of contents)
      yield createHash("sha256").update(content).digest("base64url").slice(0, 22);
  }
}

/** Counts equal entries within each file. All of one file's must come before the next one's. */
export class EqualEntries {
  private readonly digests = new TextIndex();
  private readonly files = new NumberList();
  private readonly counts = new NumberList();
  private readonly highestCounts = new NumberList();

  /** The entry's count in its file, or 0 if an earlier file had as many like it. */
  count(digest: string, file: number): number {
    const number = this.digests.add(digest);
    const count = this.files.get(number) === file ? this.counts.get(number) + 1 : 1;
    this.files.set(number, file);
    this.counts.set(number, count);
    if (count <= this.highestCounts.get(number)) return 0;
    this.highestCounts.set(number, count);
    return count;
  }
}
