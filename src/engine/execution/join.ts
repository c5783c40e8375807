// Relates records to attributes and filters anywhere in the genealogy, without ever counting one twice in a group.
import { MeasuresError } from "../../model/errors.js";
import { fieldResources, type Field } from "../../model/field.js";
import { genealogyResources, type Resource } from "../../model/tables.js";
import { MAX_RELATED_PAIRS, relatedUnits } from "../genealogy.js";
import { unitCount } from "../links.js";
import { groupByOwner, identity, IntBuffer, type Lists } from "../lists.js";
import { intersectMasks, keepMasked, maskOf, maskThrough } from "../masks.js";
import type { Plant } from "../plant.js";
import { recordsOf } from "../records.js";
import { elementsBeside } from "./field-columns.js";
import { ownMask, type Filtering } from "./filter-masks.js";
import { groupCodes, groupRows, pickCodes, type CodeColumn } from "./groups.js";
import { joinPath, type Join } from "./join-path.js";
import type { Pairs } from "./pairs.js";
import {
  nameOf,
  type AggregateRequest,
  type ElementColumn,
  type ElementKey,
  type RecordFilter,
} from "./seam.js";

export type Slicing = Filtering & Pick<AggregateRequest, "attributes">;

/** A record is paired with each group that it is in. Pairs are in the order of the records given. */
export interface Grouped extends Pairs {
  elements: ElementColumn[];
}

/** By the attribute's position in the request. */
type Columns = Map<number, CodeColumn & { keys: ElementKey[] }>;

function joinsOf(plant: Plant, base: Field, { attributes, filters }: Slicing): Join[] {
  const fields = [...attributes, ...filters.map(({ field }) => field)];
  return joinPath(
    plant.catalog,
    base.component.id,
    fields.map(({ component }) => component.id),
  );
}

export function slicingResources(plant: Plant, base: Field, slicing: Slicing): Resource[] {
  return [
    ...[base, ...slicing.attributes, ...slicing.filters.map(({ field }) => field)].flatMap(fieldResources),
    ...joinsOf(plant, base, slicing).flatMap(({ from }) => genealogyResources(plant.catalog, from)),
  ];
}

function checkPairs(pairs: number, { from, to }: Join): void {
  if (pairs <= MAX_RELATED_PAIRS) return;
  const message = `Relating "${from}" to "${to}" makes more than ${MAX_RELATED_PAIRS} pairs. Use fewer attributes.`;
  throw new MeasuresError("DATA_TOO_LARGE_TO_COMPUTE", message, to);
}

/**
 * For each unit of `join.from`, the distinct groups of its relatives. One without relatives has those of the
 * "no such unit" that ends every component, and so has the one that ends this list.
 */
function groupsOfRelatives(plant: Plant, join: Join, groupsOfUnit: Lists, groupCount: number): Lists {
  const related = relatedUnits(plant, join.from, join.to);
  const [units, noUnit] = [unitCount(plant, join.from), unitCount(plant, join.to)];
  const offsets = new Int32Array(units + 2);
  const items = new IntBuffer();
  const lister = new Int32Array(groupCount).fill(-1);
  const add = (unit: number, relative: number): void => {
    for (let slot = groupsOfUnit.offsets[relative]; slot < groupsOfUnit.offsets[relative + 1]; slot++) {
      const group = groupsOfUnit.items[slot];
      if (lister[group] !== unit) items.push(group);
      lister[group] = unit;
    }
  };
  for (let unit = 0; unit <= units; unit++) {
    const start = related.offsets[unit];
    const end = unit < units ? related.offsets[unit + 1] : start;
    if (start === end) add(unit, noUnit);
    for (let slot = start; slot < end; slot++) add(unit, related.items[slot]);
    checkPairs((offsets[unit + 1] = items.length), join);
  }
  return { offsets, items: items.finish() };
}

/** Pairs each position of `units` with each item of its unit's list. */
function expand(
  units: Int32Array,
  { offsets, items }: Lists,
  join: Join,
): { positions: Int32Array; paired: Int32Array } {
  let total = 0;
  for (let index = 0; index < units.length; index++)
    total += offsets[units[index] + 1] - offsets[units[index]];
  checkPairs(total, join);
  const [positions, paired] = [new Int32Array(total), new Int32Array(total)];
  for (let index = 0, pair = 0; index < units.length; index++) {
    for (let slot = offsets[units[index]]; slot < offsets[units[index] + 1]; slot++) {
      positions[pair] = index;
      paired[pair++] = items[slot];
    }
  }
  return { positions, paired };
}

