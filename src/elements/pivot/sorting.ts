import type { Locator, SortDirection, SortItem } from "../../model/execution/definition.js";
import type { TableContext } from "./context.js";
import type { PivotData } from "./data.js";
import { attributeOf, locatorsId, locatorsOf } from "./sizing.js";

/** An attribute's local identifier, or the locators of a column of values. */
export type SortTarget = string | Locator[];

const bodyOf = (sort: SortItem) =>
  "attributeSortItem" in sort ? sort.attributeSortItem : sort.measureSortItem;

function targetOf(sort: SortItem): SortTarget {
  const body = bodyOf(sort);
  return "locators" in body ? body.locators : body.attributeIdentifier;
}

const idOf = (target: SortTarget): string => (typeof target === "string" ? target : locatorsId(target));

/** What a column's lowest header sorts by, if anything. */
export function sortTargetAt(data: PivotData, column: number): SortTarget | undefined {
  if (column < data.frozen)
    return "attributeHeader" in data.rowLevels[column] ? attributeOf(data, column) : undefined;
  const hasMeasure = data.measureOf(data.columns[column - data.frozen]);
  return hasMeasure && data.frozen ? (locatorsOf(data, column) as Locator[]) : undefined;
}

function isAcross({ arrangement }: TableContext, target: SortTarget): boolean {
  return arrangement.columns.some(({ attribute }) => attribute.localIdentifier === target);
}

/** With no sort on an axis, its first attribute ascends, unless the rows are in the order of a ranking. */
export function directionOf(context: TableContext, target: SortTarget): SortDirection | undefined {
  const { sortBy, rows, columns } = context.arrangement;
  const across = isAcross(context, target);
  const onAxis = sortBy.filter((sort) => isAcross(context, targetOf(sort)) === across);
  if (onAxis.length === 0 && (across || !context.display.outline.ranking))
    return (across ? columns : rows)[0]?.attribute.localIdentifier === target ? "asc" : undefined;
  const sort = onAxis.find((other) => idOf(targetOf(other)) === idOf(target));
  return sort && bodyOf(sort).direction;
}

/** Replaces the sort of the target's axis, or with `adds` comes after it. Values descend first. */
export function sortOn(context: TableContext, target: SortTarget, given?: SortDirection, adds = false): void {
  const isAttribute = typeof target === "string";
  const current = directionOf(context, target) ?? (isAttribute ? "desc" : "asc");
  const direction = given ?? (current === "asc" ? "desc" : "asc");
  const sort: SortItem = isAttribute
    ? { attributeSortItem: { attributeIdentifier: target, direction } }
    : { measureSortItem: { direction, locators: target } };
  const { sortBy, rows } = context.arrangement;
  const kept = sortBy.filter(
    (other) => adds || isAcross(context, targetOf(other)) !== isAcross(context, target),
  );
  const first = rows[0]?.attribute.localIdentifier;
  // The order that the rows have by default is shown as a sort, so a further key goes after it.
  if (adds && first && directionOf(context, first) && !kept.some((other) => targetOf(other) === first))
    kept.unshift({ attributeSortItem: { attributeIdentifier: first, direction: "asc" } });
  const place = kept.findIndex((other) => idOf(targetOf(other)) === idOf(target));
  kept[place < 0 ? kept.length : place] = sort;
  context.edit({ sortBy: kept });
}
