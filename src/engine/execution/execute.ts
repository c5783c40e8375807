// The whole of an execution above the seam. Whoever runs these computations answers their requests.
import { badRequest } from "../../model/errors.js";
import { readFieldFilter } from "../../model/execution/filters.js";
import { readAttribute } from "../../model/execution/items.js";
import { listOf } from "../../model/execution/json.js";
import {
  measureDescriptors,
  type ElementsOptions,
  type ElementsPage,
  type ExecutionDescription,
} from "../../model/execution/result.js";
import { oneOf } from "../../model/nearest.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { sequence } from "../lists.js";
import { sortByKey } from "../radix-sort.js";
import { Axis } from "./axis.js";
import { Cells } from "./cells.js";
import { describePlan } from "./describe.js";
import { alignElements, elementName } from "./element-keys.js";
import { computeFacts } from "./facts.js";
import { planExecution, type ExecutionRequest } from "./plan.js";
import { recordFilters } from "./record-filters.js";
import type { Computation, Schema } from "./seam.js";
import type { Layout } from "./window.js";

export { readWindow, type Layout } from "./window.js";

/** Checks a definition and says what its result will hold, without reading any data. */
export function describeExecution(schema: Schema, request: ExecutionRequest): ExecutionDescription {
  return describePlan(planExecution(schema, request));
}

export function* computeExecution(schema: Schema, request: ExecutionRequest): Computation<Layout> {
  const plan = planExecution(schema, request);
  const cells = new Cells(plan, yield* computeFacts(plan));
  const measureNames = measureDescriptors(describePlan(plan)).map(
    ({ measureHeaderItem }) => measureHeaderItem.name,
  );
  return { cells, axes: [new Axis(cells, 0), new Axis(cells, 1)], measureNames };
}

export interface ElementsRequest extends ElementsOptions {
  field: string | object;
  scope?: Scope;
  now: number;
}

export function* computeElements(schema: Schema, request: ElementsRequest): Computation<ElementsPage> {
  const { fields } = schema;
  const { offset = 0, limit = 100, scope, now } = request;
  for (const [part, count] of Object.entries({ offset, limit })) {
    if (!(count >= 0 && Math.floor(count) === count))
      throw badRequest(`${part} must be a whole number from 0.`, part);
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
  const search = String(request.search ?? "")
    .trim()
    .toLowerCase();
  const found = sequence(length).filter((group) => !search || nameOf(group)?.toLowerCase().includes(search));
  const ranks = new Float64Array(codes).map((code) => (keys[code] === null ? NaN : code * sign));
  const items = Array.from(sortByKey(found, ranks).subarray(offset, offset + limit), (group) => {
    const element = { title: nameOf(group), uri: nameOf(group) };
    return { ...element, element, count: values[0][group] };
  });
  const totalCount = found.length;
  return { items, offset, limit, totalCount, paging: { offset, count: items.length, total: totalCount } };
}
