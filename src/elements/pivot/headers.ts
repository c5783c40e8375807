import { html, nothing } from "lit";
import { attributeDescriptors } from "../../model/execution/result.js";
import { openMenu, type MenuEntry } from "../../ui/controls/index.js";
import { icon } from "../../ui/icons.js";
import type { HeaderCell, Position } from "../../ui/table/model.js";
import type { TableContext } from "./context.js";
import type { PivotData } from "./data.js";
import { aggregationEntries, sortEntries } from "./menu.js";
import { directionOf, sortOn, sortTargetAt, type SortTarget } from "./sorting.js";
import { sharedLevels } from "./wording.js";

export interface HeaderRun {
  column: number;
  span: number;
}

/** For each level of the column headers, the runs of columns under one header. The lowest level has no runs. */
export function headerRuns({ columns, columnLevels, frozen }: PivotData): HeaderRun[][] {
  const levels = Array.from({ length: columnLevels.length || 1 }, (): HeaderRun[] => []);
  columns.forEach((line, index) => {
    const shared = Math.min(sharedLevels(line, columns[index - 1]), levels.length - 1);
    levels.forEach((runs, level) => {
      if (level < shared) runs.at(-1)!.span++;
      else runs.push({ column: frozen + index, span: 1 });
    });
  });
  return levels;
}

/** A pivot table's header rows: the column attributes' names, their elements, and the measures. */
export class Headers {
  readonly rows: HeaderCell[][];
  private readonly hasTitle: boolean;

  /** The rows are built once for a result, so they ask `current` for the context each time they are drawn. */
  constructor(private readonly current: () => TableContext) {
    const { data, columnsTitle } = current().wording;
    const { frozen, columns } = data;
    // Narrow tables unfreeze columns one by one, which a cell that spans them could not follow.
    const corner = Array.from({ length: frozen }, (_, column) => ({
      column,
      view: () => ({ className: "corner" }),
    }));
    const lowest = (column: number): HeaderCell => ({ column, view: () => this.lowestView(column) });
    const levels = headerRuns(data);
    this.hasTitle = columnsTitle !== "";
    this.rows = levels.map((runs, level) =>
      level === levels.length - 1
        ? [...corner, ...runs].map(({ column }) => lowest(column))
        : [...corner, ...runs.map((run) => ({ ...run, view: () => this.elementView(run.column, level) }))],
    );
    if (this.hasTitle)
      this.rows.unshift([...corner, { column: frozen, span: columns.length, view: () => this.titleView() }]);
  }

  sort(position: Position, adds: boolean): void {
    const target = this.targetAt(position);
    if (target) sortOn(this.current(), target, undefined, adds);
  }

  openMenu(position: Position, anchor: Element): boolean {
    const entries = this.entriesAt(position);
    const hasEntries = entries.some((entry) => typeof entry === "object");
    if (hasEntries) openMenu(anchor, entries, { label: this.current().host.t("Column menu") });
    return hasEntries;
  }

  private isTitle({ row, column }: Position): boolean {
    return this.hasTitle && row === -this.rows.length && column >= this.current().wording.data.frozen;
  }

  private targetAt(position: Position): SortTarget | undefined {
    const { wording, arrangement } = this.current();
    if (this.isTitle(position)) return arrangement.columns[0]?.attribute.localIdentifier;
    return position.row === -1 ? sortTargetAt(wording.data, position.column) : undefined;
  }

  private entriesAt(position: Position): MenuEntry[] {
    const context = this.current();
    const { data } = context.wording;
    if (this.isTitle(position)) {
      const sorts = attributeDescriptors([data.result.dimensions[1]]).map((level) => ({
        label: context.wording.title(level),
        items: sortEntries(context, level.attributeHeader.localIdentifier),
      }));
      return [...(sorts.length === 1 ? sorts[0].items : sorts), "separator", ...aggregationEntries(context)];
    }
    if (position.row !== -1) return [];
    const target = this.targetAt(position);
    const measure = data.measureOf(data.columns[position.column - data.frozen])?.measureHeaderItem
      .localIdentifier;
    return [
      ...(target ? sortEntries(context, target) : []),
      "separator",
      ...aggregationEntries(context, measure),
    ];
  }

  private view(position: Position, text: string, className: string): ReturnType<HeaderCell["view"]> {
    const context = this.current();
    const target = this.targetAt(position);
    const direction = target ? directionOf(context, target) : undefined;
    const sort = direction && (direction === "asc" ? "ascending" : "descending");
    const menu = html`<button
      type="button"
      class="button quiet menu"
      tabindex="-1"
      aria-haspopup="menu"
      aria-label=${context.host.t("Column menu")}
      @click=${(event: Event) => this.openMenu(position, event.currentTarget as Element)}
    >
      ${icon("more")}
    </button>`;
    return {
      content: html`<span class="clip">${text}</span
        >${sort ? icon(sort) : nothing}${context.options.aggregations ? menu : nothing}`,
      className: `${className} ${target ? "sortable" : ""}`,
      title: text,
      sort,
    };
  }

  private titleView(): ReturnType<HeaderCell["view"]> {
    const { columnsTitle, data } = this.current().wording;
    return this.view({ row: -this.rows.length, column: data.frozen }, columnsTitle, "title");
  }

  private lowestView(column: number): ReturnType<HeaderCell["view"]> {
    const { wording } = this.current();
    return this.view({ row: -1, column }, wording.heading(column), column < wording.data.frozen ? "" : "end");
  }

  private elementView(column: number, level: number): ReturnType<HeaderCell["view"]> {
    const { wording } = this.current();
    const { columnLevels, columns, frozen, measures } = wording.data;
    const text = wording.label(columnLevels, columns[column - frozen], level);
    const isOverOne = measures.length === 1 && level === columnLevels.length - 2;
    return {
      content: text && html`<span class="clip">${text}</span>`,
      title: text,
      className: isOverOne ? "end" : "",
    };
  }
}
