import { looseName } from "../../../model/catalog.js";
import type { Raw } from "../columns/cells.js";
import type { ColumnBuilder } from "../columns/column-builder.js";
import type { OpenColumn, Specification, TableBuilder } from "../columns/table-builder.js";
import { means } from "../words.js";
import type { Head } from "./head.js";
import { isGroupWord, specificationOf, type LabelledRow } from "./labelled-rows.js";
import type { SheetLine } from "./lines.js";
import type { ScannedRow } from "./row-scanner.js";
import type { Title } from "./titles.js";

/** Writes the rows under one line of headings into the table, with the titles and limits that hold for them. */
export class Block {
  readonly headings: SheetLine["cells"];
  titles = new Map<string, Raw | undefined>();
  specifying: LabelledRow[] = [];
  private readonly columns: OpenColumn[];
  private readonly builders: ColumnBuilder[];
  /** Where a gauge writes the unit's id beside each value: the columns of those ids. */
  private readonly idColumns: number[];
  /** The first row that has not been given its titles and limits. */
  private start: number;

  constructor(
    private readonly table: TableBuilder,
    { headings, names }: Head,
    private readonly notify: (message: string) => void,
  ) {
    this.headings = headings;
    this.idColumns = pairedIds(headings);
    const [firstId, ...laterIds] = this.idColumns;
    const known = new Set(names.map((name) => table.find(name)));
    const columns = table.columnsFor(names.filter((_, column) => !laterIds.includes(column)));
    for (const column of laterIds) columns.splice(column, 0, columns[firstId]);
    columns.forEach((column, at) => {
      column.isOptional = headings[at] === undefined && (!known.has(column) || column.isOptional);
      column.origin = undefined;
    });
    this.columns = columns;
    this.builders = columns.map(({ builder }) => builder);
    this.start = table.length;
  }

  /** Whether rows can go from the text straight into the columns. */
  get takesScannedRows(): boolean {
    return this.idColumns.length === 0;
  }

  /** Takes the row's first `count` cells. */
  addScanned({ text, codes, starts, ends }: ScannedRow, count: number): void {
    const { builders, table } = this;
    if (count > builders.length) this.widen(count);
    const row = table.length;
    for (let column = 0; column < count; column++) {
      if (ends[column] > starts[column])
        builders[column].setWritten(row, text, codes, starts[column], ends[column]);
    }
    table.endRows();
  }

  add({ cells }: SheetLine): void {
    if (this.idColumns.length) return this.addPairs(cells);
    const { builders, table } = this;
    for (let column = 0; column < cells.length; column++) {
      if (cells[column] === undefined) continue;
      if (column >= builders.length) this.widen(column + 1);
      builders[column].set(table.length, cells[column]);
    }
    table.endRows();
  }

  /** Each value belongs to the unit whose id stands before it. */
  private addPairs(cells: SheetLine["cells"]): void {
    const ids = new Set(this.idColumns.map((column) => cells[column]));
    ids.delete(undefined);
    if (ids.size > 1)
      this.notify(
        "Some lines hold values of several units. Each unit's values were given a row of their own.",
      );
    for (const id of ids.size ? ids : [undefined]) {
      let owner = id;
      let hasId = false;
      cells.forEach((cell, column) => {
        const isId = this.idColumns.includes(column);
        if (isId) owner = cell ?? [...ids][0];
        if (cell === undefined || owner !== id || (isId && hasId)) return;
        hasId ||= isId;
        if (column >= this.builders.length) this.widen(column + 1);
        this.builders[column].set(this.table.length, cell);
      });
      this.table.endRows();
    }
  }

  setTitles(titles: Title[]): void {
    for (const { key, value } of titles) this.titles.set(key, value);
  }

  /** Gives the rows so far their titles and limits, so that those can change for the next rows. */
  close(isKept: (key: string) => boolean = () => true): void {
    const { table, start } = this;
    if (start === table.length && start > 0) return;
    const own = new Set(this.titles.size ? this.columns.map(({ heading }) => looseName(heading)) : []);
    const keys = new Map<string, Raw>();
    for (const [key, value] of this.titles)
      if (value !== undefined && isKept(key))
        keys.set(own.has(looseName(key)) ? `${key} (title)` : key, value);
    for (const [key, value] of keys) {
      const before = table.width;
      const [column] = table.columnsFor([key]);
      if (table.width > before) column.origin = "title";
      table.fill(column, start, value);
    }
    if (this.specifying.length)
      this.columns.forEach((column, at) => {
        const specification: Specification = {};
        for (const { line, meaning, column: label } of this.specifying)
          if (at !== label && !isGroupWord(line.cells[at]))
            Object.assign(specification, specificationOf(meaning, line.cells[at]));
        if (Object.keys(specification).length) table.specify(column, start, specification);
      });
    this.start = table.length;
  }

  /** Goes on after the table's rows were taken out. */
  resume(): void {
    this.columns.forEach(({ builder }, at) => (this.builders[at] = builder));
    this.start = this.table.length;
  }

  private widen(width: number): void {
    for (let at = this.columns.length; at < width; at++) {
      const base = `Column ${at + 1}`;
      const isTaken = this.columns.some(({ heading }) => heading === base);
      const column = this.table.column(isTaken ? `${base} (2)` : base, { isOptional: true });
      this.columns.push(column);
      this.builders.push(column.builder);
    }
  }
}

/** The places of an id's heading that comes again before each value's. */
function pairedIds(headings: SheetLine["cells"]): number[] {
  if (new Set(headings).size === headings.length) return [];
  const id = headings.find(
    (heading, at) => means(heading, "identifier") && headings.indexOf(heading, at + 1) > 0,
  );
  if (id === undefined) return [];
  const places = headings.flatMap((heading, column) => (heading === id ? column : []));
  const hasValue = (place: number, at: number): boolean =>
    headings.slice(place, places[at + 1]).some((heading) => means(heading, "value"));
  return places.every(hasValue) ? places : [];
}
