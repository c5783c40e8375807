import type { Catalog, Dataset } from "../../model/catalog.js";
import { textAt, type TextColumn } from "../../model/columns.js";
import type { TimeZone } from "../../model/time-zone.js";
import { textOf } from "../../source/flat/columns/cells.js";
import { eachAlone } from "../../source/flat/plant/grouping.js";
import type { Workings } from "../../source/flat/plant/plant-builder.js";
import { isAboutExport } from "../../source/flat/sheet/titles.js";
import { rowSetOf, type RowSet } from "../database/row-sets.js";
import { sql } from "../database/sql.js";
import type { Batch } from "./batch-reader.js";
import { BatchRows, isFilled, pickRows } from "./batch-rows.js";
import { entryDigests, EqualEntries, type ProcessEntries } from "./entry-keys.js";
import { slicesOf, type Ledger } from "./ledger.js";
import { TextIndex } from "./off-heap.js";
import { UnitRegister, type BatchUnits } from "./unit-register.js";

/** What the processes of one batch share. The lists are by the batch's id of an entry. */
interface BatchContext {
  rows: BatchRows;
  units: BatchUnits;
  files: Int32Array;
  places: Int32Array;
  /** Its id in the database if it is new there, else 0. */
  newIds: Float64Array;
  /** The datasets that come from title blocks, and those that say nothing of an entry's content. */
  titleIds: Set<string>;
  incidentalIds: Set<string>;
}

/** The same rows may come under another file name, or in an export of another day. */
function datasetOrigins({ table, datasets }: Workings): Pick<BatchContext, "titleIds" | "incidentalIds"> {
  const origins = new Map(table.columns.map(({ heading, origin }) => [heading, origin]));
  const [titleIds, incidentalIds] = [new Set<string>(), new Set<string>()];
  for (const { dataset, measure } of datasets) {
    const origin = measure.isNamedByRows ? undefined : origins.get(measure.id);
    if (origin === "file" || (origin === "title" && isAboutExport(measure.id))) incidentalIds.add(dataset.id);
    else if (origin === "title") titleIds.add(dataset.id);
  }
  return { titleIds, incidentalIds };
}

/**
 * Adds a table's batches to a database within one write. An entry is known by its content, so a row that is there
 * already, from this file or one that overlaps it, is not added again. It remembers what it wrote, because not every
 * engine shows a write its own rows.
 */
export class Importer {
  private readonly units: UnitRegister;
  private readonly equalEntries = new EqualEntries();
  private readonly links = new TextIndex();
  private readonly fileNames = new TextIndex();
  private readonly storedDatasets: Map<string, Dataset>;

  /** `added` lists what to take from the batches, and `merged` is the database's catalog with that in it. */
  constructor(
    private readonly ledger: Ledger,
    private readonly zone: TimeZone,
    private readonly catalogs: { added: Catalog; merged: Catalog },
  ) {
    this.units = new UnitRegister(ledger);
    this.storedDatasets = new Map(catalogs.merged.datasets.map((dataset) => [dataset.id, dataset]));
  }

  async add({ flat, workings }: Batch): Promise<void> {
    if (flat.rowCount === 0) return;
    const { count } = workings.entries.groups;
    const context: BatchContext = {
      rows: new BatchRows(flat, this.zone),
      units: await this.units.meet(workings),
      files: this.numberFiles(workings),
      places: new Int32Array(count),
      newIds: new Float64Array(count),
      ...datasetOrigins(workings),
    };
    const wanted = new Set(this.catalogs.added.datasets.map(({ id }) => id));
    for (const { id } of flat.catalog.processes) {
      const datasets = flat.catalog.datasets.filter(
        (dataset) => dataset.process_id === id && wanted.has(dataset.id),
      );
      if (await this.addEntries(context, id, datasets))
        await this.ledger.writer.insert("values", this.newValues(context, datasets));
    }
    for (const { id } of flat.catalog.components) await this.addLinks(context, id);
  }

  finish(): Promise<void> {
    return this.units.write();
  }

  /** The number of each entry's file, which rises through the import. */
  private numberFiles({ table, entries: { groups } }: Workings): Int32Array {
    const files = new Int32Array(groups.count);
    const column = table.columns.find(({ origin }) => origin === "file");
    if (!column) return files;
    const names = textOf(column.cells);
    let file = 0;
    groups.of.forEach((entry, row) => {
      if (names.codes[row] !== names.codes[row - 1]) file = this.fileNames.add(textAt(names, row) ?? "");
      files[entry] = file;
    });
    return files;
  }

