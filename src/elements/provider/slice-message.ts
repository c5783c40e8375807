import { conditionKeys } from "../../model/conditions.js";
import { withoutCalculated } from "../../state/sources/calculated-slice.js";
import type { MeasuresState } from "../../state/state.js";
import { filterLabel } from "../../ui/filter-label.js";
import { keyLabel } from "../../ui/labels.js";
import { looseParts } from "../../ui/population.js";
import type { Translate } from "../../ui/translate.js";

/** Under `compute="server"`, says which units are loaded. If there are too many, the views show an error instead. */
export function sliceMessage(state: MeasuresState, t: Translate): string | undefined {
  const { slice, fields, componentId, search, viewFilters, formatter } = state;
  if (!slice || !fields || !componentId || slice.count > slice.limit) return undefined;
  const { filterBy, filters } = withoutCalculated(fields, { ...state, drills: [] });
  const choices = [
    ...(search.length ? [t("Serial number")] : []),
    ...filters.map((filter) => filterLabel(fields, filter, t, { formatter })),
    ...conditionKeys(filterBy).map((key) => keyLabel(fields, key, t)),
    ...(slice.byViews ? viewFilters.map(({ label }) => label || t("Filter")) : []),
  ].join("; ");
  const values = {
    n: slice.count,
    total: slice.total,
    component: fields.component(componentId).name,
    choices,
  };
  const units = choices
    ? t(
        "Rows and single values are those of {n} of {total} units ({component}), chosen by: {choices}",
        values,
      )
    : t("Rows and single values are those of all {total} units ({component})", values);
  return [units, ...looseParts(state, t)].join(". ");
}
