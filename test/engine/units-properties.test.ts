import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { groupsOf, summarizer } from "../../src/engine/units/groups.js";
import { readUnits } from "../../src/engine/units/read-units.js";
import { FilterConditionOperator, resolveCondition } from "../../src/model/conditions.js";
import { resolveKey } from "../../src/model/keys.js";
import * as naive from "../support/naive-units.js";
import { contextOf, plantOf, scopeOf } from "../support/plant.js";
import { COMPONENTS, number, randomPlant, TEXTS, TIMES } from "../support/random-plant.js";

const pick = (values) => fc.constantFrom(...values);
const OPERATORS = {
  number: ["LATEST", "FIRST", "COUNT", "SUM", "AVERAGE", "MIN", "MAX"],
  time: ["LATEST", "FIRST", "COUNT", "MIN", "MAX"],
  text: ["LATEST", "FIRST", "COUNT"],
  verdict: ["LATEST", "FIRST", "COUNT"],
};

const keyAmong = (fields, operators?) =>
  pick(fields).chain((field) =>
    fc.record({
      component: pick(COMPONENTS),
      field: fc.constant(field),
      operator: pick(operators ?? OPERATORS[naive.FIELD_KINDS[field]]),
    }),
  );
const plainKey = keyAmong([...Object.keys(naive.FIELD_KINDS), "size", "size"]);
const bound = fc.oneof(pick(TIMES), keyAmong(["timestamp", "created_at"], ["LATEST", "FIRST", "MAX"]));
const timedKey = fc
  .tuple(plainKey, bound, bound, pick(["since", "until", "both"]))
  .map(([key, since, until, ends]) =>
    ends === "both" && naive.FIELD_KINDS[key.field] !== "time"
      ? { ...key, since, until }
      : { ...key, [ends === "since" ? "since" : "until"]: since },
  );
const anyKey = fc.oneof(plainKey, timedKey);

const TEXT_OPERATORS = ["CONTAINS", "NOT_CONTAINS", "STARTS_WITH"];
const condition = anyKey.chain((key) => {
  const kind = naive.kindOf(key);
  const operand = { number, time: pick(TIMES.map(Date.parse)), text: pick(TEXTS), verdict: pick([0, 1]) }[
    kind
  ];
  const operators = Object.values(FilterConditionOperator);
  return fc.record({
    key: fc.constant(key),
    operator: pick(operators.filter((name) => kind === "text" || !TEXT_OPERATORS.includes(name))),
    operands: fc.tuple(operand, operand),
    match: pick([undefined, "all"]),
  });
});

const anyOf = (item) => fc.record({ any: fc.array(item, { minLength: 1, maxLength: 3 }) });

/** A naive key as a page would write it. */
function written({ component, field, operator, since, until }) {
  const isOwn = ["identifier", "status", "created_at"].includes(field);
  const isDataset = field === "size" || field === "grade";
  const end = (value) => (typeof value === "object" ? written(value) : value);
  return {
    key: isOwn ? `${component}.${field}` : isDataset ? `${component}-${field}` : `${component}-test.${field}`,
    aggregation_operator: operator,
    time_operator: { since: end(since), until: end(until) },
  };
}

function writtenCondition({ key, operator, operands, match, any }) {
  if (any) return { any: any.map(writtenCondition) };
  const texts = operands.map((value) =>
    naive.kindOf(key) === "time" ? new Date(value).toJSON() : String(value),
  );
  const takesList = ["BETWEEN", "NOT_BETWEEN", "IN", "NOT_IN"].includes(operator);
  return { key: written(key), operator, match, value: takesList ? JSON.stringify(texts) : texts[0] };
}

function read(fixture, componentId, { keys = [], filterBy = [], sortBy = [] }) {
  const plant = plantOf(fixture);
  const { fields } = plant;
  return readUnits(contextOf(plant), {
    scope: scopeOf(componentId, {
      filterBy: filterBy.map((item) => resolveCondition(fields, writtenCondition(item))),
    }),
    sortBy: sortBy.map(({ key, direction }) => ({ key: resolveKey(fields, written(key)), direction })),
    keys: keys.map((key) => resolveKey(fields, written(key))),
    offset: 0,
    limit: Infinity,
  }).units;
}

function holds(name, request, check) {
  test(name, () =>
    fc.assert(fc.property(randomPlant, pick(COMPONENTS), request, check), { seed: 20250301, numRuns: 400 }),
  );
}

const ids = (units) => units.map((item) => (item.unit ?? item).id);
const byId = (a, b) => a.id.localeCompare(b.id);

function checkCells(fixture, componentId, key) {
  const actual = read(fixture, componentId, { keys: [key] }).map(({ cells: [members] }) =>
    members
      .map(({ member, value, verdict, attempts }) => ({
        id: member.id,
        value,
        passed: verdict && verdict === "PASS",
        attempts,
      }))
      .sort(byId),
  );
  const expected = fixture.instances[componentId].map((row) =>
    naive.cell(fixture, row, key).map(({ failedEarlier, ...member }) => member),
  );
  assert.deepEqual(actual, expected);
}

holds("aggregations agree with the naive ones", plainKey, checkCells);
holds("time operators agree with the naive ones", timedKey, checkCells);

holds("a genealogy holds the unit's whole family once", fc.constant(null), (fixture, componentId) => {
  for (const { unit, genealogy } of read(fixture, componentId, {})) {
    assert.deepEqual(
      [unit.id, ...ids(genealogy.uniqueIdentifiers)].sort(),
      [...naive.family(fixture, unit.id)].sort(),
    );
  }
});

holds(
  "filters agree with the naive ones",
  fc.array(fc.oneof(condition, anyOf(fc.oneof(condition, anyOf(condition)))), { minLength: 1, maxLength: 2 }),
  (fixture, componentId, filterBy) => {
    const expected = naive.filter(fixture, fixture.instances[componentId], filterBy);
    assert.deepEqual(ids(read(fixture, componentId, { filterBy })), ids(expected));
  },
);

holds(
  "sorts agree with the naive ones",
  fc.array(fc.record({ key: anyKey, direction: pick(["asc", "desc"]) }), { minLength: 1, maxLength: 3 }),
  (fixture, componentId, sortBy) => {
    const expected = naive.sort(fixture, fixture.instances[componentId], sortBy);
    assert.deepEqual(ids(read(fixture, componentId, { sortBy })), ids(expected));
  },
);

holds(
  "groups and their aggregates agree with the naive ones",
  fc.tuple(
    fc.array(anyKey, { minLength: 1, maxLength: 2 }),
    keyAmong(["size"], ["LATEST", "FIRST", "COUNT", "SUM", "MIN", "MAX"]),
  ),
  (fixture, componentId, [groupBy, key]) => {
    const plant = plantOf(fixture);
    const rows = fixture.instances[componentId];
    const resolve = (item) => resolveKey(plant.fields, written(item));
    const summarize = summarizer(plant, componentId, resolve(key));
    const flatten = (group) => {
      const { failed, ...summary } = summarize(group.rows);
      const units = Array.from(group.rows, (row) => rows[row].id);
      return [{ path: group.path, units, summary }, ...group.children.flatMap(flatten)];
    };
    const grouping = { scope: scopeOf(componentId), sortBy: [], groupBy: groupBy.map(resolve) };
    assert.deepEqual(
      groupsOf(plant, grouping).flatMap(flatten),
      naive.groups(fixture, rows, groupBy).map((group) => ({
        path: group.path,
        units: ids(group.rows),
        summary: naive.summary(fixture, group.rows, key),
      })),
    );
  },
);
