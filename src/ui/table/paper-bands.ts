import { html, nothing, type TemplateResult } from "lit";
import type { CellView, Span, TableModel, TableWindow } from "./model.js";
import { indexesOf, within } from "./viewport.js";

/** The frozen columns that each band repeats take at most this share of the paper's width. */
const MAX_REPEATED_SHARE = 0.6;

export const widthOf = (band: number[], widths: number[]): number =>
  band.reduce((sum, column) => sum + widths[column], 0);

/** Splits columns into bands that each fit into `room`. Every band starts with the columns that name its rows. */
export function bandsOf(columns: number[], widths: number[], frozen: number, room: number): number[][] {
  const repeated = columns.filter((column) => column < frozen);
  while (repeated.length > 1 && widthOf(repeated, widths) > room * MAX_REPEATED_SHARE) repeated.pop();
  const bands = [[...repeated]];
  for (const column of columns.slice(repeated.length)) {
    const band = bands.at(-1)!;
    if (band.length > repeated.length && widthOf(band, widths) + widths[column] > room)
      bands.push([...repeated, column]);
    else band.push(column);
  }
  return bands;
}

const styleOf = ({ color = "", background = "" }: CellView): string =>
  color || background ? `color:${color};background-color:${background}` : "";

/** Some columns as a table, whose header a browser repeats on every sheet. `width` is what they need. */
export function renderBand<Page extends { window: TableWindow }>(
  model: TableModel<Page>,
  page: Page,
  rows: Span,
  columns: number[],
  width?: number,
): TemplateResult {
  const { rowCount, footerRows = 0 } = model;
  const headers = model.headers.map((cells) =>
    cells.map(({ column, span = 1, view }) => {
      if (column + span <= columns[0] || column > columns.at(-1)!) return nothing;
      const covered = columns.filter((other) => within({ start: column, end: column + span }, other));
      if (covered.length === 0) return nothing;
      const { className = "", content } = view(page);
      return html`<th class=${className} colspan=${covered.length}>
        <div class="heading">${content}</div>
      </th>`;
    }),
  );
  const renderRow = (row: number): TemplateResult => {
    const cells = columns.map((column) => {
      const view = model.cell(page, row, column);
      return html`<td class=${view.className ?? ""} .style=${styleOf(view)}>${view.content}</td>`;
    });
    const className = row >= rowCount ? "summary" : (model.row?.(page, row).className ?? "");
    // prettier-ignore
    return html`<tr class=${className}>${cells}</tr>`;
  };
  // The bottom rows are not in a `tfoot`, which would put the totals of all rows under each sheet's few.
  const body = [...indexesOf(rows), ...indexesOf({ start: rowCount, end: rowCount + footerRows })];
  // prettier-ignore
  return html`<table .style=${width ? `--_band-width:${width}` : ""}>
    <thead>${headers.map((cells) => html`<tr>${cells}</tr>`)}</thead>
    <tbody>${body.map(renderRow)}</tbody>
  </table>`;
}
