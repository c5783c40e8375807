import { badRequest } from "../../model/errors.js";
import { noteMask, noteOf } from "../../model/execution/notes.js";
import type { OutlineResult } from "../../model/execution/outline.js";
import type { DataValue, HeaderItem, ResultNotes, ResultWindow } from "../../model/execution/result.js";
import type { Axis } from "./axis.js";
import type { ResultCells, AxisLine } from "./cells.js";
import { elementName } from "./element-keys.js";

/** A computed result, from which any window can be read quickly. */
export interface ResultLayout {
  cells: ResultCells;
  /** Always two, like the dimensions of `cells`. */
  axes: Axis[];
  measureNames: string[];
  outline?: OutlineResult;
}

function checkedCounts(given: unknown, dimensions: number, name: string, otherwise: number): number[] {
  if (given === undefined) return [otherwise, otherwise];
  const counts: unknown[] = Array.isArray(given) ? given.slice(0, dimensions) : [];
  const isCount = (count: unknown): boolean =>
    (Number.isInteger(count) || count === otherwise) && Number(count) >= 0;
  if (counts.length === dimensions && counts.every(isCount)) return [...(counts as number[]), otherwise];
  throw badRequest(`A window's ${name} must list ${dimensions} whole numbers, none negative.`, name);
}

function headerItems(
  { cells, measureNames }: ResultLayout,
  dimension: number,
  lines: AxisLine[],
): HeaderItem[][] {
  const { plan, facts } = cells;
  const { attributes, measureLevel } = cells.dimensions[dimension];
  const levels = attributes.map((attribute, depth) => {
    // Sharing an element's item keeps the copy to the page small.
    const items = new Map<number, HeaderItem>();
    return lines.map(({ fact, depth: kept, total }): HeaderItem => {
      if (total && depth >= kept) return { totalHeaderItem: { name: total, type: total } };
      if (depth >= kept) return { totalHeaderItem: { name: "nat", type: "nat", isCollapsed: true } };
      const code = facts.codes[attribute][fact];
      if (!items.has(code)) {
        const name = elementName(plan.schema, plan.attributes[attribute], facts.keys[attribute][code]);
        items.set(code, { attributeHeaderItem: { name, uri: name } });
      }
      return items.get(code)!;
    });
  });
  if (measureLevel < 0 || measureNames.length === 0) return levels;
  const measures = measureNames.map((name, order) => ({ measureHeaderItem: { name, order } }));
  const measureItems = lines.map(({ depth, total, measure }): HeaderItem =>
    total && (measureLevel > depth || depth === 0)
      ? { totalHeaderItem: { name: total, type: total, measureIndex: measure } }
      : measures[measure],
  );
  levels.splice(measureLevel, 0, measureItems);
  return levels;
}

/** `lines` are the window's rows and columns, which begin at `starts`. */
function windowNotes({ cells, axes }: ResultLayout, lines: AxisLine[][], starts: number[]): ResultNotes {
  const [rows, columns] = axes.map(({ length, grandTotals }, dimension) => [
    ...lines[dimension].map((line, index) => ({ line, position: starts[dimension] + index })),
    ...grandTotals.map((line, index) => ({ line, position: length + index })),
  ]);
  const noRecords = noteMask("NO_RECORDS");
  const noted: ResultNotes["cells"] = [];
  for (const row of rows) {
    for (const column of columns) {
      const mask = cells.note(row.line, column.line);
      if (mask && mask !== noRecords)
        noted.push({ row: row.position, column: column.position, ...noteOf(mask) });
    }
  }
  return { cells: noted, measures: cells.warningMasks.map(noteOf) };
}

/** Without `offset` and `size`, the whole result. */
export function readWindow(layout: ResultLayout, offset?: number[], size?: number[]): ResultWindow {
  const { cells, axes } = layout;
  const { dimensions, measures } = cells.plan;
  const starts = checkedCounts(offset, dimensions.length, "offset", 0);
  const sizes = checkedCounts(size, dimensions.length, "size", Infinity);
  const [rows, columns] = axes.map((axis, index) => axis.lines(starts[index], sizes[index]));
  const [totalRows, totalColumns] = axes.map(({ grandTotals }) => grandTotals);
  const grid = (down: AxisLine[], across: AxisLine[]): DataValue[][] =>
    down.map((row) =>
      across.map((column) => {
        const value = cells.value(row, column);
        return Number.isFinite(value) ? value + 0 : null;
      }),
    );
  const perDimension = <T>(both: T[]): T[] => both.slice(0, dimensions.length);
  const subtotalCount = perDimension(axes.map((axis) => axis.subtotalCount));
  const data = measures.length ? grid(rows, columns) : [];
  return {
    data: dimensions.length === 1 ? data.flat() : data,
    headerItems: perDimension([rows, [...columns, ...totalColumns]]).map((lines, index) =>
      headerItems(layout, index, lines),
    ),
    offset: perDimension(starts),
    count: perDimension([rows.length, columns.length]),
    totalCount: perDimension(axes.map(({ length }) => length)),
    ...(subtotalCount.some(Boolean) && { subtotalCount }),
    grandTotals: perDimension([totalRows, totalColumns]).map((lines) =>
      lines.map(({ total, measure }) => ({
        name: total!,
        type: total!,
        ...(measure >= 0 && { measureIndex: measure }),
      })),
    ),
    ...(totalRows.length + totalColumns.length > 0 && {
      totals: perDimension([grid(totalRows, columns), totalColumns.length ? grid(rows, totalColumns) : []]),
    }),
    ...(totalRows.length * totalColumns.length > 0 && { totalTotals: [grid(totalRows, totalColumns)] }),
    ...(layout.outline && { outline: layout.outline }),
    ...(cells.plan.withNotes &&
      measures.length > 0 && { notes: windowNotes(layout, [rows, columns], starts) }),
  };
}
