import { dictionaryEntries } from "../../../model/columns.js";
import { isNullWord, quote, textOf } from "../columns/cells.js";
import { lastRows, refine, type RowGroups } from "./grouping.js";
import type { RoleColumns } from "./roles.js";

export interface Link {
  parent: number;
  child: number;
  /** The earliest time of the child's rows that name the parent. */
  firstSeen: number;
}

/** What is known of each unit. Parents that have no row of their own are added at the end. */
export interface Roster {
  serials: string[];
  /** Places in `componentIds`: of the units that have rows, and of the added parents. */
  ownComponents: Int32Array;
  addedComponents: number[];
  componentIds: string[];
}

/** Pairs of parent and child, each once. */
export function findLinks(
  roster: Roster,
  groups: RowGroups,
  { parent: column, component }: RoleColumns,
  times: Float64Array | undefined,
  notify: (message: string) => void,
): Link[] {
  if (!column) return [];
  const { serials, componentIds } = roster;
  const componentOf = [...roster.ownComponents];
  const bySerial = new Map<string, number[]>();
  serials.forEach((serial, unit) => bySerial.get(serial)?.push(unit) ?? bySerial.set(serial, [unit]));
  const text = textOf(column.cells);
  const names = dictionaryEntries(text.dictionary);
  const pairs = refine(groups, text.codes);
  const firstTimes = new Float64Array(pairs.count).fill(NaN);
  times?.forEach((time, row) => {
    if (!Number.isNaN(time) && !(firstTimes[pairs.of[row]] <= time)) firstTimes[pairs.of[row]] = time;
  });
  const wanted = Array.from(lastRows(pairs), (row, pair) => ({
    firstSeen: firstTimes[pair],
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
  const links = wanted.flatMap(({ child, serial, firstSeen }): Link[] => {
    if (!bySerial.has(serial)) newParent(child, serial);
    let parents = candidates(child, serial);
    if (parents.length > 1) parents = parents.filter((unit) => componentOf[unit] !== componentOf[child]);
    if (parents.length > 1) unclear.push(serial);
    return parents.length === 1 ? [{ parent: parents[0], child, firstSeen }] : [];
  });
  if (unclear.length)
    notify(
      `Column ${quote(column.heading)}: ${unclear.length} links are left out because several components have the parent's serial number (such as ${quote(unclear[0])}).`,
    );
  roster.addedComponents = componentOf.slice(groups.count);
  return links;
}
