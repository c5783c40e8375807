import type { TemplateResult } from "lit";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { plainCopy } from "../../model/plain.js";
import { selectUnit } from "../../ui/cells/index.js";
import { openMenu } from "../../ui/controls/index.js";
import { emit } from "../../ui/events.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { CellEvent, CellView, ColumnResize, TableModel } from "../../ui/table/model.js";
import { WindowedTable } from "../../ui/table/table.js";
import { groupCell, serialCell, unloadedCell, valueCell } from "./cells.js";
import { cycleSort, moveColumn } from "./column-actions.js";
import { columnMenu } from "./column-menu.js";
import type { GridContext } from "./context.js";
import { copyRange } from "./copy.js";
import { headerView } from "./header.js";
import { hostContent, type CellRenderers } from "./host-cells.js";
import { toggled } from "./layout.js";
import { OpenedCell } from "./opened-cell.js";
import {
  isGroup,
  lineAt,
  lineKey,
  loadKeyPage,
  loadPage,
  loadPaperPage,
  type GridColumn,
  type GridPage,
  unusualRows,
} from "./page.js";
import { ColumnSizes } from "./sizing.js";
import { summaryCell, summaryMenu } from "./summaries.js";
import { Totals } from "./totals.js";
import { groupLabel } from "./wording.js";

const HEADER_HEIGHT = 44;

export interface TableOptions {
  label: string;
  renderers: CellRenderers | undefined;
  maxHeight: number | undefined;
}

/** Shows pages of units on the table adapter, and acts on what the user does there. */
export class GridTable {
  readonly table: WindowedTable<GridPage>;
  private readonly sizes: ColumnSizes;
  private readonly totals: Totals;
  private readonly openedCell: OpenedCell;
  private context!: GridContext;
  /** The page whose columns are nearest to the view. */
  private latest: GridPage | undefined;
  private first: GridPage | undefined;
  private lastClicked = "";
  private awaited: string | undefined;

  constructor(
    private readonly host: MeasuresElement,
    page: () => GridPage | undefined,
  ) {
    this.table = new WindowedTable(host);
    this.sizes = new ColumnSizes((text, bold) => this.table.measure(text, bold));
    this.totals = new Totals(host, () => (page() === this.first ? this.latest : page()));
    this.openedCell = new OpenedCell(host);
    // After a scroll, the element that the opened cell points at shows another row.
    this.table.onScroll = () => this.openedCell.close();
    host.addController(this);
  }

  /** Scrolls to a key's column once it is there. */
  reveal(key: MeasureKey): void {
    this.awaited = keyId(key);
  }

  hostUpdated(): void {
    const column = this.first?.columns.find(({ id }) => id === this.awaited);
    if (!column) return;
    this.awaited = undefined;
    this.table.revealColumn(column.index);
  }

  render(
    context: GridContext,
    page: GridPage,
    { label, renderers, maxHeight }: TableOptions,
  ): TemplateResult {
    const { sizes } = this;
    const { store, host } = (this.context = context);
    if (page !== this.first) this.first = this.latest = page;
    const totalOf = this.totals.of(page);
    sizes.fit(context, this.latest!);
    for (const column of this.latest!.columns) sizes.fitSummary(context, column, totalOf(column));
    const room = (this.table.viewportWidth || Infinity) - sizes.widthOf(context, page.columns[0]);
    const widths = this.latest!.columns.map((column) => sizes.widthOf(context, column, room));

    const cell = (shown: GridPage, row: number, index: number): CellView => {
      const column = shown.columns[index];
      if (row >= page.lineCount)
        return index
          ? summaryCell(context, column, shown.totals ? shown.totals[column.slot] : totalOf(column))
          : { content: host.t("All rows"), className: "strong" };
      const line = lineAt(shown, row);
      if (!line) return {};
      if (isGroup(line))
        return index
          ? summaryCell(context, column, line.summaries[column.slot])
          : groupCell(context, shown, line);
      if (index === 0) {
        const member = {
          member: line.unit,
          value: line.unit.identifier,
          verdict: null,
          attempts: 1,
          failedEarlier: false,
        };
        const content = hostContent(context, renderers, column, line, {
          members: [member],
          memberCount: 1,
          failedCount: 0,
        });
        return {
          ...serialCell(line.unit.identifier, shown.request.groupBy.length),
          ...(content != null && { content }),
        };
      }
      const values = line.cells[column.slot];
      if (!values) return unloadedCell(context, column);
      const content = hostContent(context, renderers, column, line, values);
      if (content != null) return { content, className: column.isNumeric ? "end" : "" };
      // Paper has no tooltips, so it gets all the members that a cell holds.
      return valueCell(
        context,
        column,
        values,
        shown.totals ? Infinity : widths[index],
        sizes.slotOf(column),
      );
    };

    const model: TableModel<GridPage> = {
      label,
      maxHeight,
      widths,
      page,
      cell,
      dependencies: [
        host.t,
        host.formatter,
        renderers,
        store.hooks.resolveFile,
        context.defaultSummary,
        JSON.stringify([
          context.layout.summaries,
          page.columns.map(totalOf),
          this.latest!.columns.map((column) => sizes.slotOf(column)),
        ]),
      ],
      rowCount: page.lineCount,
      frozen: page.request.frozen,
      headers: [
        page.columns.map(({ index }) => ({ column: index, view: (shown) => this.header(shown, index) })),
      ],
      headerHeight: HEADER_HEIGHT,
      footerRows: page.lineCount && !page.isEarly && page.columns.length > 1 ? 1 : 0,
      firstMovable: 1,
      load: async (window, signal) => {
        const loaded = await loadPage(store, page.request, window, signal, page.isEarly);
        if (signal.aborted) return loaded;
        const hasOtherColumns =
          JSON.stringify(window.columns) !== JSON.stringify(this.latest!.window.columns);
        if (sizes.fit(this.context, loaded) || hasOtherColumns) host.requestUpdate();
        return (this.latest = loaded);
      },
      loadRows: (rows, compared) => loadKeyPage(store, page, rows, compared),
      loadForPaper: (rows, signal) => loadPaperPage(store, page, rows, signal),
      unusualRows,
      rowKey: lineKey,
      columnKey: (index) => page.columns[index].id,
      row: (shown, row) => {
        const line = row < 0 || row >= page.lineCount ? undefined : lineAt(shown, row);
        if (!line || isGroup(line)) return { className: line && "summary group-row" };
        const selected = store.state.selectedUnit;
        return { selected: selected?.id === line.unit.id && selected.componentId === line.unit.componentId };
      },
      copy: (range) => copyRange(context, this.latest!, range, totalOf),
      onActivate: (event) => this.activate(event),
      onMenu: (event) => this.openMenu(event),
      onResize: (resize) => this.resize(resize),
      onMove: (from, to) => moveColumn(context, page, from, to),
    };
    return this.table.render(model);
  }

