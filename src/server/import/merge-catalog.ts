import type { Catalog, Dataset } from "../../model/catalog.js";
import { MeasuresError } from "../../model/errors.js";

const conflict = (message: string): Error => new MeasuresError("BAD_DATA", message);

/** The database's limits stay, so that old values keep their verdicts. A file's other limits go on its values. */
function mergeDataset(old: Dataset, added: Dataset): Dataset {
  const differs = (what: string, was: unknown, is: unknown, advice: string): void => {
    if (was === is) return;
    throw conflict(`"${added.id}" has the ${what} ${is} here and ${was} in the database. ${advice}`);
  };
  const typeOf = ({ type, date_only }: Dataset): string => (date_only ? "date" : type);
  differs(
    "process",
    old.process_id,
    added.process_id,
    "Rename the column, or name its process with --process.",
  );
  differs("type", typeOf(old), typeOf(added), "Correct its values, or state its type with --columns.");
  if (old.unit && added.unit)
    differs("unit", old.unit, added.unit, "Convert its values, or rename the column.");
  return { ...added, ...old };
}

/** A process that repeats all of a component's entries would be short of those that came without it. */
function checkRepeats(old: Catalog, added: Catalog): void {
  for (const { id, name } of added.components) {
    const [was, is] = [old, added].map(({ processes }) =>
      processes.filter(({ component_id }) => component_id === id),
    );
    if (was.length && is.length && was.some(({ repeats }) => repeats) !== is.some(({ repeats }) => repeats)) {
      throw conflict(
        `Files with several processes of "${name}" and files with one cannot share a database. Join or split them.`,
      );
    }
  }
}

function mergeLists<T extends { id: string }>(old: T[], added: T[], merge: (old: T, added: T) => T): T[] {
  const byId = new Map(old.map((item) => [item.id, item]));
  for (const item of added) byId.set(item.id, byId.has(item.id) ? merge(byId.get(item.id)!, item) : item);
  return [...byId.values()];
}

/** A field is absent while no side that has its owner has values for it. */
function absentFields(sides: Catalog[]): string[] {
  const owns = ({ components, processes }: Catalog, reference: string): boolean =>
    [...components, ...processes].some(({ id }) => id === reference.slice(0, reference.lastIndexOf(".")));
  return [...new Set(sides.flatMap((side) => side.absent_fields ?? []))].filter((reference) =>
    sides.every((side) => side.absent_fields?.includes(reference) || !owns(side, reference)),
  );
}

/** `blank` datasets have no values in the file, so what was guessed of them there cannot conflict. */
export function mergeCatalog(old: Catalog, added: Catalog, blank: Set<string>): Catalog {
  checkRepeats(old, added);
  return {
    ...added,
    ...old,
    components: mergeLists(old.components, added.components, (was, is) => {
      const children = [...new Set([...(was.children ?? []), ...(is.children ?? [])])];
      return { ...was, children: children.length ? children : undefined };
    }),
    processes: mergeLists(old.processes, added.processes, (was, is) => {
      if (was.component_id === is.component_id) return { ...was, rework: is.rework ?? was.rework };
      throw conflict(
        `The process "${is.id}" is of "${is.component_id}" here and of "${was.component_id}" in the database. Name another with --process.`,
      );
    }),
    datasets: mergeLists(old.datasets, added.datasets, (was, is) =>
      blank.has(is.id) ? was : mergeDataset(was, is),
    ),
    aliases: { ...added.aliases, ...old.aliases },
    absent_fields: absentFields([old, added]),
  };
}
