import { lineageComponents } from "../../model/catalog.js";
import type { UnitRef } from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import { numberOrNull } from "../entries.js";
import type { QueryContext } from "../query.js";
import { assembly } from "./assembly.js";
import { unitNumber, unitsNamed } from "./locate.js";
import { runsOf, runValues, type Run, type RunValue } from "./runs.js";
import { treeOf, type Branch } from "./tree.js";

export interface FindRequest {
  identifier: string;
  componentId: string;
  /** `lineage`, the default, adds the component's parts and parents; `all` then tries the rest of the catalog. */
  within?: "component" | "lineage" | "all";
}

function find({ plant }: QueryContext, { identifier, componentId, within }: FindRequest): UnitRef[] {
  const { id } = plant.fields.component(componentId);
  const near = within === "component" ? [id] : lineageComponents(plant.catalog, id);
  const found = unitsNamed(plant, near, identifier);
  if (found.length || within !== "all") return found;
  const others = plant.catalog.components.map((other) => other.id).filter((other) => !near.includes(other));
  return unitsNamed(plant, others, identifier);
}

export interface UnitHistory {
  unit: UnitRef;
  status: string | null;
  partNumber: string | null;
  workOrder: string | null;
  workOrderPhase: string | null;
  createdAt: number | null;
  parents: Branch;
  parts: Branch;
  runs: Run[];
  runCount: number;
  /** Ids of the component's processes that the unit never ran. */
  notRun: string[];
}

function history({ plant }: QueryContext, { unit, limit }: { unit: UnitRef; limit: number }): UnitHistory {
  const { componentId } = unit;
  const row = unitNumber(plant, unit);
  const table = plant.table("instances", componentId);
  return {
    unit,
    status: textAt(table.status, row),
    partNumber: textAt(table.part_number, row),
    workOrder: textAt(table.work_order, row),
    workOrderPhase: textAt(table.work_order_phase, row),
    createdAt: numberOrNull(table.created_at?.[row]),
    ...runsOf(plant, componentId, row, limit),
    parents: treeOf(plant, componentId, row, "up"),
    parts: treeOf(plant, componentId, row, "down"),
  };
}

export interface ValuesRequest {
  unit: UnitRef;
  /** One of its parts, to read in its place. A server then needs to slice the data only once for them all. */
  part?: UnitRef;
  datasetIds: string[];
  fromAttempt: number;
}

/** Apart from the history, since each dataset is a download. */
function values({ plant }: QueryContext, { unit, part, datasetIds, fromAttempt }: ValuesRequest): RunValue[] {
  return runValues(plant, unitNumber(plant, part ?? unit), datasetIds, fromAttempt);
}

export const historyQueries = {
  "history.find": find,
  "history.unit": history,
  "history.values": values,
  "history.assembly": assembly,
};
