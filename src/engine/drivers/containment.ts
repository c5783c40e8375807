import { ancestorComponents } from "../../model/catalog.js";
import { textAt } from "../../model/columns.js";
import type { Containment, ContainmentOptions, Holder } from "../../model/drivers.js";
import { badRequest, MeasuresError } from "../../model/errors.js";
import { genealogyResources } from "../../model/tables.js";
import type { ExportOptions } from "../export/sheet.js";
import { writeSheet } from "../export/write.js";
import { rowsWithText } from "../history/locate.js";
import { hop, nextComponents } from "../links.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { checkNumber, type Scoped } from "../statistics/options.js";
import { recordMask } from "../scope.js";
import { unitRef } from "../units/describe.js";

/** A suspect, or a unit that holds one. */
interface Reached {
  componentId: string;
  unit: number;
  /** Its parts that were reached. */
  parts: Reached[];
  hasParent: boolean;
}

/** Walks up the active links. Where they run in a circle there is no top, and the whole circle is given. */
function topUnits(plant: Plant, suspects: [string, number][]): Reached[] {
  const known = new Map(plant.catalog.components.map(({ id }) => [id, new Map<number, Reached>()]));
  const queue: Reached[] = [];
  const reach = (componentId: string, unit: number): Reached => {
    let reached = known.get(componentId)!.get(unit);
    if (reached) return reached;
    known.get(componentId)!.set(unit, (reached = { componentId, unit, parts: [], hasParent: false }));
    queue.push(reached);
    return reached;
  };
  const ways = new Map<string, [string, ReturnType<typeof hop>][]>();
  for (const [componentId, unit] of suspects) reach(componentId, unit);
  for (const part of queue) {
    const { componentId: id } = part;
    if (!ways.has(id))
      ways.set(
        id,
        nextComponents(plant, id, "up").map((parentId) => [parentId, hop(plant, id, parentId, "up")]),
      );
    for (const [parentId, parents] of ways.get(id)!) {
      for (const parent of listAt(parents, part.unit)) {
        reach(parentId, parent).parts.push(part);
        part.hasParent = true;
      }
    }
  }
  const covered = new Set(queue.filter(({ hasParent }) => !hasParent));
  for (const { parts } of covered) for (const part of parts) covered.add(part);
  return queue.filter((reached) => !reached.hasParent || !covered.has(reached));
}

function holderOf(plant: Plant, { componentId, unit, parts }: Reached): Holder {
  const table = plant.table("instances", componentId);
  return {
    ...unitRef(plant, componentId, unit),
    status: textAt(table.status, unit),
    partNumber: textAt(table.part_number, unit),
    workOrder: textAt(table.work_order, unit),
    through: [...new Set(parts)].map((part) => unitRef(plant, part.componentId, part.unit).identifier),
  };
}

export function containment({ plant }: QueryContext, options: Scoped<ContainmentOptions>): Containment {
  const { catalog, fields } = plant;
  const identifier = String(options.identifier ?? "").trim();
  if (!identifier) throw badRequest("identifier is missing. Give a serial or lot number.", "identifier");
  const offset = checkNumber(options.offset || undefined, "offset", "count") ?? 0;
  const limit = options.limit === 0 ? 0 : (checkNumber(options.limit, "limit", "count") ?? Infinity);
  const searched = options.componentId ? [fields.component(options.componentId)] : catalog.components;
  plant.require(searched.flatMap(({ id }) => genealogyResources(catalog, id)));
  const suspects = searched.flatMap(({ id }) =>
    rowsWithText(plant.table("instances", id).identifier, identifier, true, Infinity).map(
      (unit): [string, number] => [id, unit],
    ),
  );
  if (!suspects.length)
    throw new MeasuresError("NOT_FOUND", `No unit or lot has the number "${identifier}".`, "identifier");

  const tops = topUnits(plant, suspects);
  const depth = (id: string): number => ancestorComponents(catalog, id).size;
  const groups = [...new Set(tops.map(({ componentId }) => componentId))]
    .sort((a, b) => depth(a) - depth(b))
    .map((componentId) => {
      const mask =
        options.filtered && recordMask(plant, options.scope, fields.property(componentId, "identifier"));
      const units = tops.filter((top) => top.componentId === componentId && (!mask || mask[top.unit]));
      return units.sort((a, b) => a.unit - b.unit);
    })
    .filter((group) => group.length);
  const listed = groups.flat();
  return {
    suspects: suspects.map(([componentId, unit]) => unitRef(plant, componentId, unit)),
    total: listed.length,
    counts: groups.map((group) => ({ componentId: group[0].componentId, units: group.length })),
    units: listed.slice(offset, offset + limit).map((top) => holderOf(plant, top)),
  };
}

/** `header` names the columns: suspect, component, serial number, status, part number, work order and parts. */
export function exportContainment(
  context: QueryContext,
  request: Scoped<ContainmentOptions> & ExportOptions & { header: string[]; context?: string[] },
): Promise<Blob> {
  const { fields } = context.plant;
  const { header } = request;
  const { suspects, units } = containment(context, request);
  const row = (index: number): (string | null)[] => {
    const { componentId, identifier, status, partNumber, workOrder, through } = units[index];
    const component = fields.component(componentId).name;
    return [suspects[0].identifier, component, identifier, status, partNumber, workOrder, through.join(", ")];
  };
  return writeSheet(
    context,
    { context: request.context, header: [header], columnCount: header.length, rowCount: units.length, row },
    request,
  );
}
