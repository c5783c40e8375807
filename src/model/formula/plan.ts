import type { MeasureKey } from "../measure-key.js";
import type { AggregateName, FunctionName } from "./functions.js";

/** A formula's arithmetic, checked. An `operand` is a place in its plan's list. */
export type Expression =
  | { constant: number | string }
  | { operand: number }
  | { call: FunctionName; args: Expression[]; onText?: boolean };

/** A value that the arithmetic reads: a key's, or an aggregate over the members of each unit of `componentId`. */
export type Operand = {
  /** As the formula has it. */
  text: string;
  componentId: string;
  /** The parent through which it is paired with the plan's units, if they are sibling parts. */
  via?: string;
} & ({ key: MeasureKey } | { aggregate: AggregateName; of: Plan });

/** How a formula is computed. */
export interface Plan {
  componentId: string;
  /** With this there is a value for each entry of the process, and without it one for each unit. */
  processId?: string;
  operands: Operand[];
  expression: Expression;
}

/** What the catalog holds of a calculated column. */
export interface Calculation {
  formula: string;
  plan: Plan;
  /** The references of the fields that it is made from, directly or through other calculated columns. */
  sources: string[];
  /** Each value depends on nothing but its own entry. */
  isWithinEntry: boolean;
  /** It is made from latest attempts, whichever attempts a view counts. */
  isOfLatest: boolean;
  /** Two units of measurement that it adds or compares as if they were one. */
  unlikeUnits?: [string, string];
}
