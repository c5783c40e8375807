import { lineageComponents } from "../../model/catalog.js";
import type { Attempt, MemberValue, ValueStyle } from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import type { MeasureSortCondition } from "../../model/conditions.js";
import { MeasuresError } from "../../model/errors.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { Scope } from "../../model/scope.js";
import { genealogyResources } from "../../model/tables.js";
import { isoTime } from "../../model/time-zone.js";
import type { GenealogyByLinkedComponent, UniqueIdentifier } from "../../model/unit-with-measures.js";
import { relatedUnits } from "../genealogy.js";
import { linksOf, nextComponents, unitCount } from "../links.js";
import { groupByOwner, listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { attemptsOf, keyStyle, memberValue, unitRef } from "./describe.js";
import { KeyReader } from "./key-reader.js";
import { orderedRows } from "./sort.js";
import { forLoadedKeys } from "./window.js";

/** Nested objects take about a hundred times the memory of the columns they come from. */
const MAX_UNITS_PER_READ = 100_000;

export interface ReadRequest {
  scope: Scope;
  sortBy: MeasureSortCondition[];
  keys: MeasureKey[];
  offset: number;
  limit: number;
}

export type MemberHistory = MemberValue & { history: Attempt[] };

export interface ReadResult {
  total: number;
  /** A key that is not loaded has null for its style and its cells. */
  styles: (ValueStyle | null)[];
  units: {
    unit: UniqueIdentifier;
    genealogy: GenealogyByLinkedComponent;
    cells: (MemberHistory[] | null)[];
  }[];
}

function instanceAt(plant: Plant, componentId: string, unit: number): UniqueIdentifier {
  const table = plant.table("instances", componentId);
  const { id, identifier } = unitRef(plant, componentId, unit);
  return {
    id,
    identifier,
    component_id: componentId,
    status: textAt(table.status, unit),
    part_number: textAt(table.part_number, unit),
    work_order: textAt(table.work_order, unit),
    work_order_phase: textAt(table.work_order_phase, unit),
    created_at: isoTime(table.created_at?.[unit]),
  };
}

function genealogyReader(plant: Plant, rootId: string): (row: number) => GenealogyByLinkedComponent {
  const components = lineageComponents(plant.catalog, rootId).map((id) => {
    const children = nextComponents(plant, id, "down");
    const links = children.length ? linksOf(plant, id) : undefined;
    const byParent =
      links &&
      plant.derive(["links by parent", id], () =>
        groupByOwner(linksOf(plant, id).parent, unitCount(plant, id)),
      );
    return { id, children, links, byParent, related: relatedUnits(plant, rootId, id) };
  });
  return (row) => {
    const family = new Map(components.map(({ id, related }) => [id, new Set(listAt(related, row))]));
    const genealogy: GenealogyByLinkedComponent = { uniqueIdentifiers: [], uniqueIdentifierLinks: [] };
    for (const { id, children, links, byParent } of components) {
      for (const unit of family.get(id)!) {
        if (id !== rootId || unit !== row) genealogy.uniqueIdentifiers.push(instanceAt(plant, id, unit));
        if (!links || !byParent) continue;
        const table = plant.table("links", id);
        for (const link of listAt(byParent, unit)) {
          if (
            !links.active[link] ||
            !family.get(children[links.childComponent[link]])?.has(links.child[link])
          )
            continue;
          genealogy.uniqueIdentifierLinks.push({
            id: textAt(table.id, link),
            unique_identifier_id: textAt(table.unique_identifier_id, link)!,
            has_child_of_id: textAt(table.has_child_of_id, link)!,
            is_active: true,
            created_at: isoTime(table.created_at?.[link]),
          });
        }
      }
    }
    return genealogy;
  };
}

/** A window of rows with everything known about them. The page gives it its public shape. */
export function readUnits(
  { plant }: QueryContext,
  { scope, sortBy, keys, offset, limit }: ReadRequest,
): ReadResult {
  const { componentId } = scope;
  plant.require(genealogyResources(plant.catalog, componentId));
  const rows = orderedRows(plant, scope, sortBy, offset + limit);
  const window = rows.subarray(offset, offset + limit);
  if (window.length > MAX_UNITS_PER_READ) {
    const message = `readUnits gives at most ${MAX_UNITS_PER_READ} units at a time. Read them in pages.`;
    throw new MeasuresError("DATA_TOO_LARGE_TO_DISPLAY", message, "limit");
  }
  const readers = forLoadedKeys(plant, componentId, keys, (key) => new KeyReader(plant, componentId, key));
  const genealogyOf = genealogyReader(plant, componentId);
  const cellOf = (reader: KeyReader, row: number): MemberHistory[] =>
    Array.from(listAt(reader.members, row), (_, index) => {
      const slot = reader.members.offsets[row] + index;
      return { ...memberValue(plant, reader, row, slot), history: attemptsOf(plant, reader, row, slot) };
    });
  return {
    total: orderedRows(plant, scope).length,
    styles: readers.map((reader) => reader && keyStyle(plant, reader)),
    units: Array.from(window, (row) => ({
      unit: instanceAt(plant, componentId, row),
      genealogy: genealogyOf(row),
      cells: readers.map((reader) => reader && cellOf(reader, row)),
    })),
  };
}
