// Between an element's key, which the seam speaks, and its name, which people and filters use.
import type { Period } from "../../model/calendar.js";
import { valueText } from "../../model/cell.js";
import type { Field } from "../../model/field.js";
import { DAY, parseIsoTime } from "../../model/time-zone.js";
import { textComparer } from "../text-order.js";
import { pickCodes } from "./groups.js";
import type { ElementColumn, ElementKey, Schema } from "./seam.js";

export function elementName({ calendar }: Schema, field: Field, key: ElementKey): string | null {
  if (key === null) return null;
  return field.period ? calendar.nameOf(field.period, key as number) : valueText(key, field.kind);
}

/** The first and last number that a period of this name could have. */
function likelyPeriods({ calendar, settings }: Schema, period: Period, name: string): number[] {
  if (period === "shift") return [0, settings.shifts.length - 1];
  if (period === "day_in_week" || period === "hour_in_day") return [0, period === "day_in_week" ? 6 : 23];
  const day = parseIsoTime(name.slice(0, 10), calendar.zone);
  const year = parseIsoTime(`${name.slice(0, 4)}-01-01`, calendar.zone);
  const isWithinDay = period === "date" || period === "hour" || period === "minute";
  const span = isWithinDay ? [day, day + 1.1 * DAY] : [year, year + 366 * DAY];
  return span.map((instant) => calendar.periodOf(period, instant));
}

function periodNumber(schema: Schema, period: Period, name: string): number {
  // GoodData writes a quarter without its Q, and a page may leave out the zero of an hour.
  const wanted =
    period === "quarter"
      ? name.replace(/-(\d)$/, "-Q$1")
      : period === "hour_in_day"
        ? name.padStart(2, "0")
        : name;
  const [first, last] = likelyPeriods(schema, period, wanted);
  for (let index = first; index <= last; index++)
    if (schema.calendar.nameOf(period, index) === wanted) return index;
  return NaN;
}

/** NaN for a name that no element of the field can have. */
export function elementKey(schema: Schema, field: Field, name: string | null): ElementKey {
  if (name === null) return null;
  if (field.period) return periodNumber(schema, field.period, name);
  switch (field.kind) {
    case "text":
      return name;
    case "time":
      return parseIsoTime(name, schema.calendar.zone);
    case "flag":
    case "verdict":
      return /^(true|pass|1)$/i.test(name) ? 1 : /^(false|fail|0)$/i.test(name) ? 0 : NaN;
    default:
      return name.trim() ? Number(name) : NaN;
  }
}

/** Puts several answers' elements of one field into one list, in the field's order with null last. */
export function alignElements(
  schema: Schema,
  field: Field,
  columns: ElementColumn[],
): { keys: readonly ElementKey[]; codes: Int32Array[] } {
  if (columns.every(({ keys, ordered }) => ordered && keys === columns[0].keys)) {
    return { keys: columns[0].keys, codes: columns.map(({ codes }) => codes) };
  }
  const used = new Set<ElementKey>();
  for (const { keys, codes } of columns) for (const code of codes) used.add(keys[code]);
  used.delete(null);
  const compareText = textComparer(schema, field);
  const sorted = [...used].sort((a, b) =>
    typeof a === "string" ? compareText(a, b as string) : a! - (b as number),
  );
  const keys = [...sorted, null];
  const places = new Map(keys.map((key, place) => [key, place]));
  const recode = (column: ElementColumn): Int32Array =>
    pickCodes(
      Int32Array.from(column.keys, (key) => places.get(key) ?? -1),
      column.codes,
    );
  return { keys, codes: columns.map(recode) };
}
