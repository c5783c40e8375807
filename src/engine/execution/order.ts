import { sequence } from "../lists.js";
import { sortByKey } from "../radix-sort.js";
import type { ResultCells, AxisLine } from "./cells.js";
import { pickCodes } from "./groups.js";
import type { PlannedSort } from "./plan.js";
import { reduceGroups } from "./reduce.js";

/** Null has no rank, so it comes last in both directions. */
function elementRanks({ facts }: ResultCells, attribute: number, members: Int32Array): Float64Array {
  const [codes, keys] = [facts.codes[attribute], facts.keys[attribute]];
  return new Float64Array(members).map((fact) => (keys[codes[fact]] === null ? NaN : codes[fact]));
}

/** The sum of all the cells of each member's element. */
function areas({ facts }: ResultCells, attribute: number, members: Int32Array): Float64Array {
  const pairs = {
    rows: sequence(facts.length),
    ids: facts.codes[attribute],
    count: facts.keys[attribute].length,
  };
  const sums = facts.values.map((values) => reduceGroups("sum", values, pairs));
  return new Float64Array(members).map((fact) => {
    const terms = sums.map((sum) => sum[pairs.ids[fact]]).filter((term) => !Number.isNaN(term));
    return terms.length ? terms.reduce((total, term) => total + term) : NaN;
  });
}

/** One or two keys for each member, most significant first. None where the locators match no line. */
function sortKeys(
  cells: ResultCells,
  dimension: number,
  sort: PlannedSort,
  members: Int32Array,
  depth = cells.dimensions[dimension].attributes.length,
): Float64Array[] {
  const directed = (keys: Float64Array): Float64Array =>
    sort.direction === "desc" ? keys.map((key) => -key) : keys;
  if ("attribute" in sort) {
    const ranks = elementRanks(cells, sort.attribute, members);
    return sort.byArea ? [directed(areas(cells, sort.attribute, members)), ranks] : [directed(ranks)];
  }
  const { facts, dimensions } = cells;
  const { attributes } = dimensions[1 - dimension];
  const fact = cells
    .groups(1 - dimension, sort.keys.length)
    .first.find((one) =>
      sort.keys.every((key, at) => facts.keys[attributes[at]][facts.codes[attributes[at]][one]] === key),
    );
  if (fact === undefined) return [];
  const located: AxisLine = { fact, depth: sort.keys.length, total: sort.total, measure: sort.measure };
  const values = new Float64Array(members).map((member) => {
    const line = { fact: member, depth, measure: -1 };
    return dimension === 0 ? cells.value(line, located) : cells.value(located, line);
  });
  return [directed(values)];
}

/** One fact for each combination of a dimension's attributes, in the order of the result. */
export function orderedMembers(cells: ResultCells, dimension: number): Int32Array {
  const { attributes, sorts, totals } = cells.dimensions[dimension];
  const members = cells.groups(dimension, attributes.length).first;
  // Groups that collapse are sorted by their own rollups, and then the rows within each.
  const keysAt = (attribute: number, level: number): Float64Array[] => [
    ...sorts
      .filter((sort) => !("attribute" in sort) || sort.attribute === attribute)
      .flatMap((sort) => sortKeys(cells, dimension, sort, members, level + 1)),
    elementRanks(cells, attribute, members),
  ];
  const keys =
    dimension === 0 && cells.plan.outline?.groups
      ? attributes.flatMap(keysAt)
      : [
          ...sorts.flatMap((sort) => sortKeys(cells, dimension, sort, members)),
          ...attributes.map((attribute) => elementRanks(cells, attribute, members)),
        ];
  let order = keys.reduceRight((sorted: Int32Array, key) => sortByKey(sorted, key), sequence(members.length));

  // A group that has a subtotal stays together, at the place of its first member.
  for (let depth = attributes.length - 1; depth > 0 && sorts.length > 0; depth--) {
    if (!totals.some((total) => total.depth === depth)) continue;
    const { ids, count } = cells.groups(dimension, depth);
    const places = new Int32Array(count);
    for (let place = order.length - 1; place >= 0; place--) places[ids[members[order[place]]]] = place;
    order = sortByKey(
      order,
      new Float64Array(members).map((fact) => places[ids[fact]]),
    );
  }
  return pickCodes(members, order);
}