  /** Fills `newIds` for the process's entries, and gives whether any is new. */
  private async addEntries(context: BatchContext, processId: string, datasets: Dataset[]): Promise<boolean> {
    const { ledger } = this;
    const { rows, units, files, places, newIds } = context;
    const table = rows.table("entries", processId);
    const ids = table.id as Float64Array;
    const unitCodes = (table.unique_identifier_id as TextColumn).codes;
    const order = eachAlone(table.length).of;
    if (this.fileNames.size > 1) order.sort((a, b) => files[ids[a]] - files[ids[b]] || a - b);
    order.forEach((row, place) => (places[ids[row]] = place));
    for (const id of ids) newIds[id] = 0;

    const addedBefore = ledger.added.entries;
    const entries = { rows, processId, order, places, serialOf: units.serialOf };
    for await (const fresh of this.newEntries(context, entries, datasets)) {
      const freshRows = fresh.map(({ row }) => row);
      const firstId = ledger.takeIds("entries", fresh.length);
      freshRows.forEach((row, at) => (newIds[ids[row]] = firstId + at));
      const unitIds = freshRows.map((row) => this.units.use(units.numbers[unitCodes[row]]));
      const columns: RowSet["columns"] = {
        ...pickRows(rows.columns("entries", processId), freshRows),
        process_id: processId,
        id: (at) => firstId + at,
        unit_id: (at) => unitIds[at],
        import_key: (at) => fresh[at].key,
      };
      await ledger.writer.insert("entries", [{ length: fresh.length, columns }]);
    }
    return ledger.added.entries > addedBefore;
  }

  /** The entries that neither the database nor an earlier file has, some at a time. */
  private async *newEntries(
    { files, titleIds, incidentalIds }: BatchContext,
    entries: ProcessEntries,
    datasets: Dataset[],
  ): AsyncGenerator<{ row: number; key: string }[]> {
    const { rows, processId, order } = entries;
    const ids = rows.table("entries", processId).id as Float64Array;
    const content = datasets.filter(({ id }) => !incidentalIds.has(id));
    const digests = entryDigests(entries, content);
    // Earlier versions did not read title blocks, so the keys that they stored lack them.
    const untitled = content.filter(({ id }) => !titleIds.has(id));
    const mayBeUntitled = untitled.length < content.length && this.ledger.lastStoredIds.entries > 0;
    const untitledDigests = mayBeUntitled ? entryDigests(entries, untitled) : undefined;

    for (const places of slicesOf(order.length)) {
      const candidates = places.flatMap((place) => {
        const row = order[place];
        const digest = digests.next().value!;
        const untitledDigest = untitledDigests?.next().value;
        const count = this.equalEntries.count(digest, files[ids[row]]);
        if (count === 0) return [];
        return {
          row,
          key: `${digest}.${count}`,
          untitledKey: untitledDigest && `${untitledDigest}.${count}`,
        };
      });
      const keys = candidates.flatMap(({ key, untitledKey }) => (untitledKey ? [key, untitledKey] : key));
      const stored = new Set<unknown>();
      const isOwn = sql`process_id = ${processId}`;
      for await (const found of this.ledger.lookUp("entries", sql`import_key`, isOwn, "import_key", keys))
        for (const [key] of found) stored.add(key);
      const fresh = candidates.filter(({ key, untitledKey }) => !stored.has(key) && !stored.has(untitledKey));
      if (fresh.length) yield fresh;
    }
  }

  private *newValues({ rows, newIds }: BatchContext, datasets: Dataset[]): Generator<RowSet> {
    for (const dataset of datasets) {
      const values = rows.table("values", dataset.id);
      const entryIds = values.process_entry_id as Float64Array;
      const picked = new Int32Array(values.length);
      let length = 0;
      for (let row = 0; row < values.length; row++)
        if (newIds[entryIds[row]] && isFilled(values, row)) picked[length++] = row;
      const own = pickRows(rows.columns("values", dataset.id, dataset), picked);
      const firstId = this.ledger.takeIds("values", length);
      const columns: RowSet["columns"] = {
        ...own,
        dataset_id: dataset.id,
        id: (at) => firstId + at,
        entry_id: (at) => newIds[entryIds[picked[at]]],
      };
      for (const side of ["lsl", "usl"] as const) {
        const limit = dataset[side];
        if (limit !== this.storedDatasets.get(dataset.id)![side])
          columns[side] = own[side] ? (at) => own[side](at) ?? limit : limit;
      }
      yield { length, columns };
    }
  }

  private async addLinks({ rows, units }: BatchContext, component_id: string): Promise<void> {
    const { ledger, links } = this;
    const table = rows.table("links", component_id);
    const ends = [table.unique_identifier_id, table.has_child_of_id] as TextColumn[];
    for (const slice of slicesOf(table.length)) {
      const pairs = slice
        .map((row) => ends.map(({ codes }) => this.units.idOf(units.numbers[codes[row]])))
        .filter((pair) => pair.every(Boolean));
      const children = [...new Set(pairs.map(([, child]) => child))];
      const isOwn = sql`component_id = ${component_id}`;
      for await (const found of ledger.lookUp("links", sql`parent_id, child_id`, isOwn, "child_id", children))
        for (const pair of found) links.add(pair.join());
      const fresh = pairs.flatMap(([parent_id, child_id]) => {
        const known = links.size;
        if (links.add(`${parent_id},${child_id}`) < known) return [];
        return { component_id, id: ledger.takeIds("links"), parent_id, child_id };
      });
      if (fresh.length) await ledger.writer.insert("links", [rowSetOf(fresh)]);
    }
  }
}
