import { html } from "lit";
import { conditionKeys } from "../../model/conditions.js";
import { keyId } from "../../model/measure-key.js";
import { calculationLines } from "../../ui/formula/wording.js";
import { icon } from "../../ui/icons.js";
import type { HeaderCell } from "../../ui/table/model.js";
import { keepOrder } from "../../ui/text-order.js";
import type { GridContext } from "./context.js";
import type { GridColumn, GridPage } from "./page.js";
import { columnLabel, headerLines } from "./wording.js";

export interface HeaderOptions {
  /** Stands in for the second line. */
  note?: string;
  openMenu(cell: HTMLElement): void;
}

export function headerView(
  context: GridContext,
  { request }: GridPage,
  column: GridColumn,
  options: HeaderOptions,
): ReturnType<HeaderCell["view"]> {
  const { host, store } = context;
  const { t } = host;
  const { name, note: usualNote } = headerLines(context, column);
  const label = columnLabel(context, column);
  const rank = request.sortBy.findIndex(({ key }) => keyId(key) === column.id);
  const sort = rank < 0 ? undefined : request.sortBy[rank].direction === "asc" ? "ascending" : "descending";
  const isFiltered = conditionKeys(store.state.filterBy).some((key) => keyId(key) === column.id);
  const load = store.loadStateOf(column.key, context.fields);
  const loading =
    load.status === "loading" && (load.rows ? t("Loading… {rows} rows", { rows: load.rows }) : t("Loading…"));
  const note = load.status === "failed" ? t("Failed to load") : loading || (options.note ?? usualNote);
  const openMenu = (event: Event): void =>
    options.openMenu((event.target as Element).closest(".tabulator-cell")!);
  return {
    sort,
    className: column.isNumeric ? "end" : "",
    title: [label, note, ...calculationLines(context.fields, column.field, t)].join("\n"),
    content: html`
      <div class="titles">
        <div class="name">
          <span class="text">${name}</span>
          ${sort ? html`<span class="sign">${icon(sort)}${request.sortBy.length > 1 ? rank + 1 : ""}</span>` : ""}
          ${isFiltered ? html`<span class="sign" role="img" aria-label=${t("Filtered")}>${icon("filter")}</span>` : ""}
        </div>
        <div class="note text ${load.status}">${keepOrder(note)}</div>
      </div>
      <button
        type="button"
        class="button quiet column-menu"
        tabindex="-1"
        aria-label=${t("Menu of {name}", { name: label })}
        @click=${openMenu}
      >
        ${icon("more")}
      </button>
    `,
  };
}
