import type { MeasuresError } from "../../model/errors.js";
import type { MeasuresState } from "../../state/state.js";

const USER_STATE = [
  "componentId",
  "keys",
  "filterBy",
  "sortBy",
  "groupBy",
  "filters",
  "search",
  "viewFilters",
  "layouts",
] as const;

/** The names of what was chosen anew. Opening a source, and its catalog's arrival, resolve choices but make none. */
export function changedChoices(state: MeasuresState, previous: MeasuresState): string[] {
  return state.dataVersion === previous.dataVersion
    ? USER_STATE.filter((name) => state[name] !== previous[name])
    : [];
}

export function isLoading({ status, resources }: MeasuresState): boolean {
  return status === "loading" || [...resources.values()].some((load) => load.status === "loading");
}

function errorsOf({ error, blocker, problems, resources, notices }: MeasuresState): MeasuresError[] {
  const failures = [...resources.values()].map((load) => (load.status === "failed" ? load.error : null));
  return [error, blocker, ...problems, ...failures, ...notices.map((notice) => notice.error ?? null)].filter(
    (found) => found !== null,
  );
}

export function newErrors(state: MeasuresState, previous: MeasuresState): MeasuresError[] {
  const known = new Set(errorsOf(previous).map(({ message }) => message));
  return errorsOf(state).filter(({ message }) => !known.has(message));
}
