// The values of a field at the places where they were recorded, as on a wafer or a panel.
import { badRequest } from "../../model/errors.js";
import { isQuantity, type Field } from "../../model/field.js";
import { resultKind } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { isReading } from "../../model/overload.js";
import { recordScope, type Scope } from "../../model/scope.js";
import { categorize, type Category } from "../charts/categories.js";
import { elementName } from "../execution/element-keys.js";
import { groupRecords } from "../execution/join.js";
import type { ElementKey } from "../execution/seam.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import type { Records } from "../records.js";
import { recordMask } from "../scope.js";
import { attributeKey } from "../statistics/grouping.js";
import { entryOrder, gather, keepWhere, keyRecords, requireKeys } from "../statistics/series.js";
import { checkOneUnit } from "../value-units.js";

const MAX_LINES = 1000;
const MAX_CELLS = 100_000;
/** As many as can be told apart by a colour and a sign. */
const MAX_CLASSES = 16;

export interface MapRequest {
  scope: Scope;
  field: MeasureKey;
  x: MeasureKey;
  y: MeasureKey;
  /** The field that names the wafer or panel. */
  sheet?: MeasureKey;
  /** The values are names even if they are numbers, as those of bins are. */
  asClasses?: boolean;
}

export interface MapCell {
  column: number;
  row: number;
  /** How many values lie here, with those that failed without a number. */
  count: number;
  failed: number;
  /** Of a quantity. Null if no value has a number. */
  mean: number | null;
  /** Of anything else: how many values each class has, by its place in `classes`. */
  tally: number[];
  /** Places in `sheets`. */
  sheets: number[];
}

export interface CellMap {
  /** The names of the values of x and y. */
  columns: string[];
  rows: string[];
  /** Every place that has a record, whether or not it has a value. */
  cells: MapCell[];
  /** Absent for a quantity. `rank` is 0 for the most common class, and the same under any filter. */
  classes?: (Category & { count: number; rank: number })[];
  sheets: (string | null)[];
  withoutPlace: number;
}

const commonDivisor = (a: number, b: number): number => (b ? commonDivisor(b, a % b) : a);

/** The columns or rows. Whole numbers keep their gaps, so that a filter does not change the map's shape. */
function linesOf(keys: readonly ElementKey[], codes: Int32Array, name: string): ElementKey[] {
  const used = Array.from(new Set(codes.slice().sort()), (code) => keys[code]).filter((key) => key !== null);
  if (used.length > MAX_LINES)
    throw badRequest(`${name} has ${used.length} values, and a map takes at most ${MAX_LINES}.`, name);
  if (used.length < 2 || !used.every(Number.isInteger)) return used;
  const numbers = used as number[];
  const step = numbers.reduce((divisor, value) => commonDivisor(value - numbers[0], divisor), 0);
  const length = (numbers.at(-1)! - numbers[0]) / step + 1;
  return length > MAX_LINES ? used : Array.from({ length }, (_, line) => numbers[0] + line * step);
}

function recordsIn(plant: Plant, scope: Scope, field: Field): Int32Array {
  const mask = recordMask(plant, recordScope(scope), field);
  return keepWhere(entryOrder(plant, field), (record) => !mask || mask[record]);
}

/** Ranks classes by their frequency in all records, or among themselves where those have too many to tell apart. */
function ranked(
  plant: Plant,
  records: Records,
  classes: (Category & { count: number })[],
): CellMap["classes"] {
  const values = records.values.filter((value) => !Number.isNaN(value));
  const all = categorize(plant, records, values, MAX_CLASSES).map((category) => ({ ...category, count: 0 }));
  for (const place of values) all[place].count++;
  const placeIn = (list: Category[], one: Category): number =>
    list.findIndex(({ value, rest }) => value === one.value && rest === one.rest);
  const order = [...(classes.every((one) => placeIn(all, one) >= 0) ? all : classes)];
  order.sort((a, b) => b.count - a.count);
  return classes.map((one) => ({ ...one, rank: placeIn(order, one) }));
}

