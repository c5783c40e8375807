import { badRequest } from "../../model/errors.js";
import { readFieldFilter } from "../../model/execution/filters.js";
import { readAttribute } from "../../model/execution/items.js";
import { listOf } from "../../model/execution/json.js";
import type { ElementsOptions, ElementsPage } from "../../model/execution/result.js";
import { fold } from "../../model/fold.js";
import { oneOf } from "../../model/nearest.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { sequence } from "../lists.js";
import type { QueryContext } from "../query.js";
import { sortByKey } from "../radix-sort.js";
import { aggregate } from "./aggregate.js";
import { alignElements, elementName } from "./element-keys.js";
import { recordFilters } from "./record-filters.js";
import { runSync, type Computation, type Schema } from "./seam.js";

export interface ElementsRequest extends ElementsOptions {
  field: string | object;
  scope?: Scope;
  now: number;
}

export function* computeElements(schema: Schema, request: ElementsRequest): Computation<ElementsPage> {
  const { fields } = schema;
  const { offset = 0, limit = 100, scope, now } = request;
  for (const [name, count] of Object.entries({ offset, limit })) {
    if (!(count >= 0 && Math.floor(count) === count))
      throw badRequest(`${name} must be a whole number from 0.`, name);
  }
  const sign = oneOf(request.order ?? "asc", ["asc", "desc"], "order") === "asc" ? 1 : -1;
  const field = fields.get(readAttribute(fields, request.field).attribute.displayForm.identifier);
  const given = [...(scope ? recordScope(scope).filters : []), ...listOf(request.filters, "filters")];
  const filters = recordFilters(
    schema,
    given.map((filter) => readFieldFilter(fields, filter)),
    now,
  );
  const [{ length, elements, values }] = yield [
    {
      source: { field: field.base ?? field },
      reducers: ["records"],
      attributes: [field],
      filters,
      shifts: [],
    },
  ];

  const {
    keys,
    codes: [codes],
  } = alignElements(schema, field, elements);
  const nameOf = (group: number): string | null => elementName(schema, field, keys[codes[group]]);
  const search = fold(String(request.search ?? "").trim());
  const found = sequence(length).filter((group) => !search || fold(nameOf(group) ?? "").includes(search));
  const ranks = new Float64Array(codes).map((code) => (keys[code] === null ? NaN : code * sign));
  const items = Array.from(sortByKey(found, ranks).subarray(offset, offset + limit), (group) => {
    const element = { title: nameOf(group), uri: nameOf(group) };
    return { ...element, element, count: values[0][group] };
  });
  const totalCount = found.length;
  return { items, offset, limit, totalCount, paging: { offset, count: items.length, total: totalCount } };
}

/** The values of a field, for filter editors. */
export function fieldElements({ plant }: QueryContext, request: ElementsRequest): ElementsPage {
  return runSync(computeElements(plant, request), (requests) => aggregate(plant, requests, request.scope));
}
