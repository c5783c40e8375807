import { figureWarning, WARNING_CODES, type FigureWarning, type WarningCode } from "../../model/warnings.js";
import { areOwnLists, keptPositions } from "../lists.js";
import type { Records } from "../records.js";
import { hasHeavyTail, isCoarse, isNotNormal, isSeriallyDependent, subgroupsDiffer } from "./assumptions.js";
import { countOutside, type Readings, type Specification } from "./capability.js";
import { momentsOf } from "./moments.js";
import { gather, readingsAmong } from "./series.js";
import type { Subgroups } from "./sigma.js";

/** Retests matter when they are this share of the values, or change a sigma by this share. */
const RETEST_EFFECT = 0.05;

export function warningsFrom(raised: Partial<Record<WarningCode, boolean>>): FigureWarning[] {
  return WARNING_CODES.filter((code) => raised[code]).map(figureWarning);
}

/** 1 at each place in `order` that holds its unit's earliest record there, and how many others there are. */
function firstAttempts(
  { unit, byUnit }: Records,
  order: Int32Array,
): { isFirst: Uint8Array; retests: number } {
  const seen = new Uint8Array(byUnit.offsets.length);
  const isFirst = new Uint8Array(order.length);
  let retests = 0;
  for (let index = 0; index < order.length; index++) {
    const owner = unit[order[index]];
    isFirst[index] = 1 - seen[owner];
    retests += seen[owner];
    seen[owner] = 1;
  }
  return { isFirst, retests };
}

/** Whether the figures would be noticeably different with one reading of each unit. `values` are those of `order`. */
export function retestsMatter(
  records: Records,
  order: Int32Array,
  values: Float64Array,
  specification: Specification,
): boolean {
  if (areOwnLists(records.byUnit)) return false;
  const { isFirst, retests } = firstAttempts(records, order);
  if (retests === 0) return false;
  if (retests >= RETEST_EFFECT * order.length) return true;
  const firstValues = gather(values, keptPositions(isFirst, order.length));
  const [ofAll, ofFirsts] = [momentsOf(values), momentsOf(firstValues)];
  const changes = (figure: "stdev" | "movingRange"): boolean =>
    Math.abs(ofAll[figure] / ofFirsts[figure] - 1) > RETEST_EFFECT;
  const outside = (values: Float64Array): number => countOutside(values, specification).total;
  // A few bad units that are read again and again multiply the observed ppm.
  const repeatedFailures = outside(values) - outside(firstValues);
  return (
    repeatedFailures > Math.max(2, outside(firstValues) / 4) || changes("stdev") || changes("movingRange")
  );
}

export interface Sample extends Readings {
  records: Records;
  /** The records of `values`, in entry order. */
  order: Int32Array;
  /** What the within sigma is estimated from. Absent where no figure uses one. */
  subgroups?: Subgroups | { method: "MOVING_RANGE" };
  /** Spares the search for retests. */
  isOnePerUnit?: boolean;
}

export function sampleWarnings(sample: Sample): FigureWarning[] {
  const { records, order, values, moments, specification, subgroups } = sample;
  const coarse = isCoarse(values, moments);
  return warningsFrom({
    RETESTS_INCLUDED: !sample.isOnePerUnit && retestsMatter(records, order, values, specification),
    // Two or three distinct values have no shape to judge.
    NOT_NORMAL: !coarse && (isNotNormal(moments) || hasHeavyTail(values, moments, specification)),
    COARSE_GAUGE: coarse,
    NOT_INDEPENDENT:
      subgroups?.method === "MOVING_RANGE"
        ? isSeriallyDependent(values, moments)
        : subgroups && subgroupsDiffer(subgroups, moments),
    FAILED_WITHOUT_VALUE: sample.withoutValue > 0,
  });
}

/** The warnings for the Cpk (by moving range) or Ppk of `rows`: records in entry order, blank ones included. */
export function indexWarnings(
  records: Records,
  rows: Int32Array,
  specification: Specification,
  index: "cpk" | "ppk",
): FigureWarning[] {
  const { order, values, withoutValue } = readingsAmong(records, rows);
  return sampleWarnings({
    records,
    order,
    values,
    moments: momentsOf(values),
    specification,
    withoutValue,
    subgroups: index === "cpk" ? { method: "MOVING_RANGE" } : undefined,
  });
}
