// Seeded random executions over the demo factory. They stay clear of what rounding could decide, such as
// ranking by a mean, so that any two correct engines agree on them.
import fc from "fast-check";
import * as model from "../../src/model/execution/index.js";

/** Shortly after New York's clocks went back, and within the demo's dates. */
export const RANDOM_NOW = Date.parse("2026-11-03T15:20:00Z");

const ELEMENTS = {
  "drone.status": ["COMPLETE", "WIP", null],
  "drone.work_order": ["WO-1001", "WO-1002", "WO-1003", null],
  firmware: [null],
  "flight-test.result": ["PASS", "FAIL", null],
  "motor.status": ["COMPLETE", "SCRAPPED"],
  "spin-test.station": ["ST-1", "ST-2", "ST-3", "ST-4"],
  "spin-test.result": ["PASS", "FAIL"],
  "spin-test.attempt": ["1", "2"],
  "spin-test.timestamp.year": ["2025", "2026"],
  "spin-test.timestamp.quarter": ["2025-Q4", "2026-Q1", "2026-Q3"],
  "spin-test.timestamp.month": ["2025-12", "2026-01", "2026-03", "2026-10"],
  "flight-test.timestamp.week": ["2026-W01", "2026-W02", "2026-W10", "2026-W44", null],
  "charge-test.result": ["PASS", null],
  "bearing.identifier": ["LOT-001", "LOT-002", "LOT-021", "LOT-030", null],
  supplier: [null],
};
const NUMBERS = [
  "max-rpm",
  "vibration",
  "flight-time",
  "weight",
  "capacity",
  "radial-play",
  "spin-test.cycle_time",
];
const METRICS = [
  ...["drone.count", "motor.count", "bearing.count", "max-rpm.fail_rate", "flight-test.first_pass_yield"],
  ...["spin-test.first_pass_yield", "spin-test.final_yield", "spin-test.retest_rate"],
  ...["spin-test.count", "spin-test.failures", "max-rpm.count", "vibration.failures"],
];
const TIMES = ["spin-test.timestamp", "flight-test.timestamp"];
const REACH = { date: 200, week: 50, week_us: 50, month: 12, quarter: 4, year: 1, hour: 3000 };

