import { suggestion } from "../../../model/nearest.js";
import { isNumberCells, pickCells, quote, textOf, type AnyCells, type Raw } from "../columns/cells.js";
import type { RawColumn, RawTable } from "../columns/table-builder.js";
import { checkLimit } from "../limits.js";
import { BESIDE_VALUE, type CheckedColumn } from "../options.js";
import type { ColumnReader } from "../types/column-reader.js";
import { isProperty } from "./catalog.js";
import { rowsToKeep, type MeasureValues } from "./datasets.js";
import type { FlatEntries, RoleNumbers } from "./entries.js";
import { eachAlone, groupByName, membersOf } from "./grouping.js";
import { matchName, type RoleColumns } from "./roles.js";
import { limitsOf } from "./specifications.js";

/** These hold names, whatever they look like. */
const NAME_ROLES = ["parent", "component", "process", "entry"] as const;
const VALUE_ROLES: string[] = [...BESIDE_VALUE, "value", "entry_result"];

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

export interface MeasureSources {
  table: RawTable;
  roles: RoleColumns;
  numbers: RoleNumbers;
  entries: FlatEntries;
  reader: ColumnReader;
  declarations: Map<string, CheckedColumn>;
  notify(message: string): void;
}

/** Whether a title block or the JSON around the rows gave every row the same value. */
function isConstant({ origin, level, cells }: RawColumn): boolean {
  if (origin !== "title" && !(origin === "outer" && level!.rank > 0)) return false;
  const column = isNumberCells(cells) ? cells.numbers : textOf(cells).codes;
  return column.every((cell) => cell === column[0]);
}

/** A measure with limits is one of numbers, even where most of its cells say such as `open` or `Infinity`. */
function asReadings(cells: AnyCells, declared: CheckedColumn): CheckedColumn {
  if (isNumberCells(cells) || (declared.type ?? declared.order ?? declared.pass ?? declared.fail))
    return declared;
  const isReading = (value: Raw): boolean =>
    typeof value === "number" || /^[+-]?(0|[1-9]\d*)(\.\d+)?$/.test(String(value));
  const areReadings =
    cells.values.some(isReading) &&
    cells.values.every((value) => isReading(value) || !/\d/.test(String(value)));
  return areReadings ? { ...declared, type: "PARAMETRIC_QUANTITATIVE" } : declared;
}

/** A measure for each column that is not a property. */
function columnMeasures({
  table,
  roles,
  entries,
  reader,
  declarations,
  notify,
}: MeasureSources): MeasureValues[] {
  const allRows = eachAlone(table.length).of;
  const taken = Object.entries(roles).flatMap(([role, column]) =>
    isProperty(role) || VALUE_ROLES.includes(role) ? column : [],
  );
  const measure = (column: RawColumn): MeasureValues => {
    const { heading, specified, verdicts } = column;
    const isName = column.origin === "file" || NAME_ROLES.some((role) => roles[role] === column);
    const declared: CheckedColumn = {
      ...(isName && { type: "PARAMETRIC_QUALITATIVE" }),
      ...declarations.get(heading),
    };
    const rows = verdicts ? undefined : rowsToKeep(column, entries);
    const cells = rows ? pickCells(column.cells, rows) : column.cells;
    const hasLimits =
      !column.stated && specified?.some(({ specification: { lsl, usl } }) => (lsl ?? usl) !== undefined);
    const typed = reader.read({ ...column, cells }, hasLimits ? asReadings(cells, declared) : declared);
    const isAmount = typed.type === "PARAMETRIC_QUANTITATIVE" || typed.type === "CYCLE_TIME";
    const limits = specified && isAmount ? limitsOf(column, table.length, typed.mark, notify) : undefined;
    if (hasLimits && !isAmount)
      notify(
        `Column ${quote(heading)} is not read as numbers, so its limits judge nothing. Give it a "type" in columns.`,
      );
    return {
      id: heading,
      declared,
      typed,
      rows: rows ?? allRows,
      isPerValue: !rows && !!roles.dataset && entries.groups.count < table.length,
      isConstant: isConstant(column),
      // The page's limits take the place of a row of limits.
      beside: {
        verdicts,
        lsl: declared.lsl === undefined ? limits?.lsl : undefined,
        usl: declared.usl === undefined ? limits?.usl : undefined,
        units: limits?.units,
      },
    };
  };
  return table.columns.filter((column) => !taken.includes(column)).map(measure);
}

/** With one value per row, a measure for each dataset that is named. */
function namedMeasures(
  { table, roles, numbers, reader, declarations }: MeasureSources,
  value: RawColumn,
): MeasureValues[] {
  const groups = groupByName(roles.dataset?.cells, table.length, value.heading);
  checkLimit("datasets", groups.count);
  const { name, ...shared } = declarations.get(value.heading) ?? {};
  const beside = { verdicts: numbers.result, lsl: numbers.lsl, usl: numbers.usl, unit: roles.unit };
  return membersOf(groups).map((rows, index) => {
    const heading = groups.names[index];
    const declared = { ...shared, ...declarations.get(heading) };
    const cells = pickCells(value.cells, rows);
    const hasLimits = [numbers.lsl, numbers.usl].some((limits) => limits && !Number.isNaN(limits[rows[0]]));
    const typed = reader.read(
      { ...value, heading, cells },
      hasLimits ? asReadings(cells, declared) : declared,
    );
    return { id: heading, declared, typed, rows, beside, isNamedByRows: true };
  });
}

export function readMeasures(sources: MeasureSources): MeasureValues[] {
  const measures = columnMeasures(sources);
  const named = sources.roles.value ? namedMeasures(sources, sources.roles.value) : [];
  const ids = new Set(named.map(({ id }) => id));
  return [
    ...named,
    ...measures.map((other) => (ids.has(other.id) ? { ...other, id: `${other.id} (column)` } : other)),
  ];
}
