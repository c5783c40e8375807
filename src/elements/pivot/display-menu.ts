import { measureLocalId } from "../../model/execution/factories.js";
import { SHARES } from "../../model/execution/outline.js";
import { measureDescriptors } from "../../model/execution/result.js";
import type { MenuEntry, MenuItem } from "../../ui/controls/index.js";
import { headerLabel } from "../../ui/execution-labels.js";
import type { TableContext } from "./context.js";
import { SHARE_NAMES } from "./data.js";

const COUNTS = [3, 5, 10, 20, 50];

const choice = (label: string, checked: boolean, action: () => void): MenuItem => ({
  label,
  radio: true,
  checked,
  action,
});

function rankingEntries({ display, arrangement, wording: { t, data } }: TableContext): MenuEntry[] {
  const { ranking } = display.outline;
  const ids = arrangement.measures.map(measureLocalId);
  const measure = ranking?.measure ?? ids[0];
  const counts = (isBottom: boolean): MenuItem[] =>
    COUNTS.map((count) =>
      choice(
        isBottom ? t("Bottom {count}", { count }) : t("Top {count}", { count }),
        ranking?.count === count && ranking.isBottom === isBottom,
        () => display.set({ ranking: { count, isBottom, measure } }),
      ),
    );
  const measures = measureDescriptors(data.result).flatMap((one) => {
    const id = one.measureHeaderItem.localIdentifier;
    const rank = (): void => display.set({ ranking: { ...ranking!, measure: id } });
    return ids.includes(id) ? choice(headerLabel(one, t), id === measure, rank) : [];
  });
  return [
    choice(t("All rows"), !ranking, () => display.set({ ranking: undefined })),
    ranking && ids.length > 1 && { label: t("Rank by"), items: measures },
    "separator",
    ...counts(false),
    "separator",
    ...counts(true),
  ];
}

export function collapseEntries({ display, wording: { t } }: TableContext): MenuItem[] {
  return [
    { label: t("Collapse all"), icon: "right", action: () => display.collapseAll(true) },
    { label: t("Expand all"), icon: "down", action: () => display.collapseAll(false) },
  ];
}

export function displayEntries(context: TableContext): MenuEntry[] {
  const { display, wording } = context;
  const { t } = wording;
  const { shareOf, hasScale = false } = display.outline;
  return [
    { label: t("Top rows"), disabled: !display.canRank, items: rankingEntries(context) },
    {
      label: t("Show values as"),
      disabled: !display.hasRollups,
      items: [undefined, ...SHARES].map((share) =>
        choice(share ? t(SHARE_NAMES[share]) : t("Value"), share === shareOf, () =>
          display.set({ shareOf: share }),
        ),
      ),
    },
    { label: t("Colour scale"), checked: hasScale, action: () => display.set({ hasScale: !hasScale }) },
    "separator",
    ...(display.canCollapse ? collapseEntries(context) : []),
  ];
}
