import type { MeasuresError } from "../../model/errors.js";
import type { MeasuresState } from "../../state/state.js";
import type { MeasuresStore } from "../../state/store.js";
import { getView } from "../../state/view.js";
import { emit } from "../../ui/events.js";

const USER_STATE = [
  "componentId",
  "keys",
  "filterBy",
  "sortBy",
  "groupBy",
  "filters",
  "runs",
  "search",
  "viewFilters",
  "layouts",
  "calculated",
  "limits",
  "selectedMeasure",
] as const;

/** The names of the choices that changed. New data also rewrites them, but nobody chose that, so it does not count. */
function changedChoices(state: MeasuresState, previous: MeasuresState): string[] {
  return state.dataVersion === previous.dataVersion
    ? USER_STATE.filter((name) => state[name] !== previous[name])
    : [];
}

function isLoading({ status, resources }: MeasuresState): boolean {
  return status === "loading" || [...resources.values()].some((load) => load.status === "loading");
}

function errorsOf({ error, blocker, problems, resources, notices }: MeasuresState): MeasuresError[] {
  const failures = [...resources.values()].map((load) => (load.status === "failed" ? load.error : null));
  return [error, blocker, ...problems, ...failures, ...notices.map((notice) => notice.error ?? null)].filter(
    (found) => found !== null,
  );
}

function newErrors(state: MeasuresState, previous: MeasuresState): MeasuresError[] {
  const known = new Set(errorsOf(previous).map(({ message }) => message));
  return errorsOf(state).filter(({ message }) => !known.has(message));
}

/** Sends the provider's change, loading and error events as its store changes. */
export class StateEvents {
  constructor(
    private readonly provider: HTMLElement,
    private readonly store: MeasuresStore,
  ) {
    store.subscribe((previous) => this.announce(previous));
  }

  private announce(previous: MeasuresState): void {
    const { provider, store } = this;
    const { state } = store;
    const isPageSetting = ["page", "opening"].includes(store.history.author);
    const changed = isPageSetting ? [] : changedChoices(state, previous);
    // Listeners run after the store is done changing, so they may change it again.
    const announcing = Promise.resolve().then(() => {
      if (changed.length) emit(provider, "change", { changed, view: getView(store) });
      if (isLoading(state) !== isLoading(previous))
        emit(provider, "loading", { isLoading: isLoading(state) });
      for (const error of newErrors(state, previous))
        emit(provider, "error", { error, code: error.code, message: error.message });
    });
    store.pending.track(announcing);
  }
}
