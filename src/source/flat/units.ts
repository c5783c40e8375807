import type { Component } from "../../model/catalog.js";
import { dictionaryEntries, packDictionary, type TextColumn } from "../../model/columns.js";
import type { InstanceTable, LinkTable } from "../../model/tables.js";
import { countRows, isNullWord, quote, textOf } from "./cells.js";
import { eachAlone, groupByName, lastRows, membersOf, pickText, refine, type Groups } from "./grouping.js";
import { checkLimit } from "./limits.js";
import type { RoleColumns } from "./roles.js";

export const UNIT_ROLES = ["status", "part_number", "work_order"] as const;

export interface Units {
  /** Each row's unit. */
  groups: Groups;
  /** Each row's place in `components`. */
  componentOfRow: Int32Array;
  components: { component: Component; instances: InstanceTable; links: LinkTable }[];
  /** Each unit's id. A serial number is one, so that a selection outlasts a refresh. */
  ids: TextColumn;
}

/** What is known of each unit. Parents that have no row of their own are added at the end. */
interface Roster {
  serials: string[];
  componentOf: number[];
  componentIds: string[];
}

/** Pairs of parent and child, each once. */
function findLinks(
  roster: Roster,
  groups: Groups,
  { parent: column, component }: RoleColumns,
  notify: (message: string) => void,
): [number, number][] {
  if (!column) return [];
  const { serials, componentOf, componentIds } = roster;
  const bySerial = new Map<string, number[]>();
  serials.forEach((serial, unit) => bySerial.get(serial)?.push(unit) ?? bySerial.set(serial, [unit]));
  const text = textOf(column);
  const names = dictionaryEntries(text.dictionary);
  const wanted = Array.from(lastRows(refine(groups, text.codes)), (row) => ({
    child: groups.of[row],
    serial: names[text.codes[row]],
  }))
    .filter(({ serial }) => serial !== undefined && (bySerial.has(serial) || !isNullWord(serial)))
    .sort((a, b) => a.child - b.child);
  const candidates = (child: number, serial: string): number[] =>
    bySerial.get(serial)?.filter((unit) => unit !== child) ?? [];

  // A parent with no row is of the component that the parents of its child's kind are of.
  const parentComponents = new Map<number, number>();
  for (const { child, serial } of wanted) {
    const [parent, rival] = candidates(child, serial);
    if (parent !== undefined && rival === undefined)
      parentComponents.set(componentOf[child], componentOf[parent]);
  }
  const newParent = (child: number, serial: string): void => {
    if (component && !parentComponents.has(componentOf[child]) && !componentIds.includes("parent"))
      componentIds.push("parent");
    componentOf.push(
      parentComponents.get(componentOf[child]) ?? (component ? componentIds.indexOf("parent") : 0),
    );
    bySerial.set(serial, [serials.push(serial) - 1]);
  };

  const unclear: string[] = [];
  const links = wanted.flatMap(({ child, serial }): [number, number][] => {
    if (!bySerial.has(serial)) newParent(child, serial);
    let parents = candidates(child, serial);
    if (parents.length > 1) parents = parents.filter((unit) => componentOf[unit] !== componentOf[child]);
    if (parents.length > 1) unclear.push(serial);
    return parents.length === 1 ? [[parents[0], child]] : [];
  });
  if (unclear.length)
    notify(
      `Column ${quote(column.heading)}: ${unclear.length} links are left out because several components have the parent's serial number (such as ${quote(unclear[0])}).`,
    );
  return links;
}

function reportSerials({ identifier }: RoleColumns, notify: (message: string) => void): void {
  if (!identifier) return;
  const where = `Column ${quote(identifier.heading)}`;
  const { length } = identifier.codes;
  const blanks = length - countRows(identifier, () => true);
  if (blanks)
    notify(
      `${where}: ${blanks} of ${length} rows have no serial number. Each is shown as a unit of its own.`,
    );
  const rounded = identifier.values.find((value) =>
    typeof value === "number"
      ? value > Number.MAX_SAFE_INTEGER
      : /^\d([.,]\d+)?E\+\d\d$/i.test(String(value)),
  );
  if (rounded)
    notify(
      `${where} has serial numbers that were rounded, such as ${quote(rounded)}, so different units may be merged. Export the column as text.`,
    );
}

/** Finds the units, their components and their genealogy. A unit's status is that of its latest row with one. */
export function readUnits(
  roles: RoleColumns,
  length: number,
  times: Float64Array | undefined,
  notify: (message: string) => void,
): Units {
  const components = groupByName(roles.component, length, "unit");
  checkLimit("components", components.count);
  reportSerials(roles, notify);
  const named = roles.identifier ?? roles.entry;
  const text = named && textOf(named);
  const groups = text ? refine(components, text.codes, true) : eachAlone(length);
  const names = text ? dictionaryEntries(text.dictionary) : [];
  const unitRows = Array.from(lastRows(groups));
  const roster: Roster = {
    serials: unitRows.map((row) => (text ? (names[text.codes[row]] ?? `(row ${row + 1})`) : String(row + 1))),
    componentOf: unitRows.map((row) => components.of[row]),
    componentIds: components.names,
  };
  const links = findLinks(roster, groups, roles, notify);
  const { serials, componentOf, componentIds } = roster;
  const isAlone = componentIds.length === 1;
  const idTexts = isAlone
    ? serials
    : serials.map((serial, unit) => `${componentIds[componentOf[unit]]}:${serial}`);
  const ids = { codes: eachAlone(serials.length).of, dictionary: packDictionary(idTexts) };

  const properties = UNIT_ROLES.flatMap((role) => {
    if (!roles[role]) return [];
    const column = textOf(roles[role]);
    const latest = new Float64Array(groups.count).fill(-Infinity);
    const rows = lastRows(groups, (row) => {
      const time = times && !Number.isNaN(times[row]) ? times[row] : -Infinity;
      if (column.codes[row] < 0 || time < latest[groups.of[row]]) return false;
      latest[groups.of[row]] = time;
      return true;
    });
    return { role, column, rows };
  });

  const members = membersOf({ of: Int32Array.from(componentOf), count: componentIds.length });
  const tables = members.map((units, index): Units["components"][number] => {
    const id = componentIds[index];
    const own = links.filter(([parent]) => componentOf[parent] === index);
    const children = [...new Set(own.map(([, child]) => componentIds[componentOf[child]]))];
    const end = (side: number): TextColumn =>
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
      links: { length: own.length, unique_identifier_id: end(0), has_child_of_id: end(1) },
    };
  });
  return { groups, componentOfRow: components.of, components: tables, ids };
}
