import { resolveCondition, resolveSort } from "../model/conditions.js";
import { MeasuresError, toMeasuresError } from "../model/errors.js";
import { readFieldFilter } from "../model/execution/filters.js";
import type { FieldIndex } from "../model/field-index.js";
import { resolveKey } from "../model/keys.js";
import { keyId, type MeasureKey } from "../model/measure-key.js";
import { oneOf } from "../model/nearest.js";
import { readList, type ListInput } from "../model/plain.js";
import { RUNS } from "../model/scope.js";
import type { Choices, Selection } from "./state.js";
import { resolveViewFilter } from "./view-filters.js";

/** The same error, naming the attribute that it came from. */
export function inAttribute(attribute: string, error: unknown): MeasuresError {
  const { code, message } = toMeasuresError(error);
  return new MeasuresError(
    code,
    message.startsWith(attribute) ? message : `${attribute}: ${message}`,
    attribute,
  );
}

/** Runs `read`, and has whatever it throws name the attribute. */
export function reading<T>(attribute: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw inAttribute(attribute, error);
  }
}

function distinct(keys: MeasureKey[]): MeasureKey[] {
  return [...new Map(keys.map((key) => [keyId(key), key])).values()];
}

const ATTRIBUTES = {
  componentId: "component-id",
  keys: "keys",
  sortBy: "sort-by",
  groupBy: "group-by",
  filterBy: "filter-by",
  filters: "filters",
  runs: "runs",
  viewFilters: "selections",
};

/** Without these the rows would be the wrong rows. */
const BLOCKING = ["componentId", "filterBy", "filters", "runs"];

export function resolveSelection(choices: Choices, fields: FieldIndex | null): Selection {
  const problems: MeasuresError[] = [];
  const blockers: MeasuresError[] = [];

  function resolveEach<Input, Output>(
    name: keyof typeof ATTRIBUTES,
    list: ListInput<Input>,
    resolve: (fields: FieldIndex, input: Input) => Output,
  ): Output[] {
    const isRestored = choices.restored.includes(name);
    const attempt = <T>(read: () => T[]): T[] => {
      try {
        return read();
      } catch (error) {
        const where = isRestored ? `Left out of the saved view's ${ATTRIBUTES[name]}` : ATTRIBUTES[name];
        (BLOCKING.includes(name) && !isRestored ? blockers : problems).push(inAttribute(where, error));
        return [];
      }
    };
    if (!fields) return [];
    return attempt(() => readList(list, ATTRIBUTES[name])).flatMap((input) =>
      attempt(() => [resolve(fields, input as Input)]),
    );
  }

  const named = choices.componentId ? [String(choices.componentId)] : [];
  const [componentId = fields?.catalog.components[0]?.id ?? ""] = resolveEach(
    "componentId",
    named,
    (index, id) => index.component(id).id,
  );
  const [runs = "latest"] = resolveEach("runs", choices.runs ? [choices.runs] : [], (_, name) =>
    oneOf(name, RUNS, "choice of runs"),
  );
  return {
    componentId,
    keys: distinct(resolveEach("keys", choices.keys ?? fields?.catalog.default_keys, resolveKey)),
    sortBy: resolveEach("sortBy", choices.sortBy, resolveSort),
    groupBy: distinct(resolveEach("groupBy", choices.groupBy, resolveKey)),
    filterBy: resolveEach("filterBy", choices.filterBy, resolveCondition),
    filters: resolveEach("filters", choices.filters, readFieldFilter),
    runs,
    // Those that the elements have just set need no checking.
    viewFilters:
      fields && choices.restored.includes("viewFilters")
        ? resolveEach("viewFilters", choices.viewFilters, resolveViewFilter)
        : choices.viewFilters,
    problems,
    blocker: blockers[0] ?? null,
  };
}
