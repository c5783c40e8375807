import type { TemplateResult } from "lit";
import { openMenu } from "../../ui/controls/index.js";
import { emit } from "../../ui/events.js";
import { windowOf } from "../../ui/host-window.js";
import type { CellEvent, ColumnResize, TableModel } from "../../ui/table/model.js";
import { WindowedTable } from "../../ui/table/table.js";
import type { PivotAttributes } from "./attributes.js";
import { cellView, copyRange, rowView } from "./cells.js";
import type { TableContext } from "./context.js";
import type { PivotPage, PivotData } from "./data.js";
import { collapseEntries } from "./display-menu.js";
import { Drilling } from "./drilling.js";
import type { Edits } from "./edits.js";
import { Headers } from "./headers.js";
import { Sizing } from "./sizing.js";
import { readWidthItem, type ColumnWidthItem } from "./width-items.js";

/** A header's menu button at the size for a finger, with its gap. */
const TOUCH_MENU_WIDTH = 40;

/** The arrow of a group that collapses, with its gap. */
const FOLD_WIDTH = 20;

/** Puts a result on the shared table, and turns what the user does there into sorts, widths and drills. */
export class PivotTable {
  readonly table: WindowedTable<PivotPage>;
  readonly drilling: Drilling;
  private readonly sizing = new Sizing(
    (text, bold) => this.table.measure(text, bold),
    () => this.menuRoom,
    () => (this.context.display.canCollapse ? FOLD_WIDTH : 0),
  );
  private context!: TableContext;
  private headers: { data: PivotData; built: Headers } | undefined;
  private widthItems: ColumnWidthItem[] = [];

  constructor(
    private readonly host: PivotAttributes,
    private readonly edits: Edits,
  ) {
    this.table = new WindowedTable(host);
    this.table.onScroll = () => this.sizing.scrolled();
    this.drilling = new Drilling(host);
  }

  /** `shape` is the same for results that differ only in their order, which keep their column widths. */
  render(context: TableContext, page: PivotPage, shape: string): TemplateResult {
    const { host, table, sizing, drilling } = this;
    const { options, wording, arrangement } = (this.context = context);
    const { data } = wording;
    if (this.headers?.data !== data) this.headers = { data, built: new Headers(() => this.context) };
    const headers = this.headers.built;
    const { rows, columns, measures, filters } = arrangement;
    this.widthItems =
      this.editedWidths([options.columnWidths, rows, columns, measures, filters]) ?? options.columnWidths;
    sizing.startFrom(
      JSON.stringify([
        shape,
        options.defaultWidth,
        options.separators,
        this.menuRoom,
        context.display.canCollapse,
        host.t("Value"),
        host.formatter.settings,
      ]),
    );
    const model: TableModel<PivotPage> = {
      label: host.heading || host.t("Pivot table"),
      rowCount: data.rowCount - data.stuckRows,
      footerRows: data.stuckRows,
      widths: sizing.widths(wording, options, this.widthItems, table.viewportWidth),
      frozen: data.frozen,
      headers: headers.rows,
      maxHeight: options.maxHeight,
      page,
      load: (window, signal) => data.page(window, signal),
      loadRows: (rows) => data.page({ rows, columns: { start: 0, end: 0 } }),
      loadForPaper: (rows, signal) =>
        data.page({ rows, columns: { start: 0, end: data.columnCount } }, signal),
      rowKey: ({ view }, row) => JSON.stringify(data.row(view, row)),
      columnKey: (column) => JSON.stringify(data.columns[column - data.frozen] ?? column),
      row: ({ view }, row) => rowView(context, view, row),
      cell: ({ view }, row, column) =>
        cellView(context, drilling, view, { row, column, firstVisibleRow: table.firstVisibleRow }),
      copy: (range) => copyRange(context, range),
      onActivate: (cell) => (cell.row < 0 ? headers.sort(cell, cell.event.shiftKey) : this.activate(cell)),
      onMenu: (cell) => (cell.row < 0 ? headers.openMenu(cell, cell.element) : this.openGroupMenu(cell)),
      onResize: (resize) => host.store!.pending.track(this.resize(resize)),
    };
    return table.render(model);
  }

  /** Where nothing can hover, the menu's button is always shown, beside the header's text and not over it. */
  private get menuRoom(): number {
    const isTouch = windowOf(this.host).matchMedia("(hover: none)").matches;
    return isTouch && this.context.options.aggregations ? TOUCH_MENU_WIDTH : 0;
  }

  /** A saved view comes from outside, so widths of the wrong shape are left out. */
  private editedWidths(basis: unknown): ColumnWidthItem[] | undefined {
    try {
      return this.edits.get("widths", basis)?.map(readWidthItem);
    } catch {
      return undefined;
    }
  }

  private groupOf({ page, row, column, element }: CellEvent<PivotPage>): ReturnType<PivotData["groupAt"]> {
    return element.classList.contains("folds")
      ? this.context.wording.data.groupAt(page.view, row, column)
      : undefined;
  }

  /** A group's name that can also be drilled collapses by its arrow, or by Space. */
  private activate(cell: CellEvent<PivotPage>): void {
    const { page, row, column, element, event } = cell;
    const group = this.groupOf(cell);
    const isDrillable = element.classList.contains("drillable");
    const meansGroup = "key" in event ? event.key === " " : (event.target as Element).closest(".icon");
    if (group && (meansGroup || !isDrillable)) this.context.display.toggle(group.path);
    else if (isDrillable)
      this.host.store!.pending.track(this.drilling.drill(this.context, page.view, row, column));
  }

  private openGroupMenu(cell: CellEvent<PivotPage>): boolean {
    const { t } = this.host;
    if (!this.groupOf(cell)) return false;
    openMenu(cell.element, collapseEntries(this.context), { label: t("Display") });
    return true;
  }

  private async resize(resize: ColumnResize): Promise<void> {
    const { wording, options } = this.context;
    const { window, view } = this.table.currentPage!;
    const loaded =
      resize.width === "auto"
        ? (await wording.data.page({ ...window, columns: { start: 0, end: Infinity } })).view
        : view;
    const columnWidths = this.sizing.resize(wording, options, this.widthItems, resize, loaded);
    this.edits.set({ widths: columnWidths });
    emit(this.host, "column-resize", { columnWidths: structuredClone(columnWidths) });
  }
}
