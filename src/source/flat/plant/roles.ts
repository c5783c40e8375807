import { looseName } from "../../../model/catalog.js";
import { dictionarySize } from "../../../model/columns.js";
import { badRequest } from "../../../model/errors.js";
import { suggestion } from "../../../model/nearest.js";
import {
  CellsBuilder,
  isNullWord,
  isNumberCells,
  joinCells,
  quote,
  textOf,
  writtenCells,
} from "../columns/cells.js";
import type { RawColumn, RawTable } from "../columns/table-builder.js";
import { STEP_PATH } from "../json/step-tree.js";
import type { FieldRoles, Role } from "../options.js";
import { refine } from "./grouping.js";

export type RoleColumns = Partial<Record<Role, RawColumn>>;

/** Where levels of JSON share a key, these roles mean the unit's level, and the others that of the rows. */
const UNIT_ROLES: Role[] = ["status", "part_number", "work_order", "parent", "component", "entry_result"];

/** The name itself, else the only one that differs from it by letter case or spacing. */
export function matchName(name: string, names: readonly string[]): string | undefined {
  if (names.includes(name)) return name;
  const loose = names.filter((other) => looseName(other) === looseName(name));
  return loose.length === 1 ? loose[0] : undefined;
}

const endsInDigit = (text: string): boolean => text[text.length - 1] >= "1" && text[text.length - 1] <= "9";

/** Rows whose serial number is `N/A` are not all one unit. */
function blankPlaceholders(column: RawColumn): void {
  const { codes, values } = writtenCells(column.cells);
  const isPlaceholder = (value: unknown): boolean =>
    typeof value === "string" && !endsInDigit(value) && isNullWord(value) && !/^na$/i.test(value);
  if (!values.some(isPlaceholder)) return;
  const builder = new CellsBuilder();
  codes.forEach((code, row) => code < 0 || isPlaceholder(values[code]) || builder.set(row, values[code]));
  column.cells = builder.finish(codes.length);
}

/** Ids that start again under each outer one count steps. Others, such as those of a panel's boards, are units. */
function countsSteps(inner: RawColumn, outer: RawColumn): boolean {
  const own = textOf(inner.cells);
  const count = dictionarySize(own.dictionary);
  const pairs = refine(
    { of: own.codes.map((code) => code + 1), count: count + 1 },
    textOf(outer.cells).codes,
  );
  const areSmall = isNumberCells(inner.cells) && inner.cells.numbers.every((number) => !(number > 1000));
  return pairs.count > count + Number(own.codes.includes(-1)) || (areSmall && !isNumberCells(outer.cells));
}

function findColumn(name: string, role: Role, columns: RawColumn[]): RawColumn {
  const headings = columns.map(({ heading }) => heading);
  const heading = matchName(name, headings);
  const column =
    heading === undefined
      ? columns.find((other) => other.level && `${other.level.name}.${other.heading}` === name)
      : columns[headings.indexOf(heading)];
  if (column) return column;
  throw badRequest(
    `fields: there is no column ${quote(name)} for "${role}".${suggestion(name, headings)}`,
    "fields",
  );
}

/** A bare key that several levels of the JSON have stands for the level that fits its role. */
function chooseLevels(found: RoleColumns): void {
  const clashes = Object.entries(found).filter(([, { namesakes, key }]) => namesakes && key === undefined);
  const { identifier } = found;
  const levels = identifier?.key === undefined ? identifier?.namesakes : undefined;
  const areSteps = levels !== undefined && countsSteps(levels[levels.length - 1], levels[0]);
  for (const [name, { namesakes }] of clashes) {
    const role = name as Role;
    const outer = namesakes![0];
    const isOuter =
      role === "identifier"
        ? areSteps
        : (UNIT_ROLES.includes(role) && (outer.level!.rank < 0 || areSteps)) ||
          (role === "result" && areSteps && !found.value);
    found[role] = isOuter ? outer : namesakes![namesakes!.length - 1];
    if (role === "result" && found.value && (outer.level!.rank < 0 || areSteps)) found.entry_result ??= outer;
  }
}

/** Steps of one name under different steps are different measures, and not retests of one. */
function nameByPath(dataset: RawColumn, path: RawColumn): void {
  const names = writtenCells(dataset.cells);
  const paths = writtenCells(path.cells);
  const pathAt = (row: number): unknown => paths.values[paths.codes[row]];
  const firstPaths = new Map<unknown, unknown>();
  const shared = new Set<unknown>();
  names.codes.forEach((code, row) => {
    const name = names.values[code];
    if (!firstPaths.has(name)) firstPaths.set(name, pathAt(row));
    else if (firstPaths.get(name) !== pathAt(row)) shared.add(name);
  });
  const builder = new CellsBuilder();
  names.codes.forEach((code, row) => {
    const name = names.values[code];
    if (code >= 0) builder.set(row, shared.has(name) && pathAt(row) ? `${pathAt(row)} / ${name}` : name);
  });
  dataset.cells = builder.finish(names.codes.length);
}

/** Several columns as one. They also stay datasets of their own. */
export function joinColumns(columns: RawColumn[], role: Role): RawColumn {
  if (columns.length === 1) return columns[0];
  const separator = role === "timestamp" || role === "dataset" ? " " : "/";
  return {
    heading: columns.map(({ heading }) => heading).join(" + "),
    cells: joinCells(
      columns.map(({ cells }) => cells),
      separator,
    ),
  };
}

/** `fields` says what was chosen, by the columns' own headings. */
export function findRoles(
  { columns }: RawTable,
  wanted: Map<Role, string[]>,
): { roles: RoleColumns; fields: FieldRoles } {
  const roles: RoleColumns = {};
  const fields: FieldRoles = {};
  // JSON with no rows has no headings to check.
  if (columns.length === 0) return { roles, fields };
  for (const [role, names] of wanted) {
    const found = names.map((name) => findColumn(name, role, columns));
    roles[role] = joinColumns(found, role);
    if (found.length > 1) fields[role] = found.map(({ heading }) => heading);
  }
  chooseLevels(roles);
  // A title block's verdict is the unit's. It says nothing of any one value.
  const { result } = roles;
  if (
    roles.value &&
    result &&
    (result.origin === "title" || result.level?.name === "root") &&
    !roles.entry_result
  ) {
    roles.entry_result = result;
    delete roles.result;
  }
  const path = columns.find(({ heading, level }) => heading === STEP_PATH && level);
  if (path && roles.dataset?.level) nameByPath(roles.dataset, path);
  if (roles.identifier) blankPlaceholders(roles.identifier);
  for (const [role, { heading }] of Object.entries(roles)) fields[role as Role] ??= heading;
  return { roles, fields };
}
