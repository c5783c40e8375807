import { badRequest } from "../model/errors.js";
import type { MeasureKey } from "../model/measure-key.js";
import type { Overlay } from "../model/overlay.js";
import { isRecord, plainCopy, readList, readObject } from "../model/plain.js";
import type { Runs } from "../model/scope.js";
import type { Choices, ViewFilter } from "./state.js";
import type { MeasuresStore } from "./store.js";
import { isViewFilter } from "./view-filters.js";

/** Raise this when the shape changes, and teach `readView` the older ones. */
const VIEW_VERSION = 2;

const LISTS = ["keys", "filterBy", "sortBy", "groupBy", "filters"] as const;
const OVERLAYS = ["calculated", "limits"] as const;

/** What the user has chosen, as plain JSON. */
export type View = {
  [Name in (typeof LISTS)[number]]?: Exclude<Choices[Name], string | null | undefined>;
} & {
  /** 1 while the view holds nothing that version 1 lacks, and otherwise 2. */
  version: number;
  componentId?: string;
  /** Left out unless the page or the user chose it. */
  runs?: Runs;
  search?: string[];
  /** Each element's own settings, such as column widths. */
  layouts?: Record<string, unknown>;
  /** Without it, the page's own calculated columns apply. The same goes for `limits`. */
  calculated?: Overlay["calculated"];
  limits?: Overlay["limits"];
  /** The measure that the user opened. */
  selectedMeasure?: MeasureKey;
  /** The filters that a click or a drag in an element has set. */
  viewFilters?: ViewFilter[];
};

const isListOf =
  (isItem: (item: unknown) => boolean = () => true) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every(isItem);

const SHAPES: Record<string, (value: unknown) => boolean> = {
  ...Object.fromEntries(LISTS.map((name) => [name, isListOf()])),
  componentId: (id) => typeof id !== "object",
  runs: (runs) => typeof runs === "string",
  search: isListOf((term) => typeof term !== "object"),
  layouts: isRecord,
  calculated: isRecord,
  limits: isRecord,
  selectedMeasure: (key) =>
    isRecord(key) && typeof key.type === "string" && typeof key.component_id === "string",
  viewFilters: isListOf(isViewFilter),
};

/** A reader of version 1 would pass over all of these, and so show other rows or figures. */
function needsVersion2(view: View): boolean {
  const isNewCondition = (item: unknown): boolean =>
    isRecord(item) && ("any" in item || /^NOT.BETWEEN$/i.test(`${item.operator}`));
  return (
    Boolean(view.calculated ?? view.limits ?? view.selectedMeasure ?? view.viewFilters) ||
    Boolean(view.filterBy?.some(isNewCondition)) ||
    Object.keys(view.layouts ?? {}).some((name) => !/^(grid|pivot)(:|$)/.test(name))
  );
}

/** @internal */
export function getView({ state, choices, history }: MeasuresStore): View {
  // What cannot be resolved today is kept as it was given: the measure may come back.
  const isWhole = state.fields && !state.blocker && state.problems.length === 0;
  const lists = LISTS.map((name) => [
    name,
    isWhole ? state[name] : choices[name] && readList<unknown>(choices[name], name),
  ]);
  // An empty one is kept only where it overrules the page's.
  const overlays = OVERLAYS.filter((name) => Object.keys(state[name]).length || history.page[name]);
  const view: View = JSON.parse(
    JSON.stringify({
      version: 1,
      componentId: isWhole ? state.componentId : choices.componentId,
      ...Object.fromEntries(lists),
      runs: choices.runs ? (isWhole ? state.runs : choices.runs) : undefined,
      search: state.search,
      layouts: state.layouts,
      ...Object.fromEntries(overlays.map((name) => [name, state[name]])),
      selectedMeasure: state.selectedMeasure ?? undefined,
      viewFilters: choices.viewFilters.length ? choices.viewFilters : undefined,
    }),
  );
  return needsVersion2(view) ? { ...view, version: VIEW_VERSION } : view;
}

function readView(input: View | string): View {
  // The copy limits the depth of JSON text too.
  const view = plainCopy(readObject(input, "view"));
  if (view?.version !== 1 && view?.version !== VIEW_VERSION) {
    throw badRequest(
      `The view has version ${JSON.stringify(view?.version)}; this release reads versions 1 and ${VIEW_VERSION}.`,
      "view",
    );
  }
  const wrong = Object.entries(view).find(
    ([name, value]) => value !== null && Object.hasOwn(SHAPES, name) && !SHAPES[name](value),
  );
  if (wrong) throw badRequest(`The view's ${wrong[0]} has the wrong shape.`, "view");
  return view;
}

/** Only the members named here are taken from a view, so none can reach the source. */
function show(store: MeasuresStore, view: View, fallback: Partial<Choices>, viewName: string | null): void {
  const { page } = store.history;
  store.set({
    search: view.search?.map(String) ?? [],
    layouts: view.layouts ?? {},
    selectedMeasure: view.selectedMeasure ?? null,
    viewName,
  });
  store.choose({
    componentId: view.componentId ?? fallback.componentId,
    runs: view.runs ?? fallback.runs,
    ...Object.fromEntries(LISTS.map((name) => [name, view[name]])),
    calculated: view.calculated ?? page.calculated,
    limits: view.limits ?? page.limits,
    viewFilters: view.viewFilters ?? [],
    restored: ["componentId", "runs", "viewFilters", ...LISTS],
  });
}

/** @internal Changes nothing if the view cannot be read. A view that names no component or runs leaves them as they are. */
export function setView(store: MeasuresStore, input: View | string): void {
  show(store, readView(input), store.choices, null);
}

/** @internal A link's label for a filter may say anything, so its chip is worded from what it tests instead. */
export function openLinkedView(store: MeasuresStore, json: string): void {
  const view = readView(json);
  const viewFilters = view.viewFilters?.map((filter) => ({
    ...filter,
    label: "",
    linkLabel: filter.label || (typeof filter.linkLabel === "string" ? filter.linkLabel : undefined),
  }));
  openView(store, { ...view, viewFilters });
}

/** @internal As `setView`, but nothing stays of the view before, so a link or a named view always shows the same. */
export function openView(store: MeasuresStore, input: View | string, name: string | null = null): void {
  show(store, readView(input), store.history.page, name);
}
