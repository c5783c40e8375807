// Seeded random requests over any catalog. Their operands are taken from the data, so that filters match some of it.
import { recordsOf } from "../../../src/engine/records.js";
import { PERIODS } from "../../../src/model/calendar.js";
import { valueText } from "../../../src/model/cell.js";
import { dictionaryEntry } from "../../../src/model/columns.js";
import { FilterConditionOperator, resolveCondition } from "../../../src/model/conditions.js";
import * as model from "../../../src/model/execution/factories.js";
import { lineageComponents } from "../../../src/model/catalog.js";
import { resolveKey, resultKind, validAggregations } from "../../../src/model/keys.js";

export const NOW = Date.UTC(2026, 5, 15, 10);

const SHIFTS = [
  { name: "Early", start: 390, end: 840 },
  { name: "Night", start: 1320, end: 300 },
  { name: "Early", start: 900, end: 960 },
];

export const SETTINGS = [
  "UTC",
  "Europe/Berlin",
  "America/New_York",
  "Australia/Lord_Howe",
  "Asia/Kathmandu",
].map((timeZone, index) => ({
  locale: "en-US",
  timeZone,
  weekStart: [1, 1, 0, 6, 3][index],
  shifts: index === 2 ? [] : SHIFTS,
}));

export function requestMaker(plant, random) {
  const { fields, catalog } = plant;
  const pick = (list) => random.pick(list);
  const some = (most, make) => Array.from({ length: Math.floor(random.between(0, most + 1)) }, make);
  const isFilled = (field) => recordsOf(plant, field).values.some((value) => !Number.isNaN(value));
  const filled = fields.all.filter(isFilled);
  const ofKind = (kinds, among = filled) => pick(among.filter(({ kind }) => kinds.includes(kind)));
  const anyField = (among = filled) =>
    random.chance(0.3) ? fields.period(ofKind(["time"], among), pick(PERIODS)) : pick(among);
  const date = () =>
    pick(["2025-10-26", "2025-11-02", "2026-01-01", "2026-03-29", "2026-03-31", "2026-06-10"]);

  function valueOf(field) {
    const { values, dictionary } = recordsOf(plant, field);
    const value = pick(values);
    return Number.isNaN(value)
      ? null
      : dictionary
        ? dictionaryEntry(dictionary, value)
        : valueText(value, field.kind);
  }

  function dateFilter({ reference } = ofKind(["time"])) {
    if (random.chance(0.5)) return model.newAbsoluteDateFilter(reference, ...[date(), date()].sort());
    const [granularity, back] = pick([
      ["month", 7],
      ["week", 30],
      ["year", 0],
      ["date", 100],
      ["hour", 3000],
      ["quarter", 1],
    ]);
    const filter = model.newRelativeDateFilter(reference, `GDC.time.${granularity}`, -back, 0);
    filter.relativeDateFilter.emptyValueHandling = pick([undefined, undefined, "include"]);
    return filter;
  }

  function filter() {
    const field = anyField();
    if (random.chance(0.25)) return dateFilter();
    if (field.kind === "text" && !field.period && random.chance(0.4)) {
      const literal = pick([valueOf(field)?.slice(0, 4).toLowerCase() ?? "", "1", "%_", "ü", "T"]);
      const options = { literal, caseSensitive: random.chance(0.3), negativeSelection: random.chance(0.3) };
      return {
        matchAttributeFilter: {
          label: field.reference,
          operator: pick(["contains", "startsWith", "endsWith"]),
          ...options,
        },
      };
    }
    const make = pick([model.newPositiveAttributeFilter, model.newNegativeAttributeFilter]);
    return make(field.reference, [valueOf(field), ...some(pick([3, 40]), () => valueOf(field))]);
  }

  /** `rows` is the component whose members the key describes. */
  function key(field, rows = field.component.id) {
    const holdsItself = fields.component(rows).children?.includes(rows);
    const near = filled.filter(({ component: { id } }) =>
      rows === field.component.id && !holdsItself
        ? lineageComponents(catalog, rows).includes(id)
        : id === field.component.id,
    );
    const bound = () => (random.chance(0.5) ? date() : ofKind(["time"], near).reference);
    const time_operator =
      (field.process || field.kind === "time") && !field.period && random.chance(0.25)
        ? { [pick(["since", "until"])]: bound() }
        : undefined;
    const kind = time_operator && field.kind === "time" ? "duration" : field.kind;
    return resolveKey(fields, {
      key: field.reference,
      time_operator,
      aggregation_operator: pick(validAggregations(kind)),
    });
  }

  function condition(rows) {
    const field = anyField(
      filled.filter(({ component }) => lineageComponents(catalog, rows).includes(component.id)),
    );
    const tested = key(field, rows);
    const operator = pick(Object.values(FilterConditionOperator));
    const isRecast = resultKind(field, tested) !== field.kind;
    const operand = () => {
      if (isRecast)
        return tested.aggregation_operator === "COUNT"
          ? pick(["0", "1", "2"])
          : pick(["0", "86400", "-3600.5"]);
      return field.kind === "time" && random.chance(0.6)
        ? date()
        : (valueOf(field) ?? valueOf(field) ?? (field.kind === "time" ? date() : "1"));
    };
    const value = /BETWEEN|IN$/.test(operator)
      ? [operand(), operand()]
      : /CONTAINS|WITH/.test(operator)
        ? operand().slice(0, 3)
        : operand();
    return resolveCondition(fields, { key: tested, operator, value, match: pick(["any", "any", "all"]) });
  }

  /** Narrower, wider, one-sided or removed, on one or two measures. */
  function trialLimits() {
    const measures = filled.filter(({ dataset, kind }) => dataset && kind === "number");
    return Object.fromEntries(
      [pick(measures), ...some(1, () => pick(measures))].map((field) => {
        const [low, high] = [valueOf(field), valueOf(field)]
          .map(Number)
          .map((value) => value || 0)
          .sort((a, b) => a - b);
        const limits = pick([
          { lsl: low, usl: high },
          { lsl: null, usl: high },
          { lsl: -1e9, usl: 1e9 },
          { lsl: null, usl: null },
          { usl: 1e9 },
        ]);
        return [field.reference, limits];
      }),
    );
  }

  function metric() {
    const process = `${pick(catalog.processes).id}.${pick(["first_pass_yield", "final_yield", "retest_rate", "count", "failures"])}`;
    const dataset = `${
      ofKind(
        ["number"],
        filled.filter(({ dataset }) => dataset),
      ).reference
    }.${pick(["fail_rate", "cpk", "ppk", "count", "failures"])}`;
    return pick([
      process,
      dataset,
      `${pick(catalog.components).id}.${pick(["count", "count", "rolled_yield"])}`,
    ]);
  }

  function drill() {
    const field = ofKind(["number"]);
    const narrowing = pick([
      {},
      { failed: true },
      { withoutValue: true },
      { range: [Number(valueOf(field)), 1e9] },
      { time: [Date.UTC(2026, 0), NOW] },
    ]);
    return random.chance(0.3)
      ? { field: metric(), filters: [filter()] }
      : { field: field.reference, filters: some(1, filter), ...narrowing };
  }

  function scope() {
    const componentId = pick(catalog.components).id;
    const serial = () => valueOf(fields.property(pick(catalog.components).id, "identifier")).toLowerCase();
    const choice = pick([
      () => ({ filterBy: [condition(componentId)] }),
      () => ({ filterBy: [condition(componentId)] }),
      () => ({ filterBy: [resolveCondition(fields, { any: [1, 2, 3].map(() => condition(componentId)) })] }),
      () => ({ filterBy: [condition(componentId)], filters: [filter()] }),
      () => ({ filters: [filter()] }),
      () => ({ filters: [filter(), ...some(1, filter)], runs: pick(["first", "any"]) }),
      () => ({ search: random.chance(0.5) ? [serial().slice(0, -1)] : [serial(), serial(), "none"] }),
      () => ({ drills: [drill()], filters: some(1, filter) }),
    ]);
    return { componentId, filterBy: [], filters: [], search: [], drills: [], now: NOW, ...choice() };
  }

  function measure(localId) {
    const number = ofKind(["number", "duration"]);
    const [item, aggregation] = pick([
      () => [number.reference, pick(["sum", "avg", "min", "max", "median", "count", "runsum"])],
      () => [number.reference, pick(["sum", "avg", "stdev", "p01", "p75"])],
      () => [key(number), pick(["sum", "avg", "median"])],
      () => [pick(filled).reference, "count"],
      () => [metric()],
    ])();
    const filters = random.chance(0.15) ? [filter()] : [];
    return model.newMeasure(item, (made) =>
      made
        .localId(localId)
        .aggregation(aggregation)
        .filters(...filters),
    );
  }

  function definition() {
    const grouped = [...new Set(some(2, () => anyField()))];
    const filters = some(1, filter);
    const measures = [measure("m0"), ...some(1, () => measure("m1"))];
    const totals = [];
    const time = ofKind(["time"]);
    pick([
      () => {
        measures.push(model.newPopMeasure("m0", `${time.reference}.${pick(["year", "month", "week"])}`));
        grouped.unshift(fields.period(time, pick(["month", "date", "hour", "quarter", "week"])));
      },
      () => {
        measures.push(model.newPreviousPeriodMeasure("m0", [{ dataSet: time.reference, periodsAgo: 1 }]));
        filters.splice(0, 1, dateFilter(time));
      },
      () => {
        measures.push(model.newMeasure(ofKind(["number"]).reference, (made) => made.ratio()));
        filters.push(model.newMeasureValueFilter("m0", "GREATER_THAN", 0.9));
      },
      () => filters.push(model.newRankingFilter("m0", "TOP", 3)),
      () => totals.push("nat"),
      () => totals.push("nat", "avg"),
    ])();
    const attributes = [...new Set(grouped)].map(({ reference }, index) =>
      model.newAttribute(reference, (made) => made.localId(`a${index}`)),
    );
    const totalsOf = (list) =>
      list.flatMap((attribute) => totals.map((type) => model.newTotal(type, "m0", attribute)));
    const split = pick([1, 2]);
    const [rows, columns] = [attributes.slice(0, split), attributes.slice(split)];
    const dimensions = [
      model.newDimension(rows, totalsOf(rows)),
      model.newDimension([...columns, "measureGroup"], totalsOf(columns)),
    ];
    return { attributes, measures, filters, dimensions };
  }

  return { trialLimits, definition, scope, anyField };
}
