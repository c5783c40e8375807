import { html } from "lit";
import type { SummaryRow } from "../../model/summary.js";
import { openedField } from "../../state/actions.js";
import { openMenu } from "../../ui/controls/menu.js";
import { icon } from "../../ui/icons.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import type { CellEvent, HeaderCell, TableModel, TableWindow } from "../../ui/table/model.js";
import type { RowActions } from "./actions.js";
import { cellView, COLUMNS, type SummaryColumn } from "./columns.js";
import type { SummaryLayout } from "./layout.js";
import { isLoading } from "./ranking.js";
import { shiftText, type Wording } from "./wording.js";

/** All rows are on the page, so one page holds them. */
export interface SummaryPage {
  window: TableWindow;
  rows: SummaryRow[];
}

export interface TableInputs {
  host: MeasuresElement;
  page: SummaryPage;
  wording: Wording;
  layout: SummaryLayout;
  columns: SummaryColumn[];
  /** The table's width. */
  room: number;
  headingWidth(text: string): number;
  actionsOf(row: SummaryRow): RowActions;
  choose(changes: Partial<SummaryLayout>): void;
}

/** The columns up to this one are kept in view while the names can give way. */
const LAST_ESSENTIAL = COLUMNS.findIndex(({ id }) => id === "shift");
const WIDEST_NAMES = 240;
/** A heading's padding and its arrow. */
const HEADING_EXTRA = 42;

export function pageOf(rows: SummaryRow[]): SummaryPage {
  return {
    rows,
    window: { rows: { start: 0, end: rows.length }, columns: { start: 0, end: COLUMNS.length } },
  };
}

function widthsOf({ columns, layout, room, wording, headingWidth }: TableInputs): number[] {
  const widths = columns.map(
    ({ id, width, title }) =>
      layout.widths[id] ?? Math.max(width, headingWidth(wording.t(title)) + HEADING_EXTRA),
  );
  if (layout.widths.name) return widths;
  const spare = (end?: number): number => widths.slice(1, end).reduce((left, width) => left - width, room);
  widths[0] = Math.max(widths[0], Math.min(spare(LAST_ESSENTIAL + 1), WIDEST_NAMES), spare());
  return widths;
}

function headerOf(
  { wording, layout: { sort } }: TableInputs,
  column: SummaryColumn,
): ReturnType<HeaderCell["view"]> {
  const direction = sort?.column === column.id ? (sort.descending ? "descending" : "ascending") : undefined;
  const title = wording.t(column.title);
  return {
    sort: direction,
    title,
    className: column.isNumeric ? "end" : "",
    content: html`<span class="clip">${title}</span>${direction && icon(direction)}`,
  };
}

/** One way, then the other, then worst first again. */
function nextSort(
  { sort }: SummaryLayout,
  { id, startsDescending = false }: SummaryColumn,
): SummaryLayout["sort"] {
  if (sort?.column !== id) return { column: id, descending: startsDescending };
  return sort.descending === startsDescending ? { column: id, descending: !startsDescending } : undefined;
}

export function tableModel(inputs: TableInputs): TableModel<SummaryPage> {
  const { host, page, wording, layout, columns, actionsOf, choose } = inputs;
  const { rows } = page;
  const opened = openedField(host.store!.state)?.reference;
  const activate = ({ row, column, element }: CellEvent<SummaryPage>): void => {
    if (row < 0) {
      if (columns[column].value) choose({ sort: nextSort(layout, columns[column]) });
      return;
    }
    const { shift } = rows[row];
    const actions = actionsOf(rows[row]);
    if (!shift || columns[column].id !== "shift") actions.open();
    else openMenu(element, actions.shiftEntries(element), { label: shiftText(wording, rows[row], shift) });
  };
  const copied = (row: SummaryRow, { id, value }: SummaryColumn) =>
    id === "shift" ? row.shift && shiftText(wording, row, row.shift) : (value?.(row, wording) ?? null);
  return {
    label: wording.t("Summary of measures"),
    rowCount: rows.length,
    widths: widthsOf(inputs),
    frozen: 1,
    headers: [columns.map((one, column) => ({ column, view: () => headerOf(inputs, one) }))],
    page,
    load: async () => page,
    loadRows: async () => page,
    loadForPaper: async () => page,
    rowKey: (page, row) => page.rows[row]?.field,
    columnKey: (column) => columns[column].id,
    cell: ({ rows }, row, column) =>
      column > 0 && isLoading(rows[row])
        ? { className: "pending" }
        : cellView(columns[column], rows[row], wording),
    dependencies: [wording.formatter, wording.t("Measure")],
    row: ({ rows }, row) => ({ selected: rows[row].field === opened }),
    copy: async (range) =>
      rows
        .slice(range.rows.start, range.rows.end)
        .map((row) =>
          columns.slice(range.columns.start, range.columns.end).map((column) => copied(row, column)),
        ),
    onActivate: activate,
    onMenu: ({ row, element }) => {
      if (row >= 0) openMenu(element, actionsOf(rows[row]).menu(element), { label: rows[row].name });
      return row >= 0;
    },
    onResize: ({ column, width }) => {
      const { [columns[column].id]: _, ...others } = layout.widths;
      choose({ widths: width === "auto" ? others : { ...others, [columns[column].id]: width } });
    },
  };
}
