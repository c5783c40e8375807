import type { Component } from "../../../model/catalog.js";
import {
  dictionaryEntries,
  dictionarySize,
  packDictionary,
  type TextColumn,
} from "../../../model/columns.js";
import type { InstanceTable, LinkTable } from "../../../model/tables.js";
import { quote, textOf, writtenCells } from "../columns/cells.js";
import type { RawTable } from "../columns/table-builder.js";
import {
  eachAlone,
  groupByName,
  lastRows,
  membersOf,
  pickCodes,
  pickText,
  refine,
  type RowGroups,
} from "./grouping.js";
import { checkLimit } from "../limits.js";
import { findLinks, type Roster } from "./links.js";
import type { RoleColumns } from "./roles.js";

export const UNIT_ROLES = ["status", "part_number", "work_order"] as const;

export interface Units {
  /** Each row's unit. */
  groups: RowGroups;
  /** Each row's place in `components`. */
  componentOfRow: Int32Array;
  components: { component: Component; instances: InstanceTable; links: LinkTable }[];
  /** Each unit's id. A serial number is one, so that a selection outlasts a refresh. */
  ids: TextColumn;
  /** For each unit, the time of the row that gave it a property, or -Infinity. */
  statedAt: Map<(typeof UNIT_ROLES)[number], Float64Array>;
}

function reportSerials({ identifier }: RoleColumns, notify: (message: string) => void): void {
  if (!identifier) return;
  const where = `Column ${quote(identifier.heading)}`;
  const { codes, values } = writtenCells(identifier.cells);
  const { length } = codes;
  let blanks = 0;
  for (let row = 0; row < length; row++) if (codes[row] < 0) blanks++;
  if (blanks)
    notify(
      `${where}: ${blanks} of ${length} rows have no serial number. Each is shown as a unit of its own.`,
    );
  const rounded = values.find((value) =>
    typeof value === "number"
      ? value > Number.MAX_SAFE_INTEGER
      : typeof value === "string" &&
        value[value.length - 3] === "+" &&
        /^\d([.,]\d+)?E\+\d\d$/i.test(String(value)),
  );
  if (rounded)
    notify(
      `${where} has serial numbers that were rounded, such as ${quote(rounded)}, so different units may be merged. Export the column as text.`,
    );
}

/** Finds the units, their components and their genealogy. A unit's status is that of its latest row with one. */
export function readUnits(
  roles: RoleColumns,
  { length, offset }: RawTable,
  times: Float64Array | undefined,
  notify: (message: string) => void,
): Units {
  const components = groupByName(roles.component?.cells, length, "unit");
  checkLimit("components", components.count);
  reportSerials(roles, notify);
  const named = roles.identifier ?? roles.entry;
  const text = named && textOf(named.cells);
  const groups = text ? refine(components, text.codes, true) : eachAlone(length);
  const unitRows = lastRows(groups);
  const listSerials = (): string[] => {
    const names = text ? dictionaryEntries(text.dictionary) : [];
    const unnamed = (row: number): string => (text ? `(row ${offset + row + 1})` : String(offset + row + 1));
    return Array.from(unitRows, (row) =>
      text && text.codes[row] >= 0 ? names[text.codes[row]] : unnamed(row),
    );
  };
  // Where each serial number is one unit, the column's own dictionary lists the units.
  const isDictionary =
    text &&
    components.count === 1 &&
    !roles.parent &&
    dictionarySize(text.dictionary) === groups.count &&
    !text.codes.includes(-1);
  const roster: Roster = {
    serials: isDictionary ? [] : listSerials(),
    addedComponents: [],
    ownComponents: pickCodes(components.of, unitRows),
    componentIds: components.names,
  };
  const links = findLinks(roster, groups, roles, times, notify);
  const { serials, componentIds } = roster;
  const componentOf = new Int32Array(groups.count + roster.addedComponents.length);
  componentOf.set(roster.ownComponents);
  componentOf.set(roster.addedComponents, groups.count);
  const isAlone = componentIds.length === 1;
  const idTexts = isAlone
    ? serials
    : serials.map((serial, unit) => `${componentIds[componentOf[unit]]}:${serial}`);
  const ids = isDictionary
    ? pickText(text, unitRows)
    : { codes: eachAlone(serials.length).of, dictionary: packDictionary(idTexts) };

  const properties = UNIT_ROLES.flatMap((role) => {
    if (!roles[role]) return [];
    const column = textOf(roles[role].cells);
    const latest = new Float64Array(groups.count).fill(-Infinity);
    const rows = lastRows(groups, (row) => {
      const time = times && !Number.isNaN(times[row]) ? times[row] : -Infinity;
      if (column.codes[row] < 0 || time < latest[groups.of[row]]) return false;
      latest[groups.of[row]] = time;
      return true;
    });
    return { role, column, rows, latest };
  });

  const members = membersOf({ of: componentOf, count: componentIds.length });
  const tables = members.map((units, index): Units["components"][number] => {
    const id = componentIds[index];
    const own = links.filter(({ parent }) => componentOf[parent] === index);
    const children = [...new Set(own.map(({ child }) => componentIds[componentOf[child]]))];
    const end = (side: "parent" | "child"): TextColumn =>
      pickText(
        ids,
        Int32Array.from(own, (link) => link[side]),
      );
    const identifier = isAlone
      ? ids
      : {
          codes: eachAlone(units.length).of,
          dictionary: packDictionary(Array.from(units, (unit) => serials[unit])),
        };
    const instances: InstanceTable = { length: units.length, id: pickText(ids, units), identifier };
    for (const { role, column, rows } of properties) {
      const picked = pickText(
        column,
        units.map((unit) => rows[unit] ?? -1),
      );
      if (picked.codes.some((code) => code >= 0)) instances[role] = picked;
    }
    return {
      component: {
        id,
        name: id === "unit" ? "Unit" : id,
        identifier_name: named?.heading ?? "Row",
        ...(children.length > 0 && { children }),
      },
      instances,
      links: {
        length: own.length,
        unique_identifier_id: end("parent"),
        has_child_of_id: end("child"),
        ...(times && { first_seen_at: Float64Array.from(own, ({ firstSeen }) => firstSeen) }),
      },
    };
  });
  const statedAt = new Map(properties.map(({ role, latest }) => [role, latest]));
  return { groups, componentOfRow: components.of, components: tables, ids, statedAt };
}
