// Everything of a result that depends on records, before it is laid out.
import { MeasuresError } from "../../model/errors.js";
import { sequence } from "../lists.js";
import { sortByKey } from "../radix-sort.js";
import { Answers, type Grain } from "./answers.js";
import { GrainTable } from "./evaluate.js";
import type { Formula } from "./formula.js";
import { matchRows, pickCodes, pickValues, type CodeTable } from "./groups.js";
import type { Plan } from "./plan.js";
import { passingRows } from "./result-filters.js";
import type { Computation, ElementKey } from "./seam.js";

/** Rows times columns, with each measure counted. */
export const MAX_CELLS = 10_000_000;

export function checkCells(cells: number): void {
  if (cells <= MAX_CELLS) return;
  const [asked, limit] = [cells, MAX_CELLS].map((count) => count.toLocaleString("en-US"));
  const message = `The result would have ${asked} cells, and the limit is ${limit}. Filter it, or use fewer attributes.`;
  throw new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message, "dimensions");
}

/** One fact for each combination of all the attributes that is in the result. Codes ascend in default order. */
export interface Facts extends CodeTable {
  keys: (readonly ElementKey[])[];
  /** One for each measure. */
  values: Float64Array[];
  /** The `noteMask` of each of `values`, if the plan asks for notes. */
  notes?: Float64Array[];
  /** For each fact, a measure or its notes over all the records that agree with it in the attributes of `grain`. */
  rollup(grain: Grain, measure: number, of: "values" | "notes"): Float64Array;
}

/** The attributes that are left when each dimension keeps so many of its own. */
export function grainAt({ dimensions }: Plan, depths: number[]): Grain {
  return dimensions
    .flatMap(({ attributes }, index) => attributes.slice(0, depths[index]))
    .sort((a, b) => a - b);
}

/** The grains that `nat` totals need, alone or where they cross. A collapsed group needs the same. */
export function rollupGrains(plan: Plan): Grain[] {
  const [down, across = [0]] = plan.dimensions.map(({ attributes, totals }, dimension) => [
    ...new Set([
      attributes.length,
      ...totals.filter(({ type }) => type === "nat").map(({ depth }) => depth),
      ...(dimension === 0 && plan.outline?.groups ? [...attributes.keys()].slice(1) : []),
    ]),
  ]);
  return down.flatMap((row) => across.map((column) => grainAt(plan, [row, column]))).slice(1);
}

/** A ranking compares the outermost groups of rows, and shares are checked against the whole. */
function outlineGrains({ outline, dimensions }: Plan): Grain[] {
  return [
    ...(outline?.ranking ? [dimensions[0].attributes.slice(0, 1)] : []),
    ...(outline?.shareOf ? [[]] : []),
  ];
}

function sharesOf(formula: Formula): Formula[] {
  if (formula.type === "leaf") return [];
  return [...(formula.type === "share" ? [formula] : []), ...formula.operands.flatMap(sharesOf)];
}

/** Gives each share's divisor, once `answers` has fetched. */
function wholesFrom(plan: Plan, answers: Answers, shares: Formula[]): (share: Formula) => number {
  const slice = new GrainTable(plan, answers, [], shares);
  const whole = (share: Formula): number =>
    share.type === "share" ? slice.values(share.operands[0], whole)[0] : NaN;
  return whole;
}

function inDefaultOrder({ codes }: CodeTable, rows: Int32Array): Int32Array {
  return codes.reduceRight((order, column) => sortByKey(order, Float64Array.from(column)), rows);
}

export function* computeFacts(plan: Plan): Computation<Facts> {
  const { attributes, measures, resultFilters } = plan;
  const answers = new Answers(plan);
  const all = [...attributes.keys()];
  // Without measures, each attribute brings the combinations that its own records have. One that shows all its
  // values does so too, under none but the filters on the attributes themselves.
  const shown = attributes.map((field) => field.base ?? field);
  const listings = shown.flatMap((field, index) => {
    const { showAllValues } = plan.definition.attributes[index].attribute;
    const filters = plan.filters.filter(({ field: on }) => !showAllValues || shown.includes(on.base ?? on));
    return showAllValues || !measures.length ? { source: { field }, filters, shifts: [] } : [];
  });
  const main = new GrainTable(plan, answers, all, measures, listings);
  const tested = resultFilters.map(
    ({ grain, formula }) => new GrainTable(plan, answers, grain, [formula, ...measures], listings),
  );
  // Coarser slices take every measure, so that they have each combination that any measure brings to the result.
  const rollups = new Map(
    [...rollupGrains(plan), ...outlineGrains(plan)].map((grain) => [
      String(grain),
      new GrainTable(plan, answers, grain, measures, listings),
    ]),
  );
  const shares = [...measures, ...resultFilters.map(({ formula }) => formula)].flatMap(sharesOf);
  let wholes = wholesFrom(plan, answers, shares);
  yield* answers.fetch();

  const { keys } = answers;
  const rowsIn = (slice: GrainTable, rows: Int32Array): Int32Array => {
    const codes = slice.grain.map((attribute) => pickCodes(main.table.codes[attribute], rows));
    return matchRows({ length: rows.length, codes }, slice.table, answers.sizes(slice.grain));
  };
  let rows = main.rowsToShow();
  resultFilters.forEach(({ filter, formula }, index) => {
    const slice = tested[index];
    const matches = rowsIn(slice, rows);
    const marks = new Uint8Array(slice.table.length);
    for (const match of matches) marks[match] = 1;
    const candidates = inDefaultOrder(
      slice.table,
      sequence(marks.length).filter((row) => marks[row]),
    );
    for (const row of passingRows(filter, slice.values(formula, wholes), candidates)) marks[row] = 2;
    rows = rows.filter((_, place) => marks[matches[place]] === 2);
  });
  checkCells(rows.length * measures.length);

  const codes = main.table.codes.map((column) => pickCodes(column, rows));
  if (shares.length && resultFilters.length && all.length && rows.length) {
    const combinations = Array.from(rows, (_, fact) =>
      codes.map((column, index) => keys[index][column[fact]]),
    );
    const remaining = new Answers(plan, { attributes, combinations });
    wholes = wholesFrom(plan, remaining, shares);
    yield* remaining.fetch();
  }
  return {
    length: rows.length,
    codes,
    keys,
    values: measures.map((formula) => pickValues(main.values(formula, wholes), rows)),
    notes: plan.withNotes
      ? measures.map((formula) => pickValues(main.notes(formula, wholes), rows))
      : undefined,
    rollup(grain, measure, of) {
      const slice = rollups.get(String(grain))!;
      return pickValues(slice[of](measures[measure], wholes), rowsIn(slice, rows));
    },
  };
}
