import type { ReactiveController } from "lit";
import { drillEvent, drillOf, isDrillable, type DrillHeader } from "../../model/execution/drill.js";
import { isFieldFilter } from "../../model/execution/filters.js";
import type { AttributeDescriptor, DataView } from "../../model/execution/result.js";
import { ElementName } from "../../ui/element-name.js";
import { emit } from "../../ui/events.js";
import { elementLabel, headerLabel } from "../../ui/execution-labels.js";
import type { PivotAttributes } from "./attributes.js";
import type { TableContext } from "./context.js";
import { isTotal, type HeaderPath } from "./data.js";

function elementsOf(levels: unknown[], line: HeaderPath): DrillHeader[] {
  return line.flatMap((item, level) =>
    "attributeHeaderItem" in item ? { ...(levels[level] as AttributeDescriptor), ...item } : [],
  );
}

const idOf = (headers: DrillHeader[]): string =>
  JSON.stringify(
    headers.map((header) =>
      "measureHeaderItem" in header
        ? header.measureHeaderItem.localIdentifier
        : [header.attributeHeader.identifier, header.attributeHeaderItem.uri],
    ),
  );

/** Which cells can be drilled, and the filter that the drilled one puts on the other views. */
export class Drilling implements ReactiveController {
  private readonly name: ElementName;
  private release: (() => void) | undefined;

  constructor(private readonly host: PivotAttributes) {
    this.name = new ElementName(host, "pivot");
    host.addController(this);
  }

  get source(): string {
    return this.name.value;
  }

  /** The cell is known by its filter, so a view or a link brings it back. */
  private get drilled(): unknown {
    return this.host.store?.state.viewFilters.find(({ source }) => source === this.source)?.highlight;
  }

  hostUpdate(): void {
    const {
      source,
      host: { store },
    } = this;
    // By the time that the element hears it has left the page, it has lost its store and its name.
    this.release = this.drilled
      ? () => store!.history.as("element", () => store!.setViewFilter(source, null))
      : undefined;
  }

  hostDisconnected(): void {
    if (!this.host.keepFilter) this.release?.();
  }

  classAt(context: TableContext, view: DataView, row: number, column: number): string | undefined {
    const headers = this.drillableAt(context, view, row, column);
    return headers && (this.drilled && idOf(headers) === this.drilled ? "drillable drilled" : "drillable");
  }

  async drill(context: TableContext, view: DataView, row: number, column: number): Promise<void> {
    const { host } = this;
    const { store, t, formatter } = host;
    const { data } = context.wording;
    const headers = this.drillableAt(context, view, row, column);
    if (!headers || !store) return;
    const whole = (
      await data.page({ rows: { start: row, end: row + 1 }, columns: { start: 0, end: Infinity } })
    ).view;
    const elements = data
      .row(view, row)
      .flatMap((item) => ("attributeHeaderItem" in item ? item.attributeHeaderItem : []));
    const values = data.columns.map((_, index) => data.value(whole, row, data.frozen + index));
    const cell = { type: "table", element: "cell", rowIndex: row, columnIndex: column };
    const detail = drillEvent(view, headers, {
      ...cell,
      row: [...elements.map((item) => ({ id: item.uri, ...item })), ...values],
    });
    const drill = drillOf(headers);
    if (!emit(host, "drill", detail) || !host.drillToUnits || !drill) return;

    if (idOf(headers) === this.drilled) return store.setViewFilter(this.source, null);
    const names = headers.map((header) =>
      "measureHeaderItem" in header
        ? headerLabel(header, t)
        : elementLabel(header.attributeHeaderItem.name, header.attributeHeader, t, formatter),
    );
    // A measure's records are narrowed by the table's filters already.
    const own = "measureHeaderItem" in headers[0] ? [] : context.arrangement.filters.filter(isFieldFilter);
    const filters = [...drill.filters, ...own];
    store.setViewFilter(this.source, {
      label: names.join(" · "),
      drill: { ...drill, filters },
      highlight: idOf(headers),
    });
  }

  /** The measure and elements that meet in a cell, if it can be drilled. Totals and blanks cannot. */
  private drillableAt(
    { options, wording }: TableContext,
    view: DataView,
    row: number,
    column: number,
  ): DrillHeader[] | undefined {
    const { drillableItems } = options;
    if (drillableItems.length === 0 && !this.host.drillToUnits) return undefined;
    const { data } = wording;
    const line = data.row(view, row).slice(0, column + 1);
    const across = data.columns[column - data.frozen] ?? [];
    const isValue = column >= data.frozen;
    if (isTotal([...line, ...across]) || (isValue && data.value(view, row, column) === null))
      return undefined;
    const measure = data.measureOf(across) ?? data.measureOf(line);
    const elements = [...elementsOf(data.columnLevels, across), ...elementsOf(data.rowLevels, line)];
    const headers = measure ? [measure, ...elements] : elements;
    const own = isValue ? headers : [measure ?? elements.at(-1)!];
    const isListed = drillableItems.length ? isDrillable(drillableItems, own, view) : drillOf(headers);
    return isListed ? headers : undefined;
  }
}
