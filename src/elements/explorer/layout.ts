import { isRecord } from "../../model/plain.js";
import { setLayout } from "../../state/actions.js";
import type { MeasuresStore } from "../../state/store.js";
import { phrase } from "../../ui/translate.js";

export const TABS = {
  summary: phrase("Summary"),
  units: phrase("Units"),
  charts: phrase("Charts"),
  pivot: phrase("Pivot"),
  drivers: phrase("Drivers"),
};
export type Tab = keyof typeof TABS;
export const TAB_NAMES = Object.keys(TABS) as Tab[];

/** All of them compute at once, and a link can ask for any number. */
export const MAX_CHARTS = 24;

/** The explorer's part of the view. */
export interface ExplorerLayout {
  tab: Tab;
  /** The numbers of the user's charts, in their order. Each chart keeps its own options. */
  charts: number[];
  /** Whether the open measure's charts are folded away, which leaves the room to the summary. */
  isFolded: boolean;
  /** Whether the open measure's run is a control chart even where it could be drawn against time. */
  showsControl: boolean;
  /** The shift that the user asked to see: its measure's reference, and the times at which the level changed. */
  shift?: { measure: string; stages: string };
}

export function layoutIn({ state }: MeasuresStore): ExplorerLayout {
  const saved = isRecord(state.layouts.explorer) ? state.layouts.explorer : {};
  const charts = Array.isArray(saved.charts) ? saved.charts.filter(Number.isSafeInteger) : [];
  const { measure, stages } = isRecord(saved.shift) ? saved.shift : {};
  return {
    tab: TAB_NAMES.find((name) => name === saved.tab) ?? "summary",
    charts: [...new Set<number>(charts)].slice(0, MAX_CHARTS),
    isFolded: saved.isFolded === true,
    showsControl: saved.showsControl === true,
    shift: typeof measure === "string" && typeof stages === "string" ? { measure, stages } : undefined,
  };
}

export function changeLayout(store: MeasuresStore, changes: Partial<ExplorerLayout>): void {
  const before = layoutIn(store);
  const after = { ...before, ...changes };
  if (JSON.stringify(after) !== JSON.stringify(before)) setLayout(store, "explorer", after);
}

/** It is no step of its own, so Undo takes back the last real change, and returns to the tab on which that was made. */
export function openTab(store: MeasuresStore, tab: Tab): void {
  store.history.as("element", () => changeLayout(store, { tab }));
  store.history.onEdit?.();
}
