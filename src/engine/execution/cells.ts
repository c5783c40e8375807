import type { TotalType } from "../../model/execution/definition.js";
import { REASONS_MASK } from "../../model/execution/notes.js";
import { sequence } from "../lists.js";
import { checkCells, grainAt, rollupGrains, type Facts } from "./facts.js";
import { quantityOf } from "./formula.js";
import { groupRows, type Groups } from "./groups.js";
import { hasShares } from "./outline.js";
import type { Plan, PlannedDimension } from "./plan.js";
import { reduceGroups } from "./reduce.js";

/** A row or a column of a result. */
export interface AxisLine {
  /** Any fact that lies in it. */
  fact: number;
  /** How many of its dimension's attributes it keeps. A total collapses the rest, and so does a collapsed group. */
  depth: number;
  total?: TotalType;
  /** -1 where the measures are in the other dimension. */
  measure: number;
}

const NO_DIMENSION: PlannedDimension = { attributes: [], measureLevel: -1, totals: [], sorts: [] };

/** Gives the value where any two lines cross. Totals are worked out a block at a time, when first read. */
export class ResultCells {
  /** Always two: a result of one dimension is a single column. */
  readonly dimensions: PlannedDimension[];
  /** For each measure, whether its values are given as shares. */
  readonly shared: boolean[] | undefined;
  private readonly groupings: Groups[][] = [[], []];
  private readonly blocks = new Map<string, Float64Array | null>();
  private readonly factAt: Int32Array;
  private knownWarnings: number[] | undefined;

  constructor(
    readonly plan: Plan,
    readonly facts: Facts,
  ) {
    this.dimensions = [plan.dimensions[0], plan.dimensions[1] ?? NO_DIMENSION];
    const depths = this.dimensions.map(({ attributes }) => attributes.length);
    const [rows, columns] = depths.map((depth, index) => this.groups(index, depth).count);
    checkCells(rows * columns * Math.max(1, plan.measures.length));
    this.factAt = new Int32Array(rows * columns).fill(-1);
    this.places(depths).forEach((place, fact) => (this.factAt[place] = fact));
    this.shared =
      plan.outline?.shareOf && plan.measures.map((formula, index) => hasShares(facts, formula, index));
  }

  /** The facts, grouped by the first `depth` attributes of a dimension. */
  groups(dimension: number, depth: number): Groups {
    const { length, codes, keys } = this.facts;
    const attributes = this.dimensions[dimension].attributes;
    return (this.groupings[dimension][depth] ??= groupRows(
      length,
      attributes
        .slice(0, depth)
        .map((attribute) => ({ codes: codes[attribute], size: keys[attribute].length })),
    ));
  }

  /** NaN is null. */
  value(row: AxisLine, column: AxisLine): number {
    const value = this.read(row, column, "values");
    const measure = Math.max(row.measure, column.measure);
    return this.shared?.[measure] ? value / this.whole(row, column, measure) : value;
  }

  /** A cell's `noteMask`. Of the totals only `nat` has one, as the others are made from cells and not from records. */
  note(row: AxisLine, column: AxisLine): number {
    return (row.total ?? column.total ?? "nat") === "nat" ? this.read(row, column, "notes") || 0 : 0;
  }

  /** For each measure, the union of the warnings of its cells and `nat` totals. */
  get warningMasks(): number[] {
    const { facts, plan } = this;
    const totalled = plan.dimensions.flatMap(({ totals }) => totals).filter(({ type }) => type === "nat");
    return (this.knownWarnings ??= facts.notes!.map((notes, measure) => {
      const hasRollups = plan.outline?.groups || totalled.some((total) => total.measure === measure);
      const grains = hasRollups ? rollupGrains(plan) : [];
      const columns = [notes, ...grains.map((grain) => facts.rollup(grain, measure, "notes"))];
      return columns.reduce((all, masks) => masks.reduce((a, b) => a | b, all), 0) & ~REASONS_MASK;
    }));
  }

  /** What a cell is a share of. A maximum or mean of cells that have different wholes has none. */
  private whole(row: AxisLine, column: AxisLine, measure: number): number {
    const { shareOf } = this.plan.outline!;
    const kept = shareOf === "row" ? row : shareOf === "column" ? column : undefined;
    if (kept?.total && kept.total !== "sum" && kept.total !== "nat") return NaN;
    const depths = [row, column].map((line) => (line === kept ? line.depth : 0));
    const place = kept ? this.groups(kept === row ? 0 : 1, kept.depth).ids[kept.fact] : 0;
    return this.block("sum", measure, depths, "values", [true, true])?.[place] ?? NaN;
  }

  private read(row: AxisLine, column: AxisLine, of: "values" | "notes"): number {
    if (this.facts.length === 0) return NaN;
    const across = this.groups(1, column.depth);
    const place = this.groups(0, row.depth).ids[row.fact] * across.count + across.ids[column.fact];
    const measure = Math.max(row.measure, column.measure);
    const isCollapsed = !row.total && row.depth < this.dimensions[0].attributes.length;
    const total = row.total ?? column.total ?? (isCollapsed ? "nat" : undefined);
    if (!total) return this.factAt[place] < 0 ? NaN : this.facts[of]![measure][this.factAt[place]];
    if (column.total && column.total !== total) return NaN;
    return this.block(total, measure, [row.depth, column.depth], of, [isCollapsed, false])?.[place] ?? NaN;
  }

  /** Each fact's place in the block of cells at these depths. */
  private places(depths: number[]): Int32Array {
    const [down, across] = depths.map((depth, index) => this.groups(index, depth));
    return down.ids.map((row, fact) => row * across.count + across.ids[fact]);
  }

  /** `isImplied` says of each dimension that its total is wanted whether or not the definition lists it. */
  private block(
    type: TotalType,
    measure: number,
    depths: number[],
    of: "values" | "notes",
    isImplied: boolean[],
  ): Float64Array | null {
    const name = `${of} ${type} ${measure} ${depths} ${isImplied}`;
    if (!this.blocks.has(name))
      this.blocks.set(name, this.computeBlock(type, measure, depths, of, isImplied));
    return this.blocks.get(name)!;
  }

  /** Null where this measure did not ask for the total, and for a sum of times, which is no time. */
  private computeBlock(
    type: TotalType,
    measure: number,
    depths: number[],
    of: "values" | "notes",
    isImplied: boolean[],
  ): Float64Array | null {
    const isAsked = this.dimensions.every(
      ({ attributes, totals }, index) =>
        isImplied[index] ||
        depths[index] === attributes.length ||
        totals.some(
          (total) => total.type === type && total.measure === measure && total.depth === depths[index],
        ),
    );
    if (!isAsked || (type === "sum" && quantityOf(this.plan.measures[measure]).kind === "time")) return null;
    const { facts } = this;
    const count = this.groups(0, depths[0]).count * this.groups(1, depths[1]).count;
    const pairs = { rows: sequence(facts.length), ids: this.places(depths), count };
    // All the facts in one place have the same rollup, so any of them gives it.
    if (type === "nat")
      return reduceGroups("max", facts.rollup(grainAt(this.plan, depths), measure, of), pairs);
    return reduceGroups(type === "med" ? "median" : type, facts.values[measure], pairs);
  }
}
