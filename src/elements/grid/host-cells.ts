import type { Cell, UnitLine } from "../../engine/units/window.js";
import type { MemberValue, UnitRef } from "../../model/cell.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { plainCopy } from "../../model/plain.js";
import { valueLabel } from "../../ui/cells/index.js";
import type { GridContext } from "./context.js";
import type { GridColumn } from "./page.js";

/** What a page's own cell renderer is given. */
export interface GridCell {
  key: MeasureKey;
  /** The row's unit. */
  unit: UnitRef;
  /** The first eight members. Times are milliseconds since 1970, durations seconds, and true and pass are 1. */
  members: (MemberValue & { formattedValue: string })[];
  memberCount: number;
}

/** A string is shown as text, never as HTML. Null or undefined leaves the cell to the grid. */
export type CellRenderer = (cell: GridCell) => Node | string | number | null | undefined;

export type CellRenderers = Record<string, CellRenderer>;

/** The most specific one: for `max-rpm:MAX`, for `max-rpm`, or for the type. */
function rendererFor(renderers: CellRenderers, { key, field }: GridColumn): CellRenderer | undefined {
  const names = [`${field.reference}:${key.aggregation_operator ?? "LATEST"}`, field.reference, field.type];
  const name = names.find((candidate) => Object.hasOwn(renderers, candidate));
  return name === undefined ? undefined : renderers[name];
}

/** @internal The page's own content for a cell, if it has any. A renderer that throws is reported and passed over. */
export function hostContent(
  { host, store }: GridContext,
  renderers: CellRenderers | undefined,
  column: GridColumn,
  { unit }: UnitLine,
  { members, memberCount }: Cell,
): unknown {
  const renderer = renderers && rendererFor(renderers, column);
  if (!renderer) return undefined;
  const formatted = members.map((member) => ({
    ...member,
    formattedValue: valueLabel(host, member.value, column.look),
  }));
  try {
    return renderer(plainCopy({ key: column.key, unit, members: formatted, memberCount }));
  } catch (error) {
    const message = `cellRenderers: the renderer for "${column.field.reference}" failed. ${String(error)}`;
    // One notice per column, whatever each row's error says, or every drawing would start another.
    const id = `renderer ${column.id}`;
    if (!store.state.notices.some((notice) => notice.id === id)) store.notify({ id, message });
    return undefined;
  }
}
