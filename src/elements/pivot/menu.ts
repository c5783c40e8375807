import { TOTAL_TYPES, type Total, type TotalType } from "../../model/execution/definition.js";
import { measureLocalId } from "../../model/execution/factories.js";
import { isFieldFilter } from "../../model/execution/filters.js";
import { attributeDescriptors, type AttributeDescriptor } from "../../model/execution/result.js";
import type { MenuEntry, MenuItem } from "../../ui/controls/index.js";
import { TOTAL_NAMES } from "../../ui/execution-labels.js";
import { keepsGroups } from "./arrangement.js";
import type { TableContext } from "./context.js";
import { directionOf, sortOn, type SortTarget } from "./sorting.js";

export function sortEntries(context: TableContext, target: SortTarget): MenuItem[] {
  const { t } = context.host;
  return (["asc", "desc"] as const).map((direction) => ({
    label: direction === "asc" ? t("Sort ascending") : t("Sort descending"),
    radio: true,
    checked: directionOf(context, target) === direction,
    action: () => sortOn(context, target, direction),
  }));
}

/** A switch for each type of total, for one measure or for all. */
export function aggregationEntries(context: TableContext, measure?: string): MenuEntry[] {
  const { arrangement, options, wording } = context;
  const { t, data } = wording;
  const measures = measure ? [measure] : arrangement.measures.map(measureLocalId);
  const [down, across] = data.result.dimensions.map((dimension) => attributeDescriptors([dimension]));
  const outermost = down[0] ?? across[0];
  if (!options.aggregations || !outermost || measures.length === 0) return [];

  const toggle = (type: TotalType, { attributeHeader }: AttributeDescriptor): Omit<MenuItem, "label"> => {
    const attributeIdentifier = attributeHeader.localIdentifier;
    const isOurs = (total: Total): boolean =>
      total.type === type &&
      total.attributeIdentifier === attributeIdentifier &&
      measures.includes(total.measureIdentifier);
    const checked =
      new Set(arrangement.totals.filter(isOurs).map((total) => total.measureIdentifier)).size ===
      measures.length;
    const others = arrangement.totals.filter((total) => !isOurs(total));
    const added = checked
      ? []
      : measures.map((measureIdentifier) => ({ type, measureIdentifier, attributeIdentifier }));
    return { checked, action: () => context.edit({ totals: [...others, ...added] }) };
  };
  const levels = (type: TotalType, attributes: AttributeDescriptor[], all: string): MenuItem[] =>
    attributes.map((attribute, depth) => ({
      label: depth ? t("Within {name}", { name: wording.title(attributes[depth - 1]) }) : all,
      disabled: attributes === down && !keepsGroups(arrangement, depth),
      ...toggle(type, attribute),
    }));

  return TOTAL_TYPES.map((type) => {
    // A rollup is computed from the records, which a filter on aggregated values does not narrow.
    const disabled = type === "nat" && !arrangement.filters.every(isFieldFilter);
    const items: MenuEntry[] = [
      ...levels(type, down, t("All rows")),
      "separator",
      ...levels(type, across, t("All columns")),
    ];
    return {
      label: t(TOTAL_NAMES[type]),
      disabled,
      ...toggle(type, outermost),
      ...(options.aggregationsSubMenu && !disabled && { items }),
    };
  });
}
