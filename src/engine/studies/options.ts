import type { KeyInput, MeasureKey } from "../../model/measure-key.js";
import { oneOf } from "../../model/nearest.js";
import type { Plant } from "../plant.js";
import { checkNumber } from "../statistics/options.js";
import { optionKey } from "../statistics/series.js";

/** A key that gives each unit one value, so that retests add nothing to n. */
export function oneValueKey(plant: Plant, input: KeyInput, name: string, attempts?: string): MeasureKey {
  const key = optionKey(plant, input, name);
  const isFirst = oneOf(attempts ?? "first", ["first", "latest"], "attempts") === "first";
  if (key.aggregation_operator || !key.process_id) return key;
  return { ...key, aggregation_operator: isFirst ? "FIRST" : "LATEST" };
}

/** The share that lies beyond each end of an interval. */
export function tailOf(confidence?: number): number {
  return (1 - (checkNumber(confidence, "confidence", "share") ?? 0.95)) / 2;
}
