import type {
  Aggregated,
  AggregateRequest,
  Computation,
  ElementColumn,
  ElementKey,
  Reducer,
} from "../../engine/execution/seam.js";
import type { Scope } from "../../model/scope.js";
import { aggregate, type Group } from "./aggregate.js";
import type { QueryContext } from "./context.js";
import { reductionOf } from "./reducers.js";

interface GroupedAnswer {
  request: AggregateRequest;
  groups: Group[];
}

/** Equal for requests on the same records. */
function recordsName({ source, filters, shifts, among }: AggregateRequest): string {
  return JSON.stringify([source, filters, shifts, Boolean(among)], (name, value) =>
    name === "field" ? value.id : typeof value === "number" ? String(value) : value,
  );
}

/**
 * Whether a request's groups are unions of another's, and its figures follow from theirs. An attribute of another
 * component may put a record in several groups, so it cannot be dropped like this.
 */
function follows({ dialect }: QueryContext, coarse: AggregateRequest, fine: AggregateRequest): boolean {
  const isOwn = (field: AggregateRequest["attributes"][number]): boolean =>
    field.component === fine.source.field.component;
  const merges = (reducer: Reducer): boolean =>
    Object.values(reductionOf(dialect, reducer).columns).every(({ merge }) => merge);
  return (
    coarse.reducers.every((reducer) => merges(reducer) && fine.reducers.includes(reducer)) &&
    coarse.attributes.every((field) => fine.attributes.includes(field)) &&
    fine.attributes.every((field) => coarse.attributes.includes(field) || isOwn(field)) &&
    recordsName(coarse) === recordsName(fine)
  );
}

function rollUp(
  { dialect }: QueryContext,
  { attributes, reducers }: AggregateRequest,
  { request, groups }: GroupedAnswer,
): Group[] {
  const places = attributes.map((field) => request.attributes.indexOf(field));
  const unions = new Map<string, { keys: ElementKey[]; members: Group[] }>();
  for (const group of groups) {
    const keys = places.map((place) => group.keys[place]);
    const name = JSON.stringify(keys);
    if (!unions.has(name)) unions.set(name, { keys, members: [] });
    unions.get(name)!.members.push(group);
  }
  const reductions = reducers.map((reducer) => ({
    place: request.reducers.indexOf(reducer),
    columns: Object.entries(reductionOf(dialect, reducer).columns),
  }));
  return [...unions.values()].map(({ keys, members }) => ({
    keys,
    figures: reductions.map(({ place, columns }) =>
      Object.fromEntries(
        columns.map(([name, { merge }]) => [
          name,
          merge!(
            members.map(({ figures }) => figures[place][name]).filter((figure) => !Number.isNaN(figure)),
          ),
        ]),
      ),
    ),
  }));
}

function elementColumn(groups: Group[], column: number): ElementColumn {
  const places = new Map<ElementKey, number>();
  const codes = Int32Array.from(groups, ({ keys }) => {
    if (!places.has(keys[column])) places.set(keys[column], places.size);
    return places.get(keys[column])!;
  });
  return { keys: [...places.keys()], codes };
}

/** One after another, as they share a connection; the finest first, so that totals need no second scan. */
async function aggregateAll(
  context: QueryContext,
  requests: AggregateRequest[],
  scope?: Scope,
): Promise<Aggregated[]> {
  const answers = new Map<AggregateRequest, GroupedAnswer>();
  for (const request of [...requests].sort((a, b) => b.attributes.length - a.attributes.length)) {
    const finer = [...answers.values()].find((answer) => follows(context, request, answer.request));
    answers.set(request, {
      request,
      groups: finer ? rollUp(context, request, finer) : await aggregate(context, request, scope),
    });
  }
  return requests.map((request) => {
    const { groups } = answers.get(request)!;
    return {
      length: groups.length,
      elements: request.attributes.map((_, column) => elementColumn(groups, column)),
      values: request.reducers.map((reducer, place) => {
        const { finish } = reductionOf(context.dialect, reducer);
        return Float64Array.from(groups, ({ figures }) => finish(figures[place]));
      }),
    };
  });
}

export async function runInDatabase<Result>(
  context: QueryContext,
  work: Computation<Result>,
  scope?: Scope,
): Promise<Result> {
  let step = work.next([]);
  while (!step.done) step = work.next(await aggregateAll(context, step.value, scope));
  return step.value;
}
