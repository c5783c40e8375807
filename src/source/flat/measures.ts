import { suggestion } from "../../model/nearest.js";
import { isProperty } from "./catalog.js";
import { pickCells, quote, type RawColumn, type RawTable } from "./cells.js";
import type { ColumnReader } from "./column-reader.js";
import { rowsToKeep, type Measure } from "./datasets.js";
import type { Entries, RoleNumbers } from "./entries.js";
import { eachAlone, groupByName, membersOf } from "./grouping.js";
import { checkLimit } from "./limits.js";
import type { CheckedColumn } from "./options.js";
import { matchName, type RoleColumns } from "./roles.js";

/** These hold names, whatever they look like. */
const NAME_ROLES = ["parent", "component", "process", "entry"] as const;
const VALUE_ROLES = ["dataset", "value", "lsl", "usl", "unit"];

/** The `columns` attribute by the names that the table has. A name it lacks is reported, as its limits would be lost. */
export function matchColumns(
  given: Map<string, CheckedColumn>,
  names: string[],
  notify: (message: string) => void,
): Map<string, CheckedColumn> {
  const matched = new Map<string, CheckedColumn>();
  for (const [spelling, column] of given) {
    const name = matchName(spelling, names);
    if (name !== undefined) matched.set(name, column);
    else if (names.length)
      notify(`columns: there is no column ${quote(spelling)}.${suggestion(spelling, names)}`);
  }
  return matched;
}

/** A measure for each column that is not a property, and with one value per row, for each dataset named. */
export function readMeasures(
  table: RawTable,
  roles: RoleColumns,
  numbers: RoleNumbers,
  entries: Entries,
  reader: ColumnReader,
  declarations: Map<string, CheckedColumn>,
): Measure[] {
  const allRows = eachAlone(table.length).of;
  const taken = Object.entries(roles).flatMap(([role, column]) =>
    isProperty(role) || VALUE_ROLES.includes(role) ? column : [],
  );
  const measure = (column: RawColumn, rows: Int32Array | undefined, declared: CheckedColumn): Measure => ({
    id: column.heading,
    declared,
    typed: reader.read(rows ? { ...column, ...pickCells(column, rows) } : column, declared),
    rows: rows ?? allRows,
    isPerValue: !rows && !!roles.dataset && entries.groups.count < table.length,
  });
  const measures = table.columns
    .filter((column) => !taken.includes(column))
    .map((column) => {
      const isName = NAME_ROLES.some((role) => roles[role] === column);
      return measure(column, rowsToKeep(column, entries), {
        ...(isName && { type: "PARAMETRIC_QUALITATIVE" }),
        ...declarations.get(column.heading),
      });
    });
  const { value, dataset, unit } = roles;
  if (!value) return measures;

  const groups = groupByName(dataset, table.length, value.heading);
  checkLimit("datasets", groups.count);
  const { name, ...shared } = declarations.get(value.heading) ?? {};
  const beside = { result: numbers.result, lsl: numbers.lsl, usl: numbers.usl, unit };
  const named = membersOf(groups).map((rows, index) => {
    const heading = groups.names[index];
    return { ...measure({ ...value, heading }, rows, { ...shared, ...declarations.get(heading) }), beside };
  });
  const ids = new Set(groups.names);
  return [
    ...named,
    ...measures.map((other) => (ids.has(other.id) ? { ...other, id: `${other.id} (column)` } : other)),
  ];
}
