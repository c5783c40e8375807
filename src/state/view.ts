import { badRequest } from "../model/errors.js";
import { isRecord, readList, readObject } from "../model/plain.js";
import type { Runs } from "../model/scope.js";
import type { Choices } from "./state.js";
import type { MeasuresStore } from "./store.js";

/** Raise this when the shape changes, and teach `setView` to read the older ones. */
const VIEW_VERSION = 1;

const LISTS = ["keys", "filterBy", "sortBy", "groupBy", "filters"] as const;

/** What the user has chosen, as plain JSON. */
export type View = {
  [Name in (typeof LISTS)[number]]?: Exclude<Choices[Name], string | null | undefined>;
} & {
  version: number;
  componentId?: string;
  /** Left out unless the page or the user chose it. */
  runs?: Runs;
  search?: string[];
  /** Each element's own settings, such as column widths. */
  layouts?: Record<string, unknown>;
};

/** @internal */
export function getView({ state, choices }: MeasuresStore): View {
  // What cannot be resolved today is kept as it was given: the measure may come back.
  const isWhole = state.fields && !state.blocker && state.problems.length === 0;
  const lists = LISTS.map((name) => [
    name,
    isWhole ? state[name] : choices[name] && readList<unknown>(choices[name], name),
  ]);
  const componentId = isWhole ? state.componentId : choices.componentId;
  const runs = choices.runs ? (isWhole ? state.runs : choices.runs) : undefined;
  const { search, layouts } = state;
  return JSON.parse(
    JSON.stringify({
      version: VIEW_VERSION,
      componentId,
      ...Object.fromEntries(lists),
      runs,
      search,
      layouts,
    }),
  );
}

/** @internal Changes nothing if the view cannot be read. */
export function setView(store: MeasuresStore, input: View | string): void {
  const view = readObject(input, "view");
  if (view?.version !== VIEW_VERSION) {
    throw badRequest(
      `The view has version ${view?.version}; this release reads version ${VIEW_VERSION}.`,
      "view",
    );
  }
  const {
    componentId = store.choices.componentId,
    runs = store.choices.runs,
    search = [],
    layouts = {},
  } = view;
  const wrong = [...LISTS, "search" as const].find((name) => !Array.isArray(view[name] ?? []));
  if (wrong || !isRecord(layouts))
    throw badRequest(`The view's ${wrong ?? "layouts"} has the wrong shape.`, "view");
  store.set({ search: search.map(String), layouts, viewFilters: [] });
  const lists = Object.fromEntries(LISTS.map((name) => [name, view[name]]));
  store.choose({ componentId, runs, ...lists, restored: ["componentId", "runs", ...LISTS] });
}
