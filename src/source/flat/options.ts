import { badRequest } from "../../model/errors.js";
import { MeasureType } from "../../model/measure-key.js";
import { oneOf } from "../../model/nearest.js";
import { isRecord } from "../../model/plain.js";

export const ROLES = [
  "identifier",
  "parent",
  "component",
  "process",
  "timestamp",
  "station",
  "operator",
  "result",
  "cycle_time",
  "status",
  "part_number",
  "work_order",
  "entry",
  "dataset",
  "value",
  "lsl",
  "usl",
  "unit",
  "nominal",
  "upper_tolerance",
  "lower_tolerance",
  "entry_result",
] as const;
export type Role = (typeof ROLES)[number];

/** The heading of the column that plays each role. Several columns are joined into one value. */
export type FieldRoles = Partial<Record<Role, string | string[]>>;

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];
export type DecimalMark = "." | ",";

const SHORT_TYPES = {
  number: "PARAMETRIC_QUANTITATIVE",
  text: "PARAMETRIC_QUALITATIVE",
  time: "DATETIME",
  date: "DATETIME",
  duration: "CYCLE_TIME",
  result: "PASSFAIL",
  boolean: "CHECKBOX",
} as const;

/** What a page says of one column, or in a table with one value per row, of one dataset. */
export interface ColumnOptions {
  name?: string;
  type?: MeasureType | keyof typeof SHORT_TYPES;
  unit?: string;
  lsl?: number;
  usl?: number;
  /** The order of its values. It makes the column text. */
  order?: string[];
  /** The values that mean a pass, or a fail. With only one of the lists, any other value is the opposite. */
  pass?: string[];
  fail?: string[];
  decimal_mark?: DecimalMark;
  date_order?: DateOrder;
}

export interface CheckedColumn extends ColumnOptions {
  type?: MeasureType;
}

/** Each is the provider's attribute of the same name. */
export interface FlatOptions {
  fields?: FieldRoles | "auto";
  columns?: Record<string, ColumnOptions>;
  decimalMark?: string;
  dateOrder?: string;
  encoding?: string;
  delimiter?: string;
  /** The line that holds the headings, from 1; 0 if there is none. */
  headerRow?: number | string;
  rowsPath?: string;
  sheet?: string;
  unitsIn?: string;
  layout?: string;
}

/** Throws for an option that is wrong whatever the files are, so that no file is blamed for it. */
export function checkOptions({ fields, columns, unitsIn, layout }: FlatOptions): void {
  if (fields !== "auto") namedRoles(fields);
  checkColumns(columns);
  if (unitsIn) oneOf(unitsIn, ["rows", "columns"], "units-in");
  if (layout) oneOf(layout, ["auto", "plain"], "layout");
}

export function checkDecimalMark(mark: unknown, part: string): DecimalMark {
  return /^(,|comma)$/.test(oneOf(mark, [".", ",", "point", "comma"], part)) ? "," : ".";
}

function checkColumn(heading: string, given: unknown): CheckedColumn {
  const wrong = (message: string): Error => badRequest(`columns: "${heading}" ${message}`, "columns");
  if (!isRecord(given)) throw wrong('needs an object, such as {"unit": "mm", "usl": 5}.');
  const text = (value: unknown): string => String(value);
  const list = (value: unknown): string[] => [value].flat().map(text);
  const limit = (value: unknown): number => {
    if (/^\s*[+-]?\.?\d/.test(text(value)) && Number.isFinite(Number(value))) return Number(value);
    throw wrong(`has the limit ${JSON.stringify(value)}, which is not a number.`);
  };
  const checks: Record<string, (value: unknown) => unknown> = {
    name: text,
    unit: text,
    lsl: limit,
    usl: limit,
    order: list,
    pass: list,
    fail: list,
    decimal_mark: (value) => checkDecimalMark(value, "decimal_mark in columns"),
    date_order: (value) => oneOf(value, DATE_ORDERS, "date_order in columns"),
    type(value) {
      const type = oneOf(
        value,
        [...Object.keys(SHORT_TYPES), ...Object.values(MeasureType)],
        "type in columns",
      );
      return SHORT_TYPES[type as keyof typeof SHORT_TYPES] ?? type;
    },
  };
  const column: CheckedColumn = Object.fromEntries(
    Object.entries(given)
      .filter(([, value]) => value != null)
      .map(([spelling, value]) => {
        const name = oneOf(spelling, Object.keys(checks), "option in columns");
        return [name, checks[name](value)];
      }),
  );
  if (column.lsl! > column.usl!) throw wrong("has its lsl above its usl.");
  return column;
}

export function checkColumns(columns: FlatOptions["columns"] = {}): Map<string, CheckedColumn> {
  return new Map(Object.entries(columns).map(([heading, given]) => [heading, checkColumn(heading, given)]));
}

function namedRoles(fields: FieldRoles = {}): Map<Role, string[]> {
  const roles = new Map<Role, string[]>();
  for (const [name, given] of Object.entries(fields)) {
    const headings = [given ?? []].flat().map(String).filter(Boolean);
    const role = oneOf(name, ROLES, "role in fields");
    if (headings.length) roles.set(role, headings);
  }
  return roles;
}

/** These describe the value on their row, in a table with one value per row. */
export const BESIDE_VALUE = [
  "dataset",
  "lsl",
  "usl",
  "unit",
  "nominal",
  "upper_tolerance",
  "lower_tolerance",
] as const;

/** As `namedRoles`, and throws for a role that makes no sense without another. */
export function checkRoles(fields: FieldRoles | "auto" = {}): Map<Role, string[]> {
  const roles = namedRoles(fields === "auto" ? {} : fields);
  const needs = (role: Role, other: Role): void => {
    if (roles.has(role) && !roles.has(other))
      throw badRequest(`fields: the role "${role}" also needs a column for "${other}".`, "fields");
  };
  for (const role of [...BESIDE_VALUE, "entry_result"] as const) needs(role, "value");
  needs("upper_tolerance", "nominal");
  needs("lower_tolerance", "nominal");
  needs("parent", "identifier");
  return roles;
}
