// The meaning of keys, filters, sorts and groups, written over plain rows with no thought for speed.
// A key here is `{ component, field, operator, since, until }`, where `field` is one of FIELD_KINDS.

export const FIELD_KINDS = {
  identifier: "text",
  status: "text",
  created_at: "time",
  timestamp: "time",
  station: "text",
  result: "verdict",
  size: "number",
  grade: "text",
};
const OWN_FIELDS = ["identifier", "status", "created_at"];

export const kindOf = ({ field, operator, since, until }) =>
  operator === "COUNT" || (FIELD_KINDS[field] === "time" && (since || until)) ? "number" : FIELD_KINDS[field];

const instant = (text) => (text === undefined ? null : Date.parse(text));

/** Ids of the unit, its descendants and its ancestors. */
export function family(plant, id) {
  const known = new Set(Object.values(plant.instances).flatMap((units) => units.map((unit) => unit.id)));
  const links = Object.values(plant.links)
    .flat()
    .filter((link) => link.is_active !== false)
    .map((link) => [link.unique_identifier_id, link.has_child_of_id])
    .filter((ends) => ends.every((end) => known.has(end)));
  const reach = (pairs) => {
    const found = new Set([id]);
    for (const unit of found) for (const [from, to] of pairs) if (from === unit) found.add(to);
    return [...found];
  };
  return new Set([...reach(links), ...reach(links.map(([parent, child]) => [child, parent]))]);
}

function members(plant, row, { component, field }) {
  const units = plant.instances[component];
  if (OWN_FIELDS.includes(field) && units.includes(row)) return [row];
  const related = family(plant, row.id);
  return units.filter(({ id }) => related.has(id));
}

function judge(value, usl = 3) {
  return value === null ? null : value >= 0 && value <= usl;
}

/** A member's recorded values, oldest first. */
function attempts(plant, member, { component, field }) {
  if (OWN_FIELDS.includes(field)) {
    const value = field === "created_at" ? instant(member.created_at) : (member[field] ?? null);
    return [{ value, passed: null, time: instant(member.created_at) }];
  }
  return plant.entries[`${component}-test`]
    .filter((entry) => entry.unique_identifier_id === member.id)
    .sort((a, b) => (instant(a.timestamp) ?? 0) - (instant(b.timestamp) ?? 0))
    .flatMap((entry) => {
      const time = instant(entry.timestamp);
      if (field === "timestamp") return { value: time, passed: null, time };
      if (field === "station") return { value: entry.station ?? null, passed: null, time };
      if (field === "result") {
        const passed = entry.is_pass ?? null;
        return { value: passed === null ? null : Number(passed), passed, time };
      }
      return plant.values[`${component}-${field}`]
        .filter((row) => row.process_entry_id === entry.id)
        .map(({ value = null, is_pass, usl }) => ({
          value,
          passed: is_pass ?? (field === "size" ? judge(value, usl) : null),
          time,
          usl,
        }));
    });
}

function boundOf(plant, row, member, key, end) {
  const bound = key[end];
  if (typeof bound === "string") return Date.parse(bound);
  const related = family(plant, member.id);
  const times = cell(plant, row, bound)
    .filter(({ id }) => (bound.component === key.component ? id === member.id : related.has(id)))
    .map(({ value }) => value)
    .filter((value) => value !== null);
  return times.length === 0 ? null : end === "since" ? Math.max(...times) : Math.min(...times);
}

function counted(plant, row, member, key) {
  let list = attempts(plant, member, key).filter(({ value, passed }) => value !== null || passed !== null);
  for (const end of ["since", "until"].filter((name) => key[name])) {
    const bound = boundOf(plant, row, member, key, end);
    const beyond = (time) => (end === "since" ? time - bound : bound - time);
    if (bound === null) list = [];
    else if (FIELD_KINDS[key.field] !== "time")
      list = list.filter(({ time }) => time !== null && beyond(time) >= 0);
    else list = list.map((attempt) => ({ ...attempt, value: beyond(attempt.value) / 1000 }));
  }
  return list;
}

function aggregate(list, operator = "LATEST") {
  const numbers = list.map(({ value }) => value).filter((value) => value !== null);
  const sum = numbers.length ? numbers.reduce((a, b) => a + b) : null;
  if (operator === "COUNT") return { value: numbers.length, passed: null };
  if (operator === "SUM") return { value: sum, passed: null };
  if (operator === "AVERAGE") {
    const value = sum === null ? null : sum / numbers.length;
    return { value, passed: judge(value, list.at(-1)?.usl), chosen: list.at(-1) };
  }
  const extreme = operator === "MIN" ? Math.min(...numbers) : Math.max(...numbers);
  const isExtreme = (operator === "MIN" || operator === "MAX") && numbers.length > 0;
  const chosen =
    operator === "FIRST"
      ? list[0]
      : isExtreme
        ? list.findLast(({ value }) => value === extreme)
        : list.at(-1);
  return { value: chosen?.value ?? null, passed: chosen?.passed ?? null, chosen };
}

