import { MeasuresError } from "../../model/errors.js";
import type { ExecutionDefinition } from "../../model/execution/definition.js";
import {
  measureDescriptors,
  type DataValue,
  type DataView,
  type DimensionDescriptor,
  type HeaderItem,
  type MeasureDescriptor,
} from "../../model/execution/result.js";
import type { ExecutionResult } from "../../state/execution.js";
import type { Span, TableWindow } from "../../ui/table/model.js";

/** Every column's headers are held on the page, and browsers cap an element's width. */
const MAX_COLUMNS = 20_000;

/** Further grand totals would leave no room for the rows, so they then scroll with them. */
const MAX_STUCK_ROWS = 6;

/** Cells that a table reads to find its columns' widths. */
const SAMPLE = { rows: 100, cells: 100_000 };

/** A row's or a column's header at each level of its dimension. */
export type HeaderPath = HeaderItem[];

export interface PivotPage {
  window: TableWindow;
  view: DataView;
}

export const isTotal = (line: HeaderPath): boolean => line.some((item) => "totalHeaderItem" in item);

const lineAt = (levels: HeaderItem[][], position: number): HeaderPath =>
  levels.map((level) => level[position]);

/**
 * An execution's result as a table. Its first `frozen` columns are the row headers; then come the result's
 * columns and its grand total columns. Its rows are the result's, then its grand total rows.
 */
export class PivotData {
  readonly definition: ExecutionDefinition;
  readonly rowLevels: DimensionDescriptor["headers"];
  readonly columnLevels: DimensionDescriptor["headers"];
  readonly measures: MeasureDescriptor[];
  readonly frozen: number;
  readonly columns: HeaderPath[];
  readonly totalRows: HeaderPath[];
  /** Rows and columns of the result, without its grand totals. */
  readonly size: { rows: number; columns: number };
  readonly stuckRows: number;

  /** `top` is a window of the first rows and all columns. */
  constructor(
    readonly result: ExecutionResult,
    readonly top: DataView,
  ) {
    this.definition = result.definition;
    [this.rowLevels, this.columnLevels] = result.dimensions.map(({ headers }) => headers);
    this.measures = measureDescriptors(result);
    this.frozen = this.rowLevels.length;
    // A dimension with nothing in it has one line, which is worth showing only if it holds values.
    const count = (levels: unknown[], dimension: number): number =>
      levels.length || this.measures.length ? top.totalCount[dimension] : 0;
    this.size = { rows: count(this.rowLevels, 0), columns: count(this.columnLevels, 1) };
    const [down = [], across = []] = top.grandTotals;
    this.columns = Array.from({ length: this.size.columns + across.length }, (_, column) =>
      lineAt(top.headerItems[1], column),
    );
    this.totalRows = down.map((totalHeaderItem) => this.rowLevels.map(() => ({ totalHeaderItem })));
    this.stuckRows = down.length > MAX_STUCK_ROWS ? 0 : down.length;
  }

  static async read(result: ExecutionResult, withSample: boolean, signal?: AbortSignal): Promise<PivotData> {
    const columns = (await result.readWindow([0, 0], [0, 0], signal)).totalCount[1];
    if (columns > MAX_COLUMNS) {
      const message = `This table would have ${columns} columns; the limit is ${MAX_COLUMNS}. Move an attribute to the rows, or filter.`;
      throw new MeasuresError("DATA_TOO_LARGE_TO_DISPLAY", message, "columns");
    }
    const rows = withSample ? Math.min(SAMPLE.rows, Math.ceil(SAMPLE.cells / (columns || 1))) : 0;
    return new PivotData(result, await result.readWindow([0, 0], [rows, columns], signal));
  }

  get isEmpty(): boolean {
    return this.top.totalCount.includes(0);
  }

  get rowCount(): number {
    return this.size.rows + this.totalRows.length;
  }

  get columnCount(): number {
    return this.frozen + this.columns.length;
  }

  /** The row before the window is read too, since it tells whether the first one begins a group. */
  async page(window: TableWindow, signal?: AbortSignal): Promise<PivotPage> {
    const spans = [
      { start: window.rows.start - 1, end: window.rows.end },
      { start: window.columns.start - this.frozen, end: window.columns.end - this.frozen },
    ];
    const lengths = [this.size.rows, this.size.columns];
    const clip = (edge: keyof Span): number[] =>
      spans.map((span, dimension) => Math.min(Math.max(span[edge], 0), lengths[dimension]));
    const [starts, ends] = [clip("start"), clip("end")];
    const sizes = ends.map((end, dimension) => end - starts[dimension]);
    return { window, view: await this.result.readWindow(starts, sizes, signal) };
  }

  /** The body rows that a view holds, then the grand total rows. */
  rowsIn({ offset, count }: DataView): number[] {
    const body = Array.from({ length: Math.min(count[0], this.size.rows) }, (_, index) => offset[0] + index);
    return [...body, ...this.totalRows.map((_, index) => this.size.rows + index)];
  }

  row(view: DataView, row: number): HeaderPath {
    return this.totalRows[row - this.size.rows] ?? lineAt(view.headerItems[0], row - view.offset[0]);
  }

  value(view: DataView, row: number, column: number): DataValue {
    const position = [row, column - this.frozen];
    const [y, x] = position.map((index, dimension) => index - view.offset[dimension]);
    const totalRow = row - this.size.rows;
    const totalColumn = column - this.frozen - this.size.columns;
    const cells =
      totalRow >= 0 && totalColumn >= 0
        ? view.totalTotals?.[0]
        : totalRow >= 0
          ? view.totals?.[0]
          : totalColumn >= 0
            ? view.totals?.[1]
            : (view.data as DataValue[][]);
    return cells?.[totalRow >= 0 ? totalRow : y]?.[totalColumn >= 0 ? totalColumn : x] ?? null;
  }

  /** The measure of a line of the dimension that holds the measures, which are its last level. */
  measureOf(line: HeaderPath | undefined): MeasureDescriptor | undefined {
    const item = line?.at(-1);
    if (!item || "attributeHeaderItem" in item) return undefined;
    return this.measures[
      ("measureHeaderItem" in item ? item.measureHeaderItem.order : item.totalHeaderItem.measureIndex) ?? -1
    ];
  }

  measureAt(view: DataView, row: number, column: number): MeasureDescriptor | undefined {
    return this.measureOf(this.columns[column - this.frozen]) ?? this.measureOf(this.row(view, row));
  }
}
