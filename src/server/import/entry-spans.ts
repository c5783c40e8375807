import { textAt, type TextColumn } from "../../model/columns.js";
import { quote, textOf } from "../../source/flat/columns/cells.js";
import type { RawColumn } from "../../source/flat/columns/table-builder.js";
import type { Workings } from "../../source/flat/plant/plant-builder.js";
import { NeedsWholeTable } from "./batch-reader.js";
import { NumberList, TextIndex } from "./off-heap.js";

/** Each entry's earliest row, and the time of its latest. */
function boundsOf({ entries: { groups }, times }: Workings): {
  firstRows: Int32Array;
  endTimes: Float64Array;
} {
  const firstRows = new Int32Array(groups.count).fill(-1);
  const endTimes = new Float64Array(groups.count).fill(-Infinity);
  groups.of.forEach((entry, row) => {
    if (firstRows[entry] < 0 || (times && times[row] < times[firstRows[entry]])) firstRows[entry] = row;
    if (times && times[row] > endTimes[entry]) endTimes[entry] = times[row];
  });
  return { firstRows, endTimes };
}

/** Finds an entry of several rows that may have begun in an earlier batch. A retest in a later batch is none. */
export class EntrySpans {
  /** What the rows of one entry have in common. The lists hold, for each, what is known of its latest entry. */
  private readonly sessions = new TextIndex();
  private readonly batchNumbers = new NumberList();
  private readonly openingDatasets = new NumberList();
  private readonly endTimes = new NumberList();
  private readonly datasets = new TextIndex();
  private batchNumber = 0;

  check(workings: Workings): void {
    const { table, roles, units, entries, times } = workings;
    if (!roles.entry && !roles.dataset) return;
    this.batchNumber++;
    const text = (column: RawColumn | undefined): TextColumn | undefined => column && textOf(column.cells);
    const [names, datasets] = [roles.entry, roles.dataset].map(text);
    const files = table.columns.find(({ origin }) => origin === "file");
    const inferredBy = [roles.station, entries.groups.isTimed ? roles.timestamp : undefined];
    const shared = [files, roles.process, ...(roles.entry ? [roles.entry] : inferredBy)].map(text);
    const { firstRows, endTimes } = boundsOf(workings);

    firstRows.forEach((row, entry) => {
      if (!datasets && names!.codes[row] < 0) return;
      const unit = textAt(units.ids, units.groups.of[row]);
      const session = this.sessions.add(
        JSON.stringify([unit, ...shared.map((column) => textAt(column, row))]),
      );
      const opening = this.datasets.add(textAt(datasets, row) ?? "");
      const earlier = this.batchNumbers.get(session);
      if (earlier && earlier !== this.batchNumber) {
        // A dataset that comes again starts an entry.
        const isRetest = !names && opening === this.openingDatasets.get(session);
        if (!isRetest || (times && times[row] < this.endTimes.get(session)))
          throw new NeedsWholeTable(
            `The rows of ${quote(unit ?? "")} lie far apart. Sort the rows by serial number.`,
          );
      }
      this.batchNumbers.set(session, this.batchNumber);
      this.openingDatasets.set(session, opening);
      this.endTimes.set(session, endTimes[entry]);
    });
  }
}
