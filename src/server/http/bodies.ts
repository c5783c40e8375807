// Checks the parts of a request's body that the execution model does not check itself.
import { resolveCondition, type FilterConditionInput } from "../../model/conditions.js";
import { badRequest } from "../../model/errors.js";
import { listOf, maybe, numberOf, objectAt, textOf, type Json } from "../../model/execution/json.js";
import type { FieldIndex } from "../../model/field-index.js";
import { oneOf } from "../../model/nearest.js";
import type { Overlay } from "../../model/overlay.js";
import { RUNS, type Drill, type Scope } from "../../model/scope.js";
import { canonicalLocale, DEFAULT_SETTINGS, localeError, type Settings } from "../../model/settings.js";
import { QueryContext } from "../query/context.js";
import type { ReadContext } from "../records/records.js";

const MAX_SHIFTS = 24;
/** What a `Date` can hold, with room for a relative filter's reach. */
const LATEST_NOW = Date.UTC(9999, 0);

function wholeNumber(input: unknown, part: string, greatest: number): number {
  const number = numberOf(input, part, true);
  if (number >= 0 && number <= greatest) return number;
  throw badRequest(`${part} must be from 0 to ${greatest}.`, part);
}

function readSettings(input: unknown): Settings {
  const given: Json = { ...DEFAULT_SETTINGS, ...objectAt(input ?? {}, "settings") };
  const locale = textOf(given.locale, "locale");
  const shifts = listOf(given.shifts, "shifts");
  if (localeError(locale)) throw localeError(locale);
  wholeNumber(shifts.length, "The number of shifts", MAX_SHIFTS);
  return {
    locale: canonicalLocale(locale)!,
    timeZone: textOf(given.timeZone, "timeZone"),
    weekStart: wholeNumber(given.weekStart, "weekStart", 6),
    shifts: shifts.map((item) => {
      const { name, start, end } = objectAt(item, "A shift");
      const [first, last] = [start, end].map((minute) => wholeNumber(minute, "A shift's start or end", 1439));
      return { name: textOf(name, "A shift's name"), start: first, end: last };
    }),
  };
}

function readDrill(fields: FieldIndex, input: unknown): Drill {
  const body = objectAt(input, "A drill");
  const field = textOf(body.field, "A drill's field");
  // JSON writes an infinite end as null.
  const ends = (part: "range" | "time"): [number, number] | undefined =>
    maybe(body[part], (list) => {
      if (!Array.isArray(list) || list.length !== 2)
        throw badRequest(`A drill's ${part} must list two numbers.`, part);
      return [numberOf(list[0] ?? -Number.MAX_VALUE, part), numberOf(list[1] ?? Number.MAX_VALUE, part)];
    });
  if (body.range && (fields.findMetric(field)?.field ?? fields.get(field)).kind === "text") {
    throw badRequest(`A drill's range needs numbers, and "${field}" is text.`, field);
  }
  const filters = listOf(body.filters, "A drill's filters") as object[];
  return {
    field,
    filters,
    range: ends("range"),
    time: ends("time"),
    failed: Boolean(body.failed),
    withoutValue: Boolean(body.withoutValue),
  };
}

function readScope(fields: FieldIndex, input: unknown, now: number): Scope {
  const body = objectAt(input ?? {}, "scope");
  return {
    componentId: fields.component(textOf(body.componentId ?? fields.catalog.components[0]?.id, "componentId"))
      .id,
    filterBy: listOf(body.filterBy, "filterBy").map((item) =>
      resolveCondition(fields, item as FilterConditionInput),
    ),
    filters: listOf(body.filters, "filters") as object[],
    search: listOf(body.search, "search").map((term) => textOf(term, "A search term")),
    drills: listOf(body.drills, "drills").map((drill) => readDrill(fields, drill)),
    runs: maybe(body.runs, (name) => oneOf(name, RUNS, "runs")),
    now: maybe(body.now, (instant) => wholeNumber(instant, "now", LATEST_NOW)) ?? now,
  };
}

/** A reply says that it obeyed trial limits, since a server that knows none would answer with the stored verdicts. */
export function withLimitsConfirmed<Reply extends object>({ limits }: Json, reply: Reply): Reply {
  return limits ? { ...reply, limitsApplied: true } : reply;
}

export interface Computing {
  context: QueryContext;
  scope: Scope;
  now: number;
}

/** What all the POST routes take: `settings`, `limits`, `scope` and `now`. */
export function readCommon(reading: ReadContext, body: Json, maxRows: number): Computing {
  const limits = maybe(body.limits, (given) => objectAt(given, "limits") as Overlay["limits"]);
  const context = new QueryContext(reading, readSettings(body.settings), maxRows, limits);
  const now = wholeNumber(body.now ?? Date.now(), "now", LATEST_NOW);
  return { context, scope: readScope(context.plant.fields, body.scope, now), now };
}
