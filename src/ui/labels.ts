import { AGGREGATION_NAMES } from "../model/aggregation-names.js";
import type { BlankReason } from "../model/cell.js";
import type { FieldIndex } from "../model/field-index.js";
import type { Field } from "../model/field.js";
import type { DurationUnit, MeasureKey } from "../model/measure-key.js";
import { phrase, type Translate } from "./translate.js";

export { AGGREGATION_NAMES };

export const DURATION_UNIT_NAMES: Record<DurationUnit, string> = {
  auto: phrase("Automatic"),
  seconds: phrase("Seconds"),
  minutes: phrase("Minutes"),
  hours: phrase("Hours"),
  days: phrase("Days"),
};

export const BLANK_REASONS: Record<BlankReason, string> = {
  NO_PART: phrase("No such part linked"),
  NOT_RUN: phrase("Process not run"),
  NO_VALUE: phrase("Run without this value"),
  OUTSIDE_WINDOW: phrase("Outside the time window"),
  LOADING: phrase("Loading…"),
  LOAD_FAILED: phrase("Failed to load"),
};

/** A field's own name: `Max RPM`, `Station`, `Week`. */
export function fieldName(field: Field, t: Translate): string {
  return field.dataset && !field.period ? field.name : t(field.name);
}

/** A name that stands alone: `Max RPM`, `Spin test · Station`. */
export function fieldLabel(field: Field, t: Translate): string {
  if (field.dataset && !field.period) return field.name;
  return `${(field.dataset ?? field.process ?? field.component).name} · ${t(field.name)}`;
}

/** `Max RPM (Max)`, `Spin test · Time until Final assembly · Time`, or the key's own label. */
export function keyLabel(fields: FieldIndex, key: MeasureKey, t: Translate): string {
  if (key.formatting?.label) return key.formatting.label;
  const bound = (end: unknown): string =>
    typeof end === "string" ? end : keyLabel(fields, end as MeasureKey, t);
  const { since, until } = key.time_operator ?? {};
  let name = fieldLabel(fields.fieldOf(key), t);
  if (since) name = t("{name} since {time}", { name, time: bound(since) });
  if (until) name = t("{name} until {time}", { name, time: bound(until) });
  const operator = key.aggregation_operator ?? "LATEST";
  return operator === "LATEST" ? name : `${name} (${t(AGGREGATION_NAMES[operator])})`;
}
