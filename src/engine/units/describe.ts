import {
  verdictOf,
  type Attempt,
  type MemberValue,
  type UnitRef,
  type ValueDetails,
  type ValueStyle,
} from "../../model/cell.js";
import { textAt } from "../../model/columns.js";
import type { Field } from "../../model/field.js";
import { describeEntry, numberOrNull } from "../entries.js";
import type { Plant } from "../plant.js";
import { decodeValue, limitReader, recordsOf, timeReader } from "../records.js";
import { valueUnits } from "../value-units.js";
import type { KeyReader } from "./key-reader.js";

// Turns numbers in columns into the objects that leave the engine.

export function unitRef(plant: Plant, componentId: string, unit: number): UnitRef {
  const table = plant.table("instances", componentId);
  const id = textAt(table.id, unit) ?? "";
  return { componentId, id, identifier: textAt(table.identifier, unit) ?? id };
}

export function memberValue(plant: Plant, reader: KeyReader, row: number, slot: number): MemberValue {
  reader.read(row, slot);
  const { field, value, record, attempts, failedEarlier, key } = reader;
  const isComputed = key.aggregation_operator === "COUNT" || key.aggregation_operator === "SUM";
  return {
    member: unitRef(plant, field.component.id, reader.members.items[slot]),
    value: decodeValue(value, reader.dictionary),
    verdict: verdictOf(reader.verdict),
    attempts,
    failedEarlier,
    ...(record >= 0 && !isComputed && reader.detailsOf(record)),
    ...(Number.isNaN(value) && { blank: reader.blankReason(slot) }),
  };
}

export function attemptsOf(plant: Plant, reader: KeyReader, row: number, slot: number): Attempt[] {
  const { field, records } = reader;
  const timeOf = timeReader(plant, records);
  const attempts: Attempt[] = [];
  reader.read(row, slot, (record, value) =>
    attempts.push({
      value: decodeValue(value, records.dictionary),
      verdict: verdictOf(records.verdicts?.[record]),
      time: numberOrNull(timeOf(record)),
      ...(field.process && {
        entry: describeEntry(plant, field.process.id, records.entry?.[record] ?? record),
      }),
      ...reader.detailsOf(record),
    }),
  );
  return attempts;
}

/** Values with more places than this are computed or carry binary noise, and are shown by significant digits. */
const MAX_DECIMALS = 6;

function decimalsOf(values: Float64Array): number | undefined {
  let [decimals, scale] = [0, 1];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    while (Math.abs(Math.round(value * scale) / scale - value) > Math.abs(value) * 1e-14) {
      if (++decimals > MAX_DECIMALS) return undefined;
      scale *= 10;
    }
  }
  return decimals;
}

/** A quotient has no last place. This many digits of a typical one are more than any gauge gives. */
const CALCULATED_DIGITS = 6;

/** Undefined for values so small that they need an exponent. */
function decimalsToShow(values: Float64Array): number | undefined {
  const sample = values.subarray(0, 1000).filter(Boolean).map(Math.abs).sort();
  const decimals = CALCULATED_DIGITS - 1 - Math.floor(Math.log10(sample[sample.length >> 1]));
  return decimals <= 2 * MAX_DECIMALS ? Math.max(decimals, 0) : undefined;
}

/** How to show a field's recorded values, with the limits and unit that all of them share. */
export interface ColumnStyle extends ValueStyle, Pick<ValueDetails, "lsl" | "usl" | "unit"> {
  limitsVary?: boolean;
  /** Values in different units cannot be added or compared. */
  unitsVary?: boolean;
}

export function fieldStyle(plant: Plant, field: Field): ColumnStyle {
  return plant.derive(["style", field.id], () => {
    const { values } = recordsOf(plant, field);
    const style: ColumnStyle = { kind: field.kind };
    if (field.kind === "number") style.decimals = decimalsOf(values);
    if (field.kind === "number" && field.dataset?.calculated) style.decimals ??= decimalsToShow(values);
    if (field.period) return { ...style, period: field.period };
    if (!field.dataset) return style;
    const table = plant.table("values", field.dataset.id);
    style.dateOnly = field.dataset.date_only ?? table.dateOnly;
    const { names, codes } = valueUnits(plant, field);
    if (codes) style.unitsVary = true;
    else style.unit = names[0] ?? field.dataset.unit;
    for (const side of ["lsl", "usl"] as const) {
      const limitOf = limitReader(plant, field, side);
      const first = values.length ? limitOf(0) : (field.dataset[side] ?? NaN);
      if (table[side]?.some((_, record) => !Object.is(limitOf(record), first))) style.limitsVary = true;
      else if (!Number.isNaN(first)) style[side] = first;
    }
    return style;
  });
}

/** As `fieldStyle`, for a key's aggregated values. */
export function keyStyle(
  plant: Plant,
  { field, key, kind }: Pick<KeyReader, "field" | "key" | "kind">,
): ColumnStyle {
  const operator = key.aggregation_operator;
  if (operator === "COUNT") return { kind, decimals: 0 };
  const style = { ...fieldStyle(plant, field), kind };
  if (operator === "SUM")
    return { kind, decimals: style.decimals, unit: style.unit, unitsVary: style.unitsVary };
  return operator === "AVERAGE" && style.decimals !== undefined
    ? { ...style, decimals: style.decimals + 2 }
    : style;
}
