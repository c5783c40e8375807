// Between an element's key, which the seam speaks, and its name, which people and filters use.
import { periodNumber } from "../../model/calendar.js";
import { valueText } from "../../model/cell.js";
import type { Field } from "../../model/field.js";
import { denoise } from "../../model/rounding.js";
import { parseIsoTime } from "../../model/time-zone.js";
import { textComparer } from "../../model/text-comparer.js";
import { pickCodes } from "./groups.js";
import type { ElementColumn, ElementKey, Schema } from "./seam.js";

export function elementName({ calendar }: Schema, field: Field, key: ElementKey): string | null {
  if (key === null) return null;
  return field.period ? calendar.nameOf(field.period, key as number) : valueText(key, field.kind);
}

/** NaN for a name that no element of the field can have. */
export function elementKey(schema: Schema, field: Field, name: string | null): ElementKey {
  // Empty text is read as a blank, so it names one.
  if (name === null || name === "") return null;
  if (field.period) return periodNumber(schema.calendar, field.period, name);
  switch (field.kind) {
    case "text":
      return name;
    case "time":
      return parseIsoTime(name, schema.calendar.zone);
    case "flag":
    case "verdict":
      return /^(true|pass|1)$/i.test(name) ? 1 : /^(false|fail|0)$/i.test(name) ? 0 : NaN;
    default:
      return name.trim() ? denoise(Number(name)) : NaN;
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