/** One aggregated value per member. */
export function cell(plant, row, key) {
  return members(plant, row, key).map((member) => {
    const list = counted(plant, row, member, key);
    const { value, passed, chosen } = aggregate(list, key.operator);
    const failedEarlier = list.slice(0, list.indexOf(chosen)).some((attempt) => attempt.passed === false);
    return { id: member.id, value, passed, failedEarlier, attempts: list.length };
  });
}

/** Natural order: letters without case, then the trailing number. */
export function compare(a, b) {
  if (typeof a === "number") return a - b;
  const [[aWord, aNumber], [bWord, bNumber]] = [a, b].map((text) => text.toLowerCase().split("-"));
  return aWord === bWord ? (aNumber ?? 0) - (bNumber ?? 0) : aWord < bWord ? -1 : 1;
}

function passes({ value, passed, failedEarlier }, { operator, operands }) {
  const isBlank = value === null && passed === null;
  const [first, second] = operands;
  const lower = (text) => String(text).toLowerCase();
  const onVerdict = {
    IS_BLANK: isBlank,
    IS_NOT_BLANK: !isBlank,
    PASSED: passed === true,
    FAILED: passed === false,
    PASSED_ON_RETEST: passed === true && failedEarlier,
  };
  if (operator in onVerdict) return onVerdict[operator];
  if (value === null) return false;
  const [low, high] = [first, second].sort(compare);
  return {
    EQUALS: () => value === first,
    NOT_EQUALS: () => value !== first,
    GREATER_THAN: () => compare(value, first) > 0,
    GREATER_THAN_OR_EQUAL: () => compare(value, first) >= 0,
    LESS_THAN: () => compare(value, first) < 0,
    LESS_THAN_OR_EQUAL: () => compare(value, first) <= 0,
    BETWEEN: () => compare(value, low) >= 0 && compare(value, high) <= 0,
    NOT_BETWEEN: () => compare(value, low) < 0 || compare(value, high) > 0,
    IN: () => operands.includes(value),
    NOT_IN: () => !operands.includes(value),
    CONTAINS: () => lower(value).includes(lower(first)),
    NOT_CONTAINS: () => !lower(value).includes(lower(first)),
    STARTS_WITH: () => lower(value).startsWith(lower(first)),
  }[operator]();
}

export function filter(plant, rows, conditions) {
  return rows.filter((row) =>
    conditions.every(function meets(condition) {
      if (condition.any) return condition.any.some(meets);
      const results = cell(plant, row, condition.key).map((member) => passes(member, condition));
      if (condition.match === "all") return results.length > 0 && results.every(Boolean);
      return results.length ? results.includes(true) : condition.operator === "IS_BLANK";
    }),
  );
}

const valuesIn = (plant, row, key) =>
  cell(plant, row, key)
    .map(({ value }) => value)
    .filter((value) => value !== null);

export function sort(plant, rows, conditions) {
  return [...rows].sort((a, b) => {
    for (const { key, direction } of conditions) {
      const sign = direction === "asc" ? 1 : -1;
      const [x, y] = [a, b].map((row) => valuesIn(plant, row, key).sort((p, q) => sign * compare(p, q))[0]);
      const order =
        x === undefined || y === undefined ? (x === undefined) - (y === undefined) : sign * compare(x, y);
      if (order) return order;
    }
    return 0;
  });
}

/** Groups in display order, each before its subgroups. */
export function groups(plant, rows, [key, ...inner], path = []) {
  if (!key) return [];
  const values = [...new Set(rows.flatMap((row) => valuesIn(plant, row, key)))].sort(compare);
  return [...values, null].flatMap((value) => {
    const inGroup = rows.filter((row) => {
      const own = valuesIn(plant, row, key);
      return value === null ? own.length === 0 : own.includes(value);
    });
    const group = { path: [...path, value], rows: inGroup };
    return inGroup.length ? [group, ...groups(plant, inGroup, inner, group.path)] : [];
  });
}

export function summary(plant, rows, key) {
  const byMember = new Map(rows.flatMap((row) => cell(plant, row, key)).map((each) => [each.id, each]));
  const cells = [...byMember.values()];
  const numbers = cells.map(({ value }) => value).filter((value) => value !== null);
  const failedWithoutValue = cells.filter(({ value, passed }) => value === null && passed === false).length;
  const orNull = (value) => (numbers.length ? value : null);
  const sum = numbers.reduce((a, b) => a + b, 0);
  return {
    COUNT: numbers.length,
    SUM: orNull(sum),
    AVERAGE: orNull(sum / numbers.length),
    MIN: orNull(Math.min(...numbers)),
    MAX: orNull(Math.max(...numbers)),
    ...(failedWithoutValue > 0 && { failedWithoutValue }),
  };
}
