// Finds a crossed study among a measure's records: units are its parts, and their retests its trials.
import type { MeasureKey } from "../../model/measure-key.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import { groupSeries } from "../statistics/grouping.js";
import { keepWhere, type Series } from "../statistics/series.js";
import { unitRef } from "../units/describe.js";

export const MAX_PARTS = 1000;
export const MAX_OPERATORS = 50;
const GAPS_NAMED = 3;

export type GaugeRefusal =
  | { refusal: "TOO_FEW_PARTS" | "NO_REPEATS" }
  | { refusal: "TOO_LARGE"; parts: number; operators: number }
  | {
      refusal: "UNBALANCED";
      trials: number;
      parts: number;
      complete: number;
      /** The first few pairs of a part and an operator that have another number of readings than `trials`. */
      gaps: { part: string; operator: string | null; readings: number }[];
    };

export interface GaugeLayout {
  parts: { name: string; first: number; byOperator: number[][] }[];
  operators: (string | null)[];
  trials: number;
  readOnce: number;
  incomplete: number;
}

/** The most common number of repeats, and of equally common ones the largest. 0 if nothing was repeated. */
function usualTrials(cells: number[][]): number {
  const tally = new Map<number, number>();
  for (const { length } of cells) if (length > 1) tally.set(length, (tally.get(length) ?? 0) + 1);
  return [...tally].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a)[0]?.[0] ?? 0;
}

/** Each record's part, which is its unit unless a field names it, or -1. */
function partsOf(plant: Plant, series: Series, key: MeasureKey | undefined) {
  const { unit, byUnit, field, length } = series.records;
  if (!key) {
    const nameOf = (part: number): string => unitRef(plant, field.component.id, part).identifier;
    return { partOf: unit, count: byUnit.offsets.length, nameOf };
  }
  const groups = groupSeries(plant, series, key, "value");
  const count = groups.offsets.length - 1;
  const partOf = new Int32Array(length).fill(-1);
  for (let part = 0; part < count; part++)
    if (groups.labelOf(part) !== null) for (const record of listAt(groups, part)) partOf[record] = part;
  return { partOf, count, nameOf: (part: number): string => groups.labelOf(part)! };
}

export function gaugeLayout(
  plant: Plant,
  series: Series,
  { operator, part }: { operator: MeasureKey; part?: MeasureKey },
  completeOnly: boolean,
): GaugeLayout | GaugeRefusal {
  const { records, order } = series;
  const { partOf, count, nameOf } = partsOf(plant, series, part);
  const readings = new Int32Array(count);
  for (const record of order) readings[partOf[record]]++;
  // Units that were read once are ordinary production, among which a study may lie.
  const repeated = keepWhere(order, (record) => readings[partOf[record]] > 1);
  const partCount = keepWhere(readings, (count) => count > 1).length;
  if (partCount < 2) return { refusal: "TOO_FEW_PARTS" };
  const groups = groupSeries(plant, { records, order: repeated }, operator, "value");
  const operatorCount = groups.offsets.length - 1;
  if (partCount > MAX_PARTS || operatorCount > MAX_OPERATORS)
    return { refusal: "TOO_LARGE", parts: partCount, operators: operatorCount };

  const operators = Array.from({ length: operatorCount }, (_, group) => groups.labelOf(group));
  const byPart = new Map<number, GaugeLayout["parts"][number]>();
  for (const first of repeated) {
    if (byPart.has(partOf[first])) continue;
    const name = nameOf(partOf[first]);
    byPart.set(partOf[first], { name, first, byOperator: operators.map(() => []) });
  }
  operators.forEach((_, group) => {
    for (const record of listAt(groups, group)) byPart.get(partOf[record])!.byOperator[group].push(record);
  });

  const all = [...byPart.values()].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const trials = usualTrials(all.flatMap(({ byOperator }) => byOperator));
  if (trials === 0) return { refusal: "NO_REPEATS" };
  const parts = all.filter(({ byOperator }) => byOperator.every(({ length }) => length === trials));
  const incomplete = all.length - parts.length;
  if (incomplete === 0 || (completeOnly && parts.length > 1))
    return { parts, operators, trials, incomplete, readOnce: order.length - repeated.length };
  const gaps = all.flatMap(({ name, byOperator }) =>
    byOperator.flatMap(({ length }, group) =>
      length === trials ? [] : { part: name, operator: operators[group], readings: length },
    ),
  );
  return {
    refusal: "UNBALANCED",
    trials,
    parts: all.length,
    complete: parts.length,
    gaps: gaps.slice(0, GAPS_NAMED),
  };
}
