import { toMeasuresError } from "../../model/errors.js";
import {
  MeasureGroupIdentifier,
  TOTAL_TYPES,
  type Attribute,
  type ExecutionDefinition,
  type Filter,
  type Measure,
  type SortItem,
  type Total,
} from "../../model/execution/definition.js";
import { attributeLocalId, measureLocalId } from "../../model/execution/factories.js";
import { readFilter } from "../../model/execution/filters.js";
import { readAttribute, readMeasure, readSort, readTotals } from "../../model/execution/items.js";
import type { FieldIndex } from "../../model/field-index.js";
import { isRecord, readList } from "../../model/plain.js";
import { inAttribute } from "../../state/selection.js";
import type { PivotAttributes } from "./attributes.js";
import type { Edits } from "./edits.js";

/** What a pivot table shows: the page's attributes, with the user's edits in their place. */
export interface Arrangement {
  rows: Attribute[];
  columns: Attribute[];
  measures: Measure[];
  filters: Filter[];
  totals: Total[];
  sortBy: SortItem[];
}

/** The local identifiers that a sort, total or filter names. */
function namedBy(item: unknown): string[] {
  if (typeof item !== "object" || !item) return [];
  return Object.entries(item).flatMap(([name, value]) =>
    /^(attribute|measure|local)Identifier$/.test(name) ? String(value) : namedBy(value),
  );
}

/** @internal A wrong attribute throws. An edit from a saved view that names what is gone is left out and listed in `missing`. */
export function arrange(
  pivot: PivotAttributes,
  fields: FieldIndex,
  edits: Edits,
  missing: string[],
): Arrangement {
  const isEdited = new Set<keyof Arrangement>();
  const read = <Item>(
    list: keyof Arrangement,
    readItem: (input: unknown) => Item | Item[],
    also: unknown[] = [],
  ): Item[] => {
    const attribute = list === "sortBy" ? "sort-by" : list;
    const given = [...readList<unknown>(pivot[list], attribute), ...also];
    const edited = edits.get(list, given);
    if (edited) isEdited.add(list);
    return (edited ?? given).flatMap((input) => {
      try {
        return readItem(input);
      } catch (error) {
        if (!edited) throw inAttribute(attribute, error);
        missing.push(toMeasuresError(error).message);
        return [];
      }
    });
  };
  const rows = read("rows", (input) => readAttribute(fields, input));
  const columns = read("columns", (input) => readAttribute(fields, input));
  const measures = read("measures", (input) => readMeasure(fields, input));
  const measureIds = measures.map(measureLocalId);
  const ids = [...[...rows, ...columns].map(attributeLocalId), ...measureIds];
  // What names an item that is gone goes with it, unless both are the page's: that is an error for the engine to name.
  const mayBeOutdated = (list: keyof Arrangement): boolean =>
    (["rows", "columns", "measures", list] as const).some((name) => isEdited.has(name));
  const standing = <Item>(list: keyof Arrangement, items: Item[]): Item[] =>
    mayBeOutdated(list) ? items.filter((item) => namedBy(item).every((id) => ids.includes(id))) : items;

  const filters = standing(
    "filters",
    read("filters", (input) => readFilter(fields, input)),
  );
  const outermost = [...rows.slice(0, 1), ...columns.slice(0, 1)];
  const inner = [...rows.slice(1), ...columns.slice(1)];
  const subtotals = readList(pivot.subtotals, "subtotals").map((type) => ({ within: type }));
  const totals = read(
    "totals",
    (input) =>
      isRecord(input) && input.within
        ? readTotals([input.within], measures, inner)
        : readTotals([input], measures, outermost),
    subtotals,
  );
  const locatesColumn = (sort: SortItem): boolean =>
    !mayBeOutdated("sortBy") ||
    !("measureSortItem" in sort) ||
    namedBy(sort).sort().join() ===
      [...columns.map(attributeLocalId), ...namedBy(sort).filter((id) => measureIds.includes(id))]
        .sort()
        .join();
  const sortBy = standing(
    "sortBy",
    read("sortBy", (input) => readSort(input, measures)),
  ).filter(locatesColumn);
  return { rows, columns, measures, filters, totals: standing("totals", totals), sortBy };
}

/** Whether the rows that share their first `depth` attributes stay together under the sort. */
export function keepsGroups({ rows, columns, sortBy }: Arrangement, depth: number): boolean {
  const leading = rows.slice(0, depth).map(attributeLocalId);
  const across = columns.map(attributeLocalId);
  const unsorted = new Set(leading);
  for (const sort of sortBy) {
    const id = "attributeSortItem" in sort ? sort.attributeSortItem.attributeIdentifier : "";
    if (unsorted.size === 0) break;
    if (across.includes(id)) continue;
    if (!leading.includes(id)) return false;
    unsorted.delete(id);
  }
  return true;
}

export function definitionOf(arrangement: Arrangement, measuresIn: "rows" | "columns"): ExecutionDefinition {
  const { rows, columns, measures, filters, sortBy } = arrangement;
  const [down, across] = [rows.map(attributeLocalId), columns.map(attributeLocalId)];
  const rank = ({ type, measureIdentifier }: Total): number =>
    TOTAL_TYPES.indexOf(type) * measures.length + measures.map(measureLocalId).indexOf(measureIdentifier);
  const totals = [...arrangement.totals].sort((a, b) => rank(a) - rank(b));
  const group = (axis: string): string[] =>
    measuresIn === axis && measures.length ? [MeasureGroupIdentifier] : [];
  return {
    attributes: [...rows, ...columns],
    measures,
    filters,
    sortBy,
    dimensions: [
      {
        itemIdentifiers: [...down, ...group("rows")],
        // A subtotal of rows that the sort has scattered would have no place to stand.
        totals: totals.filter(
          ({ attributeIdentifier: id }) =>
            !across.includes(id) && keepsGroups(arrangement, Math.max(down.indexOf(id), 0)),
        ),
      },
      {
        itemIdentifiers: [...across, ...group("columns")],
        totals: totals.filter(({ attributeIdentifier: id }) => across.includes(id)),
      },
    ],
  };
}
