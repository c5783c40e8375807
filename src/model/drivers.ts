import type { UnitRef } from "./cell.js";
import type { KeyInput } from "./measure-key.js";
import type { Drill } from "./scope.js";

export interface DriversOptions {
  /** A process, or a measure that passes or fails. Each unit's first attempt decides; with `:LATEST` its last. */
  outcome: KeyInput;
  /** Fields not to compare. */
  exclude?: KeyInput[];
  /** The chance allowed for any finding at all where there is nothing to find. By default 0.05. */
  alpha?: number;
}

/** What a unit, or any of its members, had when it was tested. `field` is a reference. */
export type Trait = { field: string } & (
  | { test: "equals"; value: string }
  | { test: "failed" }
  | { test: "atLeast" | "atMost"; value: number }
  /** The times of the first and last run in a period. */
  | { test: "between"; from: number; to: number }
  /** The field had no value when the unit was tested, as after a skipped step; or it had one. */
  | { test: "missing" | "recorded" }
  /** Two traits that do harm only together. `field` is that of the first. */
  | { test: "both"; traits: [Trait, Trait] }
);

export interface Tally {
  units: number;
  failed: number;
}

export interface Driver {
  trait: Trait;
  /** The units with the trait, and those with another value of its field. Blanks are in neither. */
  with: Tally;
  without: Tally;
  /** How many times as often they fail, and its 95% interval. Null where none of the others failed. */
  riskRatio: number | null;
  interval: [number, number] | null;
  /** Corrected for all the comparisons made. */
  p: number;
  /** A period in which the units with the trait failed far more than at other times, and the others did not. */
  peak: (Tally & { from: number; to: number }) | null;
  /** It does not show among units run at about the same time, so anything else of that period would fit too. */
  followsTime: boolean;
  /** Traits that stand out alone, but no longer once this one is allowed for. */
  explains: Trait[];
  /** Traits of so nearly the same units that the records cannot say which of them matters. */
  inseparableFrom: Trait[];
  /** It is a reading of the same run that can fail by itself, so it may share a cause with the outcome. */
  maybeSymptom: boolean;
}

/** A trait that only failed units have. It may be a consequence of failing, or a cause that spares no unit. */
export type FailureTrait = Trait & Pick<Driver, "with" | "without" | "p">;

export type DriversVerdict = "FINDINGS" | "NOTHING_FOUND" | "CANNOT_TELL";

/**
 * `TOO_FEW`: so few units failed, or passed, that no trait could have stood out. `NOTHING_VARIES`: no field divides
 * the units. `ONLY_ON_FAILURES`: all that stands out may be a consequence. `IN_RUNS`: all that stands out may
 * merely have coincided with a run of failures.
 */
export type CannotTellReason =
  "NO_UNITS" | "NONE_FAILED" | "ALL_FAILED" | "TOO_FEW" | "NOTHING_VARIES" | "ONLY_ON_FAILURES" | "IN_RUNS";

/**
 * `RESTATES`: it is, or follows from, the outcome. `MATCHES`: a value of the same run that tells failures from passes
 * almost without error, as a bin does. `LATER`: it was recorded only after the outcome.
 */
export type LeftOutReason = "RESTATES" | "MATCHES" | "LATER";

export interface Drivers extends Tally {
  /** The reference of the outcome's field, and the component whose units were compared. */
  outcome: string;
  componentId: string;
  attempt: "FIRST" | "LATEST";
  verdict: DriversVerdict;
  /** Why the verdict is `CANNOT_TELL`. Null for the others. */
  reason: CannotTellReason | null;
  /** Strongest first. Empty when nothing stands out. */
  findings: Driver[];
  /** More stood out than are listed. */
  truncated: boolean;
  onlyOnFailures: FailureTrait[];
  /** Failures follow one another more than chance allows, and traits were judged with that in mind. */
  failuresInRuns: boolean;
  /** Where runs leave no finding, the periods that failed most. They are a place to start, and prove nothing. */
  worstRuns: (Tally & { from: number; to: number })[];
  fields: number;
  comparisons: number;
  leftOut: { field: string; reason: LeftOutReason }[];
}

/** Whether a drill keeps just the failures of a measure, as a click on a Pareto bar does. */
export const isFailureDrill = ({ failed, filters, range, time }: Drill): boolean =>
  Boolean(failed) && !filters.length && !range && !time;

export interface ContainmentOptions {
  /** A whole serial or lot number, in any letter case. */
  identifier: string;
  /** Where several components share the number. By default all of them are followed. */
  componentId?: string;
  /** Keeps only what the shared filters keep. By default the list is whole. */
  filtered?: boolean;
  offset?: number;
  limit?: number;
}

export interface Holder extends UnitRef {
  status: string | null;
  partNumber: string | null;
  workOrder: string | null;
  /** The serial numbers of its own parts that are or hold the suspect. */
  through: string[];
}

export interface Containment {
  suspects: UnitRef[];
  /** How many units there are, whatever the `limit`, and how many of each component. */
  total: number;
  counts: { componentId: string; units: number }[];
  /** The units that hold a suspect and are themselves in nothing, top components first. */
  units: Holder[];
}