function definitionFrom(next) {
  const below = (limit) => next() % limit;
  const chance = (percent) => below(100) < percent;
  const pick = (list) => list[below(list.length)];
  const some = (list, count) => [...new Set(Array.from({ length: count }, () => pick(list)))];

  function dateFilter(field) {
    if (chance(50)) {
      const day = (count) => new Date(Date.UTC(2025, 8, 1 + count)).toISOString().slice(0, 10);
      const from = below(400);
      return model.newAbsoluteDateFilter(field, day(from), day(from + below(200)));
    }
    const [period, reach] = pick(Object.entries(REACH));
    const to = -below(Math.ceil(reach / 3));
    return model.newRelativeDateFilter(field, `GDC.time.${period}`, to - below(reach + 1), to);
  }
  function attributeFilter() {
    const [field, elements] = pick(Object.entries(ELEMENTS));
    const isPositive = elements.length > 1 && chance(60);
    const create = isPositive ? model.newPositiveAttributeFilter : model.newNegativeAttributeFilter;
    return create(field, some(elements, isPositive ? 3 : 1));
  }

  const fields = some(Object.keys(ELEMENTS), below(4));
  const attributes = fields.map((field, index) => model.newAttribute(field, (a) => a.localId(`a${index}`)));
  const time = pick(TIMES);
  const filters = [...(chance(40) ? [attributeFilter()] : []), ...(chance(15) ? [attributeFilter()] : [])];
  const isDated = chance(45);
  if (isDated) filters.push(dateFilter(time));
  const resultFilter = fields.length && chance(30) ? pick(["value", "ranking"]) : null;

  const measures = [];
  const add = (measure) =>
    measures.push(model.modifyMeasure(measure, (m) => m.localId(`m${measures.length}`)));
  const aggregations = ["sum", "count", "avg", "min", "max", "median", "stdev", "p05", "p99"];
  if (fields.filter((field) => field.includes("timestamp")).length === 1)
    aggregations.push("runsum", "runsum");
  add(
    model.newMeasure(pick(NUMBERS), (m) =>
      m.aggregation(pick(resultFilter ? ["count", "max", "min"] : aggregations)),
    ),
  );
  for (let count = below(3); count > 0; count--) {
    const isMetric = chance(40);
    add(
      model.newMeasure(pick(isMetric ? METRICS : NUMBERS), (m) => {
        if (!isMetric) m.aggregation(pick(aggregations));
        if (chance(35)) m.filters(chance(50) ? attributeFilter() : dateFilter(pick(TIMES)));
        if (!resultFilter && chance(20)) m.ratio();
      }),
    );
  }
  if (isDated && chance(50)) {
    const periodsAgo = 1 + below(2);
    // A list of periods may decide the previous period's length, which the SQL does not work out.
    const listsPeriods = filters.some((one) =>
      one.positiveAttributeFilter?.displayForm.identifier.startsWith(time),
    );
    add(
      chance(40) || listsPeriods
        ? model.newPopMeasure("m0", `${time}.year`)
        : model.newPreviousPeriodMeasure("m0", [{ dataSet: time, periodsAgo }]),
    );
  }
  if (chance(40)) {
    const operator = pick(["sum", "difference", "multiplication", "ratio", "change"]);
    add(model.newArithmeticMeasure([pick(measures), pick(measures)], operator));
  }

  if (resultFilter === "ranking") {
    const grain = chance(40) ? [[pick(attributes)]] : [];
    filters.push(model.newRankingFilter("m0", ...grain, pick(["TOP", "BOTTOM"]), 1 + below(5)));
  } else if (resultFilter) {
    const operator = pick([
      "GREATER_THAN",
      "LESS_THAN_OR_EQUAL_TO",
      "NOT_EQUAL_TO",
      "BETWEEN",
      "NOT_BETWEEN",
    ]);
    const operands = [pick([1, 5, 30, 900]), ...(operator.endsWith("BETWEEN") ? [pick([2, 60, 10000])] : [])];
    filters.push(model.newMeasureValueFilter("m0", operator, ...operands, ...(chance(30) ? [0] : [])));
  }

  const split = below(attributes.length + 1);
  const sides = [attributes.slice(0, split), attributes.slice(split)];
  const types = ["sum", "max", "min", "avg", "med", ...(resultFilter ? [] : ["nat", "nat", "nat"])];
  const [type, totalled] = [pick(types), pick(measures)];
  const totalsOf = (side) =>
    side.flatMap((attribute) => [
      ...(chance(50) ? [model.newTotal(type, totalled, attribute)] : []),
      ...(chance(25) ? [model.newTotal(pick(types), pick(measures), attribute)] : []),
    ]);
  const totals = sides.map(totalsOf);
  const withMeasures = pick(sides);
  withMeasures.splice(chance(70) ? withMeasures.length : below(withMeasures.length + 1), 0, "measureGroup");
  const dimensions = sides.map((side, index) => model.newDimension(side, totals[index]));
  const sortBy = attributes
    .filter(() => chance(20))
    .map((attribute) => model.newAttributeSort(attribute, "desc"));
  return JSON.parse(JSON.stringify({ attributes, measures, filters, sortBy, dimensions }));
}

/** Definitions in today's dialect, with two dimensions and local identifiers `a0`… and `m0`…. */
export function randomExecutions(count, seed = 1) {
  const dice = fc.array(fc.noBias(fc.nat()), { minLength: 200, maxLength: 200 });
  return fc.sample(dice, { numRuns: count, seed }).map((numbers) => definitionFrom(() => numbers.pop()));
}
