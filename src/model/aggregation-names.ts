import { percentileOf, type Aggregation, type NamedAggregation } from "./execution/definition.js";
import type { Wording } from "./execution/wording.js";
import type { MeasureAggregationOperator } from "./measure-key.js";
import { phrase } from "./phrase.js";

/** An execution's aggregations are in lower case, and a key's in capitals. Only the first `count` is distinct. */
export const AGGREGATION_NAMES: Record<NamedAggregation | MeasureAggregationOperator, string> = {
  sum: phrase("Sum"),
  count: phrase("Distinct count"),
  avg: phrase("Average"),
  min: phrase("Min"),
  max: phrase("Max"),
  median: phrase("Median"),
  stdev: phrase("Standard deviation"),
  runsum: phrase("Running sum"),
  LATEST: phrase("Latest"),
  FIRST: phrase("First"),
  COUNT: phrase("Count"),
  SUM: phrase("Sum"),
  AVERAGE: phrase("Average"),
  MIN: phrase("Min"),
  MAX: phrase("Max"),
};

export function aggregationWording(aggregation: Aggregation | MeasureAggregationOperator): Wording {
  const percent = percentileOf(aggregation);
  return percent
    ? { english: phrase("Percentile {n}"), values: { n: String(percent) } }
    : { english: AGGREGATION_NAMES[aggregation as NamedAggregation], values: {} };
}
