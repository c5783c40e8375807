import { verdictOf, type Attempt, type Entry } from "../../model/cell.js";
import { fieldResources } from "../../model/field.js";
import { describeEntry, entriesOf, numberOrNull } from "../entries.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import { decodeValue, detailsReader, recordsOf } from "../records.js";
import { fieldStyle, type ColumnStyle } from "../units/describe.js";

/** One process entry of a unit. */
export interface Run extends Entry {
  processId: string;
  time: number | null;
}

/** The latest `limit` of a unit's entries in all processes, oldest first, those without a time before all. */
export function runsOf(
  plant: Plant,
  componentId: string,
  unit: number,
  limit: number,
): { runs: Run[]; runCount: number; notRun: string[] } {
  const processes = plant.catalog.processes.filter(
    ({ component_id, repeats }) => component_id === componentId && !repeats,
  );
  plant.require(processes.map(({ id }) => ({ kind: "entries", id })));
  const lists = processes.map(({ id, calculated }) => ({
    id,
    calculated,
    entries: listAt(entriesOf(plant, id).byUnit, unit),
  }));
  const runs = lists.flatMap(({ id, entries }) => {
    const { timestamp } = plant.table("entries", id);
    return Array.from(entries.subarray(-limit), (entry) => ({
      ...describeEntry(plant, id, entry),
      processId: id,
      time: numberOrNull(timestamp?.[entry]),
    }));
  });
  runs.sort((a, b) => (a.time ?? -Infinity) - (b.time ?? -Infinity) || 0);
  return {
    runs: runs.slice(-limit),
    runCount: lists.reduce((count, { entries }) => count + entries.length, 0),
    notRun: lists
      .filter(({ entries, calculated }) => entries.length === 0 && !calculated)
      .map(({ id }) => id),
  };
}

export interface RunValue extends Omit<Attempt, "time" | "entry"> {
  datasetId: string;
  /** The attempt number of the run that recorded it. */
  attempt: number;
  style: ColumnStyle;
}

/** What a unit's runs of one process recorded in some of its datasets, from an attempt on. */
export function runValues(plant: Plant, unit: number, datasetIds: string[], fromAttempt: number): RunValue[] {
  const fields = datasetIds.map((id) => plant.fields.get(id));
  plant.require(fields.flatMap(fieldResources));
  return fields.flatMap((field) => {
    const { values, dictionary, verdicts, entry, byUnit } = recordsOf(plant, field);
    const { attempt } = entriesOf(plant, field.process!.id);
    const records = listAt(byUnit, unit).filter((record) => attempt[entry![record]] >= fromAttempt);
    return Array.from(records, (record) => ({
      datasetId: field.dataset!.id,
      attempt: attempt[entry![record]],
      value: decodeValue(values[record], dictionary),
      verdict: verdictOf(verdicts?.[record]),
      style: fieldStyle(plant, field),
      ...detailsReader(plant, field)(record),
    }));
  });
}