/** Groups records by the attributes of their own component and of all that is joined beyond it. */
function groupBranch(
  plant: Plant,
  base: Field,
  rows: Int32Array,
  slicing: Slicing,
  joins: Join[],
): Pairs & { columns: Columns } {
  const { attributes, filters, shifts, runs } = slicing;
  const { id } = base.component;
  const own = filters.filter(({ field }) => field.component.id === id);
  rows = keepMasked(rows, ownMask(plant, base, { filters: own, shifts, runs }));
  const columns: Columns = new Map();
  for (const join of joins.filter(({ from }) => from === id)) {
    const slots = unitCount(plant, join.to) + 1;
    const branch = groupBranch(
      plant,
      plant.fields.property(join.to, "identifier"),
      identity(slots),
      slicing,
      joins,
    );
    const { offsets, items } = groupByOwner(branch.rows, slots);
    const lists = groupsOfRelatives(
      plant,
      join,
      { offsets, items: pickCodes(branch.ids, items) },
      branch.count,
    );
    const units = base.process ? pickCodes(recordsOf(plant, base).unit, rows) : rows;
    const { positions, paired: groups } = expand(units, lists, join);
    rows = pickCodes(rows, positions);
    for (const column of columns.values()) column.rows = pickCodes(column.rows!, positions);
    for (const [index, column] of branch.columns) columns.set(index, { ...column, rows: groups });
  }
  attributes.forEach((field, index) => {
    if (field.component.id !== id) return;
    const elements = elementsBeside(plant, base, field, shifts);
    columns.set(index, { ...elements, size: elements.keys.length, rows });
  });
  const groups = groupRows(rows.length, [...columns.values()]);
  for (const column of columns.values()) column.codes = groupCodes(groups, column);
  return { rows, ids: groups.ids, count: groups.count, columns };
}

/** Filters and groups the given records of `base`. */
export function groupRecords(plant: Plant, base: Field, rows: Int32Array, slicing: Slicing): Grouped {
  plant.require(slicingResources(plant, base, slicing));
  const { columns, ...pairs } = groupBranch(plant, base, rows, slicing, joinsOf(plant, base, slicing));
  const elements = slicing.attributes.map((_, index) => {
    const { keys, codes } = columns.get(index)!;
    return { keys, codes, ordered: true };
  });
  return { ...pairs, elements };
}

/**
 * Most filters only keep or drop a record. One that is joined along with an attribute also chooses among the
 * record's groups, as a filter on lots does where motors are grouped by their bearings.
 */
export function splitFilters(
  plant: Plant,
  base: Field,
  slicing: Slicing,
): { onRecords: RecordFilter[]; onGroups: RecordFilter[] } {
  const root = base.component.id;
  const joins = joinsOf(plant, base, slicing);
  const branchOf = (id: string): string => {
    const from = joins.find(({ to }) => to === id)?.from ?? root;
    return from === root ? id : branchOf(from);
  };
  const grouped = new Set(slicing.attributes.map(({ component }) => branchOf(component.id)));
  grouped.delete(root);
  const onGroups = slicing.filters.filter(({ field }) => grouped.has(branchOf(field.component.id)));
  return { onRecords: slicing.filters.filter((filter) => !onGroups.includes(filter)), onGroups };
}

/** The units of a component whose relatives pass the filters, which are on other components. */
function relativesMask(plant: Plant, componentId: string, filtering: Filtering): Uint8Array {
  return plant.recent(["relatives mask", componentId, nameOf(filtering)], () => {
    const units = plant.fields.property(componentId, "identifier");
    const count = unitCount(plant, componentId);
    return maskOf(groupRecords(plant, units, identity(count), { ...filtering, attributes: [] }).rows, count);
  });
}

/** The records of `base` that pass filters on any components. */
export function passingMask(plant: Plant, base: Field, filtering: Filtering): Uint8Array | null {
  if (filtering.filters.length === 0) return null;
  plant.require(slicingResources(plant, base, { ...filtering, attributes: [] }));
  const { id } = base.component;
  const own = filtering.filters.filter(({ field }) => field.component.id === id);
  const others = filtering.filters.filter((filter) => !own.includes(filter));
  const { unit } = recordsOf(plant, base);
  const mask = intersectMasks([
    ownMask(plant, base, { ...filtering, filters: own }),
    others.length ? maskThrough(relativesMask(plant, id, { ...filtering, filters: others }), unit) : null,
  ])!;
  // This drops the place of "no such unit".
  return mask.length > unit.length ? maskThrough(mask, unit) : mask;
}
