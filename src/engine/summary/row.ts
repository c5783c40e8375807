import { toMeasuresError } from "../../model/errors.js";
import { isQuantity } from "../../model/field.js";
import { keyOf } from "../../model/keys.js";
import { blankRow, type Shift, type ShiftPoint, type SummaryRow } from "../../model/summary.js";
import type { Plant } from "../plant.js";
import { timeReader } from "../records.js";
import { indicesOf, reasonAgainst, withNulls } from "../statistics/capability.js";
import { momentsOf } from "../statistics/moments.js";
import { specificationOf } from "../statistics/series.js";
import { movingRangeSigma } from "../statistics/sigma.js";
import { sampleWarnings } from "../statistics/warnings.js";
import { checkOneUnit, valueUnits } from "../value-units.js";
import { fencesOf, levelOf, outlineOf, smallHistogram, type Outline } from "./outline.js";
import type { MeasureReadings } from "./readings.js";
import { findShift } from "./shift.js";

/** In the search for a shift, values are clipped at Tukey's fences. */
export const CLIPPING_REACH = 1.5;

function shiftOf(plant: Plant, readings: MeasureReadings, outline: Outline, searched: number): Shift | null {
  const { records, order, values } = readings;
  const found = findShift(values, fencesOf(outline, CLIPPING_REACH), searched);
  if (!found) return null;
  const { start, index, end, p } = found;
  const timeOf = timeReader(plant, records);
  const pointAt = (index: number, previous: number): ShiftPoint => {
    const time = timeOf(order[index]);
    return { index, time: Number.isNaN(time) || time === timeOf(order[previous]) ? null : time };
  };
  return {
    ...pointAt(index, start),
    before: levelOf(values.subarray(start, index)),
    after: levelOf(values.subarray(index, end)),
    p,
    end: end < values.length ? pointAt(end, index) : null,
  };
}

/** The unit of measurement of the readings. Throws if they are in several. */
function unitOf(plant: Plant, { records, order }: MeasureReadings): string | undefined {
  const { names, codes } = valueUnits(plant, records.field);
  if (!codes) return names[0];
  checkOneUnit(plant, records, order);
  return names[codes[order.find((record) => codes[record] >= 0) ?? -1]];
}

/** The figures are those of `statistics()`. A shift must stand out among all the measures `searched`. */
export function summaryRow(plant: Plant, readings: MeasureReadings, searched: number): SummaryRow {
  const { records, order, values, judged, failed } = readings;
  const { field } = records;
  const row = { ...blankRow(field), n: values.length, judged, failed };
  if (!isQuantity(field.kind)) return row;
  try {
    row.unit = unitOf(plant, readings) ?? row.unit;
  } catch (cause) {
    const { code, message } = toMeasuresError(cause);
    return { ...row, unit: null, error: { code, message } };
  }
  const specification = specificationOf(plant, { key: keyOf(field), records, order }, {});
  const moments = momentsOf(values);
  const { n, mean, stdev, min, max } = moments;
  const sigma = movingRangeSigma(moments);
  const outline = n > 0 ? outlineOf(values, moments) : null;
  const { lsl, usl } = specification;
  const cpk = indicesOf(n, mean, sigma, specification).least;
  const ppk = indicesOf(n, mean, stdev, specification).least;
  const subgroups = { method: "MOVING_RANGE" } as const;
  return Object.assign(row, withNulls({ mean, stdev, min, max, lsl, usl, cpk, ppk }), {
    reason: reasonAgainst(n, mean, sigma, specification),
    warnings: sampleWarnings({ ...readings, moments, specification, subgroups }),
    histogram: outline && smallHistogram(values, moments, outline, specification),
    shift: outline && shiftOf(plant, readings, outline, searched),
  });
}
