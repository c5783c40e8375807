import { html } from "lit";
import type { DataView } from "../../model/execution/result.js";
import { wallText } from "../../model/spreadsheet.js";
import { schemeColors } from "../../ui/format-colors.js";
import { icon } from "../../ui/icons.js";
import type { CellView, CopiedValue, RowView, TableWindow } from "../../ui/table/model.js";
import { indexesOf } from "../../ui/table/viewport.js";
import { keepsGroups } from "./arrangement.js";
import type { TableContext } from "./context.js";
import { isTotal } from "./data.js";
import type { Drilling } from "./drilling.js";
import { noteAt, noteLines } from "./notes.js";
import { sharedLevels } from "./wording.js";

function isGrouped({ options, arrangement, wording: { data } }: TableContext): boolean {
  return (
    options.groupRows && data.frozen > 1 && (Boolean(data.outline?.groups) || keepsGroups(arrangement, 1))
  );
}

/** How many of a row's headers repeat those of the row above. */
function repeatedLevels({ wording: { data } }: TableContext, view: DataView, row: number): number {
  const hasAbove = row > view.offset[0] && row !== data.size.rows;
  return hasAbove ? sharedLevels(data.row(view, row), data.row(view, row - 1)) : 0;
}

export function rowView(context: TableContext, view: DataView, row: number): RowView {
  const startsGroup = row > 0 && isGrouped(context) && repeatedLevels(context, view, row) === 0;
  const classes = [isTotal(context.wording.data.row(view, row)) && "summary", startsGroup && "group-start"];
  return { className: classes.filter(Boolean).join(" ") };
}

/** A group's name stands in its first row, and in the first row in view. */
export function cellView(
  context: TableContext,
  drilling: Drilling,
  view: DataView,
  { row, column, firstVisibleRow }: { row: number; column: number; firstVisibleRow: number },
): CellView {
  const { wording } = context;
  const { data } = wording;
  const { label, ...colors } = wording.cell(view, row, column);
  const { color, backgroundColor } = schemeColors(colors);
  const line = data.row(view, row);
  const isValue = column >= data.frozen;
  if (
    !isValue &&
    row !== firstVisibleRow &&
    isGrouped(context) &&
    column < repeatedLevels(context, view, row)
  )
    return { content: html`<span class="visually-hidden">${label}</span>`, className: "repeated" };
  const isTotalColumn = isValue && isTotal(data.columns[column - data.frozen]);
  const notes = isValue ? noteLines(wording, view, row, column) : [];
  const isWarned = isValue && Boolean(noteAt(wording, view, row, column)?.warnings.length);
  const group = context.display.canCollapse ? data.groupAt(view, row, column) : undefined;
  const step = data.stepAt(view, row, column);
  const classes = [
    group && "folds",
    step !== undefined && `step step-${step}`,
    isWarned && "warned",
    isValue && "end",
    (isTotalColumn || isTotal(isValue ? line : line.slice(0, column + 1))) && "strong",
    isTotalColumn && "total",
    isValue && data.value(view, row, column) === null && "muted",
    drilling.classAt(context, view, row, column),
  ];
  return {
    content: group
      ? html`<span class="fold"
          >${icon(group.isCollapsed ? "right" : "down")}<span class="clip">${label}</span></span
        >`
      : label,
    expanded: group && !group.isCollapsed,
    className: classes.filter(Boolean).join(" "),
    title: isValue ? notes.join("\n") || undefined : label,
    color,
    background: backgroundColor,
  };
}

/** Numbers and times are copied as an export writes them. */
export async function copyRange(
  { host, wording }: TableContext,
  range: TableWindow,
): Promise<CopiedValue[][]> {
  const { data } = wording;
  const { view } = await data.page(range);
  return indexesOf(range.rows).map((row) =>
    indexesOf(range.columns).map((column) => {
      if (column < data.frozen) return wording.cell(view, row, column).label;
      const value = data.value(view, row, column);
      const isTime = data.measureAt(view, row, column)?.measureHeaderItem.kind === "time";
      return isTime && typeof value === "number" ? wallText(value, "datetime", host.formatter.zone) : value;
    }),
  );
}