export function cellMap(
  { plant }: QueryContext,
  { scope, field: key, x, y, sheet, asClasses }: MapRequest,
): CellMap {
  requireKeys(plant, scope, [key, x, y, sheet]);
  const attributes = [
    attributeKey(plant, x, "x"),
    attributeKey(plant, y, "y"),
    ...(sheet ? [sheet] : []),
  ].map((attribute) => plant.fields.fieldOf(attribute));
  const [xField, yField, sheetField] = attributes;
  const locate = (field: Field, records: Int32Array) =>
    groupRecords(plant, field, records, { attributes, filters: [], shifts: [] });
  const records = keyRecords(plant, key);
  const { field, values, verdicts } = records;
  const hasValue = (record: number): boolean => !Number.isNaN(values[record]) || verdicts?.[record] === 0;
  const shown = keepWhere(recordsIn(plant, scope, field), hasValue);
  const isMeasured = !asClasses && isQuantity(resultKind(field, key));
  if (isMeasured) checkOneUnit(plant, records, shown);
  const found = locate(field, shown);
  const places = locate(xField, recordsIn(plant, scope, xField));

  const [columns, rows] = ["x", "y"].map((name, axis) => {
    const { keys, codes } = places.elements[axis];
    return linesOf(keys, codes, name);
  });
  const [columnOf, rowOf] = [columns, rows].map(
    (lines) => new Map(lines.map((line, place) => [line, place])),
  );
  const cells = new Map<number, MapCell & { numbers: number }>();
  const cellAt = ({ elements }: typeof found, group: number) => {
    const [column, row] = [columnOf, rowOf].map((placeOf, axis) =>
      placeOf.get(elements[axis].keys[elements[axis].codes[group]]),
    );
    if (column === undefined || row === undefined) return undefined;
    const id = column * MAX_LINES + row;
    if (!cells.has(id))
      cells.set(id, { column, row, count: 0, failed: 0, mean: null, numbers: 0, tally: [], sheets: [] });
    if (cells.size > MAX_CELLS)
      throw badRequest(`x and y give more than ${MAX_CELLS} cells. Filter the rows.`, "x");
    return cells.get(id);
  };
  for (let group = 0; group < places.count; group++) cellAt(places, group);

  const sheets = new Map<ElementKey, number>();
  const cellOfGroup = Array.from({ length: found.count }, (_, group) => {
    const cell = cellAt(found, group);
    if (!cell || !sheetField) return cell;
    const name = found.elements[2].keys[found.elements[2].codes[group]];
    if (!sheets.has(name)) sheets.set(name, sheets.size);
    cell.sheets.push(sheets.get(name)!);
    return cell;
  });
  const placed = keepWhere(
    found.ids.map((_, pair) => pair),
    (pair) => cellOfGroup[found.ids[pair]],
  );
  const placedValues = gather(
    values,
    placed.map((pair) => found.rows[pair]),
  );
  const classes = isMeasured
    ? undefined
    : categorize(plant, records, placedValues, MAX_CLASSES).map((category) => ({ ...category, count: 0 }));
  placed.forEach((pair, index) => {
    const cell = cellOfGroup[found.ids[pair]]!;
    const value = placedValues[index];
    cell.count++;
    if (verdicts?.[found.rows[pair]] === 0) cell.failed++;
    if (classes) {
      classes[value].count++;
      cell.tally[value] = (cell.tally[value] ?? 0) + 1;
    } else if (isReading(value)) {
      cell.numbers++;
      cell.mean = (cell.mean ?? 0) + (value - (cell.mean ?? 0)) / cell.numbers;
    }
  });
  return {
    columns: columns.map((line) => elementName(plant, xField, line)!),
    rows: rows.map((line) => elementName(plant, yField, line)!),
    cells: [...cells.values()].sort((a, b) => a.column - b.column || a.row - b.row),
    classes: classes && ranked(plant, records, classes),
    sheets: [...sheets.keys()].map((name) => elementName(plant, sheetField, name)),
    withoutPlace: found.ids.length - placed.length,
  };
}