  private header(page: GridPage, index: number): ReturnType<typeof headerView> {
    const { context, table } = this;
    const column = page.columns[index];
    // A group's heading scrolls away, so the first header says which group the rows are in.
    const line = index === 0 && !page.totals ? lineAt(page, table.firstVisibleRow) : undefined;
    const note = line && !isGroup(line) && line.group ? groupLabel(context, page, line.group, 0) : undefined;
    return headerView(context, page, column, {
      note,
      openMenu: (anchor) => this.openColumnMenu(page, column, anchor),
    });
  }

  private openColumnMenu(page: GridPage, column: GridColumn, anchor: HTMLElement): void {
    const fitWidth = (): void => this.resize({ column: column.index, width: "auto" });
    openMenu(anchor, columnMenu(this.context, page, column, anchor, fitWidth), {
      label: this.host.t("Column"),
    });
  }

  /** Opens what a cell has to offer: a column's menu, the choice of summary, or the members and attempts. */
  private openMenu({ page, row, column: index, element, event }: CellEvent<GridPage>): boolean {
    const { context } = this;
    const column = page.columns[index];
    const line = row < page.lineCount ? lineAt(page, row) : undefined;
    if (row < 0) this.openColumnMenu(page, column, element);
    else if (index === 0 || (event.target as Element).closest("a, img")) return false;
    else if (row >= page.lineCount || isGroup(line)) {
      const summary = isGroup(line) ? line.summaries[column.slot] : this.totals.of(page)(column);
      openMenu(element, summaryMenu(context, column, summary), { label: this.host.t("Summary") });
    } else if (line?.cells[column.slot]) this.openedCell.open(element, line.unit, column);
    return true;
  }

  private activate(cell: CellEvent<GridPage>): void {
    const { page, row, column, event } = cell;
    const { store, layout } = this.context;
    if (row < 0)
      return cycleSort(store, page.columns[column].key, event.shiftKey || event.ctrlKey || event.metaKey);
    const line = row < page.lineCount ? lineAt(page, row) : undefined;
    if (isGroup(line) && column === 0) {
      const except = toggled(layout.collapsed.except, line.groupId);
      return this.context.changeLayout({ collapsed: { ...layout.collapsed, except } });
    }
    if (!line || isGroup(line)) return void this.openMenu(cell);
    // A second click opens a cell. It need not be a quick double click, so it works by touch too.
    const clicked = JSON.stringify([line.unit.id, column]);
    const isAgain = !("key" in event) && clicked === this.lastClicked;
    this.lastClicked = clicked;
    if (!isAgain || store.state.selectedUnit?.id !== line.unit.id) selectUnit(this.host, line.unit);
    if (isAgain || ("key" in event && event.key === "Enter")) this.openMenu(cell);
  }

  private resize({ column: index, width }: Pick<ColumnResize, "column" | "width">): void {
    const { context, sizes } = this;
    const page = this.table.currentPage!;
    const column = page.columns[index];
    const { [column.id]: _earlier, ...widths } = context.layout.widths;
    if (width === "auto") sizes.forget(column);
    else widths[column.id] = width;
    context.changeLayout({ widths });
    emit(this.host, "column-resize", { key: plainCopy(column.key), width });
  }
}
