import { removeKey } from "../../state/actions.js";
import { charting } from "../../ui/charting.js";
import type { MenuEntry } from "../../ui/controls/index.js";
import {
  aggregationItem,
  filterEntries,
  openKeyEditor,
  openTimeOperatorDialog,
} from "../../ui/editors/index.js";
import { formulaEntries } from "../../ui/formula/index.js";
import { limitsItem } from "../../ui/trial/index.js";
import { directionOf, isGroupedBy, moveColumn, sortBy, toggleGrouping } from "./column-actions.js";
import type { GridContext } from "./context.js";
import { toggled } from "./layout.js";
import type { GridColumn, GridPage } from "./page.js";
import { summaryMenu } from "./summaries.js";

function sortEntries({ host: { t }, store }: GridContext, { key }: GridColumn): MenuEntry[] {
  const direction = directionOf(store, key);
  const hasOthers = store.state.sortBy.length > (direction ? 1 : 0);
  const both = (keepOthers: boolean): MenuEntry[] => [
    { label: t("Sort ascending"), icon: "ascending", action: () => sortBy(store, key, "asc", keepOthers) },
    { label: t("Sort descending"), icon: "descending", action: () => sortBy(store, key, "desc", keepOthers) },
  ];
  return [
    ...both(false),
    hasOthers && { label: t("Add to the sort"), icon: "plus", items: both(true) },
    direction && { label: t("Clear sort"), action: () => sortBy(store, key, undefined, true) },
  ];
}

/** What can be done with a key that is selected, which the serial number need not be. */
function keyEntries(context: GridContext, column: GridColumn, anchor: HTMLElement): MenuEntry[] {
  const { host, store } = context;
  const { t } = host;
  const { key } = column;
  return [
    {
      label: isGroupedBy(store, key) ? t("Stop grouping") : t("Group by this"),
      icon: "group",
      action: () => toggleGrouping(store, key),
    },
    "separator",
    ...formulaEntries(host, anchor, column.field),
    limitsItem(host, anchor, column.field),
    aggregationItem(host, key),
    { label: t("Summary"), icon: "sum", items: summaryMenu(context, column) },
    { label: t("Format…"), icon: "settings", action: () => openKeyEditor(host, anchor, key) },
    { label: t("Time operator…"), icon: "clock", action: () => openTimeOperatorDialog(host, anchor, key) },
  ];
}

function placeEntries(context: GridContext, page: GridPage, { index, id }: GridColumn): MenuEntry[] {
  const { t } = context.host;
  const move = (to: number) => (): void => moveColumn(context, page, index, to);
  return [
    {
      label: index < page.request.frozen ? t("Unpin") : t("Pin"),
      icon: "pin",
      action: () => context.changeLayout({ pinned: toggled(context.layout.pinned, id) }),
    },
    { label: t("Move left"), icon: "left", disabled: index === 1, action: move(index - 1) },
    {
      label: t("Move right"),
      icon: "right",
      disabled: index === page.columns.length - 1,
      action: move(index + 1),
    },
  ];
}

function chartEntries({ host }: GridContext, anchor: HTMLElement, { key }: GridColumn): MenuEntry[] {
  const { request } = charting;
  if (!request) return [];
  return [{ label: host.t("Chart this"), icon: "chart", action: () => request(host, anchor, key) }];
}

export function columnMenu(
  context: GridContext,
  page: GridPage,
  column: GridColumn,
  anchor: HTMLElement,
  fitWidth: () => void,
): MenuEntry[] {
  const { host, store } = context;
  const { t } = host;
  const { key, index } = column;
  return [
    store.loadStateOf(key, context.fields).status === "failed" && {
      label: t("Retry"),
      icon: "retry",
      action: () => store.retry(),
    },
    "separator",
    ...sortEntries(context, column),
    "separator",
    ...filterEntries(host, anchor, key),
    ...chartEntries(context, anchor, column),
    ...(index > 0 ? keyEntries(context, column, anchor) : []),
    "separator",
    ...(index > 0 ? placeEntries(context, page, column) : []),
    { label: t("Fit width"), action: fitWidth },
    "separator",
    index > 0 && { label: t("Remove"), icon: "close", action: () => removeKey(store, key) },
  ];
}
