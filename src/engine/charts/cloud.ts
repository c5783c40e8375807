import { MeasuresError } from "../../model/errors.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import type { Scope } from "../../model/scope.js";
import { Sum } from "../../model/sum.js";
import { IntBuffer, isIdentity } from "../lists.js";
import type { Plant } from "../plant.js";
import { categorize, MAX_SERIES, MIXED, type Category } from "./categories.js";
import { membersOf, partnerWalk, type Members } from "./members.js";
import { scramble } from "./scramble.js";

/** Only two lot-tracked sibling parts, each in thousands of rows, come near it. */
const MAX_PAIRS = 20_000_000;
export const MAX_AXIS_CATEGORIES = 2000;

export interface CloudRequest {
  scope: Scope;
  /** Without it, members are numbered in the source's order. */
  x?: MeasureKey;
  y: MeasureKey;
  series?: MeasureKey;
  asLine: boolean;
}

/** Of all members with a y, whether or not they have an x. */
export interface CloudSummary {
  count: number;
  /** How many passed or failed. */
  judged: number;
  failed: number;
  mean: number;
  min: number;
  max: number;
  withoutX: number;
  failedBlank: number;
}

/** Every point of a chart. The arrays run parallel. */
export interface Cloud {
  xs: Float64Array;
  ys: Float64Array;
  /** 1 where x or y failed. */
  failed: Uint8Array;
  /** Each point's place in `categories`; absent without a series. */
  series?: Float64Array;
  xUnits: Int32Array;
  yUnits: Int32Array;
  x?: Members;
  y: Members;
  /** Where x is no quantity, `xs` round to places in this list. */
  xCategories?: Category[];
  categories?: Category[];
  summary: CloudSummary;
}

interface Pairs {
  xUnits: Int32Array;
  yUnits: Int32Array;
  withoutX: number;
}

/** The units that have both values. This is the usual case, and needs no walk. */
function ownPairs(y: Int32Array, x: Int32Array): Pairs {
  if (isIdentity(y) && isIdentity(x)) return { xUnits: y, yUnits: y, withoutX: 0 };
  const units = new Int32Array(y.length);
  let count = 0;
  let withoutX = 0;
  for (let unit = 0; unit < y.length; unit++) {
    if (y[unit] < 0) continue;
    if (x[unit] < 0) withoutX++;
    else units[count++] = unit;
  }
  return { xUnits: units.subarray(0, count), yUnits: units.subarray(0, count), withoutX };
}

export function pairUnits(plant: Plant, scope: Scope, y: Members, x = y): Pairs {
  const { slotOf } = y;
  if (x.componentId === y.componentId) return ownPairs(slotOf, x.slotOf);
  const walk = partnerWalk(plant, scope, y.componentId, x);
  const [xUnits, yUnits] = [new IntBuffer(), new IntBuffer()];
  let unit = 0;
  let withoutX = 0;
  const add = (partner: number): void => {
    xUnits.push(partner);
    yUnits.push(unit);
  };
  for (; unit < slotOf.length; unit++) {
    if (slotOf[unit] < 0) continue;
    const before = yUnits.length;
    walk(unit, add);
    if (yUnits.length === before) withoutX++;
    if (yUnits.length > MAX_PAIRS) {
      const message = `x and y give more than ${MAX_PAIRS} points. Filter the rows.`;
      throw new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message, "x");
    }
  }
  return { xUnits: xUnits.finish(), yUnits: yUnits.finish(), withoutX };
}

function summaryOf({ slotOf, cells, failedBlank }: Members, withoutX: number): CloudSummary {
  const { values, verdicts } = cells;
  const sum = new Sum();
  let count = 0;
  let judged = 0;
  let failed = 0;
  let min = Infinity;
  let max = -Infinity;
  for (let unit = 0; unit < slotOf.length; unit++) {
    if (slotOf[unit] < 0) continue;
    const value = values[slotOf[unit]];
    count++;
    sum.add(value);
    if (verdicts[slotOf[unit]] >= 0) judged++;
    if (verdicts[slotOf[unit]] === 0) failed++;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { count, judged, failed, mean: sum.value / count, min, max, withoutX, failedBlank };
}

/** The units' values. Those that failed are marked in `failed`. */
function readValues({ slotOf, cells }: Members, units: Int32Array, failed: Uint8Array): Float64Array {
  const { values, verdicts } = cells;
  const read = new Float64Array(units.length);
  for (let point = 0; point < units.length; point++) {
    const slot = slotOf[units[point]];
    read[point] = values[slot];
    if (verdicts[slot] === 0) failed[point] = 1;
  }
  return read;
}

/** The value of `members` that goes with each unit. */
function partnerValues(plant: Plant, scope: Scope, from: Members, units: Int32Array, members: Members) {
  const walk = partnerWalk(plant, scope, from.componentId, members);
  const values = new Float64Array(units.length).fill(NaN);
  let point = 0;
  const take = (partner: number): void => {
    const value = members.cells.values[members.slotOf[partner]];
    values[point] = Number.isNaN(values[point]) || values[point] === value ? value : MIXED;
  };
  for (; point < units.length; point++) {
    // A lot's points are adjacent, and its relatives are many.
    if (point > 0 && units[point] === units[point - 1]) values[point] = values[point - 1];
    else walk(units[point], take);
  }
  return values;
}

/** A steady offset within a category's strip, so that equal values do not hide one another. */
function jitter(unit: number): number {
  return (scramble(unit) / 2 ** 32) * 0.6;
}

/** Whether a point is better named by its x member: a motor says more than its drone or its bearing lot. */
export function isXFiner({ x, y }: Pick<Cloud, "x" | "y">): boolean {
  return x !== undefined && x.slotOf.length > y.slotOf.length;
}

export function cloudOf(plant: Plant, request: CloudRequest): Cloud {
  const { scope } = request;
  const keys = [request.x, request.y, request.series];
  return plant.recent(["cloud", scope, request.asLine, keys.map((key) => key && keyId(key))], () => {
    const y = membersOf(plant, scope, request.y);
    const [x, , series] = keys.map((key) => key && membersOf(plant, scope, key));
    const { xUnits, yUnits, withoutX } = pairUnits(plant, scope, y, x);
    const { length } = yUnits;
    const failed = new Uint8Array(length);
    const ys = readValues(y, yUnits, failed);
    const xs = x ? readValues(x, xUnits, failed) : ys.map((_, point) => point + 1);
    const summary = summaryOf(y, withoutX);
    const cloud: Cloud = { xs, ys, failed, xUnits, yUnits, x, y, summary };
    if (x && ["text", "flag", "verdict"].includes(x.cells.kind)) {
      cloud.xCategories = categorize(plant, x.cells, xs, MAX_AXIS_CATEGORIES);
      if (!request.asLine) for (let point = 0; point < length; point++) xs[point] += jitter(yUnits[point]);
    }
    if (series) {
      const { componentId } = series;
      const byX = componentId !== y.componentId && (componentId === x?.componentId || isXFiner(cloud));
      cloud.series = partnerValues(plant, scope, byX ? x! : y, byX ? xUnits : yUnits, series);
      cloud.categories = categorize(plant, series.cells, cloud.series, MAX_SERIES);
    }
    return cloud;
  });
}
