import type { UnitRef } from "../model/cell.js";
import type {
  FilterByInput,
  MeasureFilterCondition,
  MeasureSortCondition,
  SortConditionInput,
} from "../model/conditions.js";
import type { MeasuresError, Notice } from "../model/errors.js";
import type { FilterInput } from "../model/execution/filters.js";
import type { FieldIndex } from "../model/field-index.js";
import type { Formatter } from "../model/format.js";
import type { KeyOptions } from "../model/keys.js";
import type { KeyInput, MeasureKey } from "../model/measure-key.js";
import type { Overlay } from "../model/overlay.js";
import type { ListInput } from "../model/plain.js";
import type { Drill, Runs } from "../model/scope.js";
import type { Settings } from "../model/settings.js";
import type { SliceCount } from "../model/slice.js";

/** A filter that one view puts on all the others, such as a brushed range or a clicked bar. */
export interface ViewFilter {
  /** Names the view that set it. Each has at most one, and is not narrowed by its own. */
  source: string;
  /** The text of its chip. If it is empty, the chip spells out what the filter tests. */
  label: string;
  /** What a link called it, which nothing has checked. */
  linkLabel?: string;
  filterBy?: MeasureFilterCondition[];
  filters?: FilterInput[];
  drill?: Drill;
  /** How the view that set it shows it, as JSON that only that view reads. */
  highlight?: unknown;
}

/** What the page or the user asked for, as given. It is checked whenever a catalog is there to check it. */
export interface Choices {
  componentId: string | undefined;
  /** While this is null or undefined the catalog's default keys apply. */
  keys: ListInput<KeyInput | KeyOptions>;
  filterBy: ListInput<FilterByInput>;
  sortBy: ListInput<SortConditionInput>;
  groupBy: ListInput<KeyInput | KeyOptions>;
  filters: ListInput<FilterInput>;
  runs: string | null | undefined;
  calculated: string | Overlay["calculated"] | null | undefined;
  limits: string | Overlay["limits"] | null | undefined;
  viewFilters: ViewFilter[];
  /** The choices that came from a saved view. What is missing from those is left out instead of blocking. */
  restored: readonly string[];
}

/** The choices, checked against the catalog. */
export interface Selection {
  componentId: string;
  keys: MeasureKey[];
  filterBy: MeasureFilterCondition[];
  sortBy: MeasureSortCondition[];
  groupBy: MeasureKey[];
  filters: FilterInput[];
  runs: Runs;
  viewFilters: ViewFilter[];
  /** Wrong keys, sorts and groups. They are left out and the rest is shown. */
  problems: MeasuresError[];
  /** A wrong component or filter. Nothing is shown, since rows without it would be the wrong rows. */
  blocker: MeasuresError | null;
}

export type LoadState =
  { status: "loading"; rows: number } | { status: "ready" } | { status: "failed"; error: MeasuresError };

/** Which rows are loaded under `compute="server"`. Past the limit, none are. */
export interface SliceState extends Omit<SliceCount, "unknownSerials"> {
  /** The views' filters helped to choose them. */
  byViews: boolean;
}

/** How far the reading of files has come, once it has taken long enough to be worth showing. */
export interface ReadingState {
  /** In files. It is a fraction within a large one. */
  done: number;
  total: number;
  cancel(): void;
}

/** `calculated` and `limits` hold the wrong items too, so that those can be put right. `fields` has only the others. */
export interface MeasuresState extends Selection, Overlay {
  /** `empty` without a source, `loading` until the catalog is there. */
  status: "empty" | "loading" | "ready" | "error";
  error: MeasuresError | null;
  fields: FieldIndex | null;
  settings: Settings;
  formatter: Formatter;
  /** By resource path. */
  resources: ReadonlyMap<string, LoadState>;
  /** Goes up when answers given earlier may no longer hold. */
  dataVersion: number;
  notices: Notice[];
  /** When the data shown was last confirmed, while it comes from the cache unconfirmed. */
  staleSince: number | null;
  slice?: SliceState;
  reading?: ReadingState;
  search: string[];
  selectedUnit: UnitRef | null;
  /** The measure that the user opened. It may be one that the source lacks, so read it through `openedField`. */
  selectedMeasure: MeasureKey | null;
  /** What each element adds to the saved view, such as column widths, as JSON under a name of its own. */
  layouts: Readonly<Record<string, unknown>>;
  /** The name of the saved view that was last opened or saved. */
  viewName: string | null;
  /** The item of `localStorage` that holds the named views. */
  namedViewsItem: string;
  /** The view's name in the URL's fragment, if it is kept there. */
  linkName: string | null;
}
