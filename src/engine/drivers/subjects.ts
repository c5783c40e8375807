import { isFailureDrill, type Drivers } from "../../model/drivers.js";
import { badRequest } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import type { KeyInput, MeasureKey } from "../../model/measure-key.js";
import { oneOf } from "../../model/nearest.js";
import type { Scope } from "../../model/scope.js";
import type { Plant } from "../plant.js";
import { timeReader } from "../records.js";
import { gather, optionKey, seriesOf } from "../statistics/series.js";

/** The units that are compared, in the order of the runs that decided them. The arrays are parallel. */
export interface Subjects {
  field: Field;
  attempt: Drivers["attempt"];
  units: Int32Array;
  entries: Int32Array;
  /** Ascending, blanks first. */
  times: Float64Array;
  failed: Uint8Array;
}

/** Whether the times tell any of the subjects apart. */
export const isTimed = ({ times }: Subjects): boolean => times[times.length - 1] > times[0];

/** A process's id stands for its result. */
export function outcomeKey(plant: Plant, outcome: KeyInput): MeasureKey {
  const { fields, catalog } = plant;
  if (typeof outcome === "string") {
    const { reference, suffix } = fields.splitSuffix(outcome);
    if (!fields.find(reference) && catalog.processes.some(({ id }) => id === reference)) {
      outcome = `${reference}.result${suffix ? `:${suffix}` : ""}`;
    }
  }
  const key = optionKey(plant, outcome, "outcome");
  const field = fields.fieldOf(key);
  if (!field.period && (field.dataset || field.property === "result")) {
    return {
      ...key,
      aggregation_operator: oneOf(
        key.aggregation_operator ?? "FIRST",
        ["FIRST", "LATEST"] as const,
        "attempt",
      ),
    };
  }
  throw badRequest(`"${field.reference}" neither passes nor fails. Name a process or a measure.`, "outcome");
}

/** A drill into the outcome's own failures is ignored, since it would leave nothing to compare them with. */
export function subjectsOf(plant: Plant, scope: Scope, key: MeasureKey): Subjects {
  const outcome = plant.fields.fieldOf(key);
  const drills = scope.drills.filter(
    (drill) => !isFailureDrill(drill) || plant.fields.find(drill.field) !== outcome,
  );
  const { records, order } = seriesOf(plant, { ...scope, drills }, key, true);
  const { field, unit, entry, verdicts } = records;
  const timeOf = timeReader(plant, records);
  return {
    field,
    attempt: key.aggregation_operator as Drivers["attempt"],
    units: order.map((record) => unit[record]),
    entries: entry ? order.map((record) => entry[record]) : order,
    times: new Float64Array(order).map(timeOf),
    failed: new Uint8Array(gather(verdicts!, order)).map((verdict) => 1 - verdict),
  };
}
