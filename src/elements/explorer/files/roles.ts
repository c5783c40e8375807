import type { Role } from "../../../source/flat/options.js";
import { phrase } from "../../../ui/translate.js";

type RoleNames = Partial<Record<Role, string>>;

/** The roles that most tables have. */
export const MAIN_ROLES = {
  identifier: phrase("Serial number"),
  timestamp: phrase("Time"),
  result: phrase("Result"),
  station: phrase("Station"),
  operator: phrase("Operator"),
  cycle_time: phrase("Cycle time"),
} satisfies RoleNames;

export const PART_ROLES = {
  parent: phrase("Parent's serial number"),
  component: phrase("Kind of part"),
  process: phrase("Process"),
  status: phrase("Status"),
  part_number: phrase("Part number"),
  work_order: phrase("Work order"),
} satisfies RoleNames;

export const VALUE_ROLES = {
  dataset: phrase("Measure"),
  value: phrase("Value"),
  lsl: phrase("Lower limit"),
  usl: phrase("Upper limit"),
  unit: phrase("Unit of measurement"),
  nominal: phrase("Nominal"),
  lower_tolerance: phrase("Lower tolerance"),
  upper_tolerance: phrase("Upper tolerance"),
  entry: phrase("Test run"),
  entry_result: phrase("Result of the run"),
} satisfies RoleNames;

export const ROLE_NAMES: Record<Role, string> = { ...MAIN_ROLES, ...PART_ROLES, ...VALUE_ROLES };

/** A role may have several columns, such as a date and a time of day. */
export const headingsOf = (given: string | string[] | undefined): string[] =>
  [given ?? []].flat().filter(Boolean);
