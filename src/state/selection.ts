import { resolveCondition, resolveSort, type FilterConditionInput } from "../model/conditions.js";
import { MeasuresError, toMeasuresError } from "../model/errors.js";
import type { FilterInput } from "../model/execution/filters.js";
import type { FieldIndex } from "../model/field-index.js";
import { resolveKey } from "../model/keys.js";
import { keyId, type MeasureKey } from "../model/measure-key.js";
import { readList, type ListInput } from "../model/plain.js";
import type { Choices, Selection } from "./state.js";

/** The same error, naming the attribute that it came from. */
export function inAttribute(attribute: string, error: unknown): MeasuresError {
  const { code, message } = toMeasuresError(error);
  return new MeasuresError(
    code,
    message.startsWith(attribute) ? message : `${attribute}: ${message}`,
    attribute,
  );
}

function distinct(keys: MeasureKey[]): MeasureKey[] {
  return [...new Map(keys.map((key) => [keyId(key), key])).values()];
}

export function resolveSelection(choices: Choices, fields: FieldIndex | null): Selection {
  const problems: MeasuresError[] = [];
  const blockers: MeasuresError[] = [];

  function resolveEach<Input, Output>(
    attribute: string,
    list: ListInput<Input>,
    errors: MeasuresError[],
    resolve: (fields: FieldIndex, input: Input) => Output,
  ): Output[] {
    const attempt = <T>(read: () => T[]): T[] => {
      try {
        return read();
      } catch (error) {
        errors.push(inAttribute(attribute, error));
        return [];
      }
    };
    if (!fields) return [];
    return attempt(() => readList(list, attribute)).flatMap((input) =>
      attempt(() => [resolve(fields, input as Input)]),
    );
  }

  const wanted = choices.componentId || fields?.catalog.components[0]?.id;
  const [componentId = ""] = resolveEach(
    "component-id",
    wanted ? [wanted] : [],
    blockers,
    (index, id) => index.component(id).id,
  );
  return {
    componentId,
    keys: distinct(resolveEach("keys", choices.keys, problems, resolveKey)),
    sortBy: resolveEach("sort-by", choices.sortBy, problems, resolveSort),
    groupBy: distinct(resolveEach("group-by", choices.groupBy, problems, resolveKey)),
    filterBy: resolveEach<FilterConditionInput, Selection["filterBy"][number]>(
      "filter-by",
      choices.filterBy,
      blockers,
      resolveCondition,
    ),
    filters: resolveEach("filters", choices.filters, blockers, (_, filter: FilterInput) => filter),
    problems,
    blocker: blockers[0] ?? null,
  };
}
