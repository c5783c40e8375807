// Works out a pivot table's outline from the cells of its result, alike for the browser and the server.
import type { OutlineResult } from "../../model/execution/outline.js";
import { sequence } from "../lists.js";
import { sortByKey } from "../radix-sort.js";
import type { Axis } from "./axis.js";
import type { AxisLine, ResultCells } from "./cells.js";
import { elementName } from "./element-keys.js";
import type { Facts } from "./facts.js";
import type { Formula } from "./formula.js";
import { pickCodes, pickValues } from "./groups.js";
import { passingRows } from "./result-filters.js";

const ADDING_REDUCERS = ["sum", "records", "values", "failures", "count"];

/** How far the parts may miss their whole through rounding. */
const TOLERANCE = 1e-9;

function mayAddUp(formula: Formula): boolean {
  if (formula.type === "leaf") return ADDING_REDUCERS.includes(formula.reducer);
  return (formula.type === "sum" || formula.type === "difference") && formula.operands.every(mayAddUp);
}

/** A share needs parts that make up a whole: no means, nothing negative, and no unit that is counted in two cells. */
export function hasShares(facts: Facts, formula: Formula, measure: number): boolean {
  if (!mayAddUp(formula)) return false;
  if (facts.length === 0) return true;
  const parts = facts.values[measure];
  const [whole] = facts.rollup([], measure, "values");
  const sum = parts.reduce((total, part) => total + (part || 0), 0);
  return !parts.some((part) => part < 0) && Math.abs(sum - (whole || 0)) <= TOLERANCE * sum;
}

/** The rows that the ranking keeps. Unless they are sorted otherwise, they are in its order. */
export function rankedMembers(
  cells: ResultCells,
  members: Int32Array,
): { members: Int32Array; ranked?: OutlineResult["ranked"] } {
  const { plan, facts } = cells;
  const { attributes, sorts } = cells.dimensions[0];
  if (!plan.outline?.ranking || attributes.length === 0) return { members };
  const { count, isBottom, measure } = plan.outline.ranking;
  const index = plan.definition.measures.findIndex((one) => one.measure.localIdentifier === measure);
  const groups = cells.groups(0, 1);
  const values = pickValues(facts.rollup([attributes[0]], index, "values"), groups.first);
  const operator = isBottom ? "BOTTOM" : "TOP";
  const filter = {
    rankingFilter: { measure: { localIdentifier: measure }, operator, value: count },
  } as const;
  const best = passingRows(filter, values, sequence(groups.count));
  const places = new Float64Array(groups.count).fill(NaN);
  best.forEach((group, place) => (places[group] = place));
  const kept = members.filter((fact) => !Number.isNaN(places[groups.ids[fact]]));
  const keys = new Float64Array(kept).map((fact) => places[groups.ids[fact]]);
  return {
    members: sorts.length ? kept : pickCodes(kept, sortByKey(sequence(kept.length), keys)),
    ranked: { shown: best.length, of: groups.count },
  };
}

/** Tells whether the group of a fact's first `depth` row attributes is collapsed. */
export function collapseTest({
  plan,
  facts,
  dimensions,
}: ResultCells): (fact: number, depth: number) => boolean {
  const { areCollapsed = false, toggled = [] } = plan.outline?.groups ?? {};
  const paths = new Set(toggled.map((path) => JSON.stringify(path)));
  const pathOf = (fact: number, depth: number): unknown[] =>
    dimensions[0].attributes
      .slice(0, depth)
      .map((one) => elementName(plan.schema, plan.attributes[one], facts.keys[one][facts.codes[one][fact]]));
  return (fact, depth) => areCollapsed !== (paths.size > 0 && paths.has(JSON.stringify(pathOf(fact, depth))));
}

/** Totals, and collapsed groups among open ones, are larger than the rest by nature and would flatten the scale. */
function scaleOf(cells: ResultCells, axes: Axis[]): OutlineResult["scale"] {
  const [rows, columns] = axes.map((axis) => axis.lines(0, Infinity).filter(({ total }) => !total));
  const depth = rows.reduce((deepest, row) => Math.max(deepest, row.depth), 0);
  const ranges = cells.plan.measures.map((): [number, number] | null => null);
  const widen = (row: AxisLine, column: AxisLine): void => {
    const value = cells.value(row, column);
    if (!Number.isFinite(value)) return;
    const range = (ranges[Math.max(row.measure, column.measure)] ??= [value, value]);
    range[0] = Math.min(range[0], value);
    range[1] = Math.max(range[1], value);
  };
  for (const row of rows) if (row.depth === depth) for (const column of columns) widen(row, column);
  return { depth, ranges };
}

export function outlineResult(cells: ResultCells, axes: Axis[]): OutlineResult | undefined {
  const { outline, measures } = cells.plan;
  return (
    outline && {
      ranked: axes[0].ranked,
      shared: cells.shared,
      scale: outline.hasScale && measures.length ? scaleOf(cells, axes) : undefined,
    }
  );
}
