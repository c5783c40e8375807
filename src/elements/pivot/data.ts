import { MeasuresError } from "../../model/errors.js";
import type { ExecutionDefinition } from "../../model/execution/definition.js";
import type { GroupPath, Outline } from "../../model/execution/outline.js";
import {
  measureDescriptors,
  type DataValue,
  type DataView,
  type DimensionDescriptor,
  type HeaderItem,
  type MeasureDescriptor,
} from "../../model/execution/result.js";
import { phrase } from "../../model/phrase.js";
import type { ExecutionResult } from "../../state/execution.js";
import type { Span, TableWindow } from "../../ui/table/model.js";

/** Every column's headers are held on the page, and browsers cap an element's width. */
const MAX_COLUMNS = 20_000;

/** Further grand totals would leave no room for the rows, so they then scroll with them. */
const MAX_STUCK_ROWS = 6;

/** Cells that a table reads to find its columns' widths. */
const SAMPLE = { rows: 100, cells: 100_000 };

export const SCALE_STEPS = 5;

export const SHARE_NAMES = {
  row: phrase("% of row"),
  column: phrase("% of column"),
  total: phrase("% of total"),
};

function asShare({ measureHeaderItem: item }: MeasureDescriptor, share: string): MeasureDescriptor {
  const values = { name: item.wording, qualifier: { english: share, values: {} } };
  const wording = { english: "{name} ({qualifier})", values };
  return {
    measureHeaderItem: {
      ...item,
      wording,
      format: "0.0%",
      isDefaultFormat: false,
      kind: "number",
      unit: undefined,
    },
  };
}

/** A row's or a column's header at each level of its dimension. */
export type HeaderPath = HeaderItem[];

export interface PivotPage {
  window: TableWindow;
  view: DataView;
}

export const isTotal = (line: HeaderPath): boolean => line.some((item) => "totalHeaderItem" in item);

const isCollapsed = (item: HeaderItem | undefined): boolean =>
  Boolean(item && "totalHeaderItem" in item && item.totalHeaderItem.isCollapsed);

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
    readonly outline: Outline | undefined,
  ) {
    this.definition = result.definition;
    [this.rowLevels, this.columnLevels] = result.dimensions.map(({ headers }) => headers);
    this.measures = measureDescriptors(result).map((measure, index) =>
      top.outline?.shared?.[index] ? asShare(measure, SHARE_NAMES[outline!.shareOf!]) : measure,
    );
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

  static async read(
    result: ExecutionResult,
    outline: Outline | undefined,
    withSample: boolean,
    signal?: AbortSignal,
  ): Promise<PivotData> {
    const columns = (await result.readWindow([0, 0], [0, 0], signal)).totalCount[1];
    if (columns > MAX_COLUMNS) {
      const message = `This table would have ${columns} columns; the limit is ${MAX_COLUMNS}. Move an attribute to the rows, or filter.`;
      throw new MeasuresError("DATA_TOO_LARGE_TO_DISPLAY", message, "columns");
    }
    const rows = withSample ? Math.min(SAMPLE.rows, Math.ceil(SAMPLE.cells / (columns || 1))) : 0;
    return new PivotData(result, await result.readWindow([0, 0], [rows, columns], signal), outline);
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

  /** The group that a row's header names, if it has rows within it. */
  groupAt(
    view: DataView,
    row: number,
    column: number,
  ): { path: GroupPath; isCollapsed: boolean } | undefined {
    const inner = this.rowLevels[column + 1];
    if (!inner || !("attributeHeader" in inner)) return undefined;
    const line = this.row(view, row);
    const path = line
      .slice(0, column + 1)
      .flatMap((item) => ("attributeHeaderItem" in item ? [item.attributeHeaderItem.uri] : []));
    return path.length > column ? { path, isCollapsed: isCollapsed(line[column + 1]) } : undefined;
  }

  /** A value's step on its measure's colour scale. Totals have none. */
  stepAt(view: DataView, row: number, column: number): number | undefined {
    const scale = view.outline?.scale;
    if (!scale || column < this.frozen) return undefined;
    const line = this.row(view, row);
    const value = this.value(view, row, column);
    const range = scale.ranges[this.measures.indexOf(this.measureAt(view, row, column)!)];
    const isTotalCell =
      (isTotal(line) && !line.some(isCollapsed)) || isTotal(this.columns[column - this.frozen]);
    const depth = line.filter((item) => "attributeHeaderItem" in item).length;
    if (value === null || !range || range[0] === range[1] || isTotalCell || depth !== scale.depth)
      return undefined;
    return Math.min(SCALE_STEPS - 1, Math.floor((SCALE_STEPS * (value - range[0])) / (range[1] - range[0])));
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
