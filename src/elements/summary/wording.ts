import type { FieldIndex } from "../../model/field-index.js";
import type { Formatter } from "../../model/format.js";
import type { Shift, ShiftPoint, SummaryRow } from "../../model/summary.js";
import { MISSING_REASON_CLAUSES } from "../../ui/missing-reasons.js";
import { phrase, type Translate } from "../../ui/translate.js";
import { isLoading } from "./ranking.js";

/** What a row's text depends on beside the row. */
export interface Wording {
  t: Translate;
  formatter: Formatter;
  fields: FieldIndex;
}

/** Enough places for three digits of the row's sigma. */
export function placesOf({ stdev }: SummaryRow): number | undefined {
  return stdev ? Math.max(0, Math.min(20, 2 - Math.floor(Math.log10(stdev)))) : undefined;
}

export function processName({ t, fields }: Wording, row: SummaryRow): string {
  const { name, calculated } = fields.get(row.field).process!;
  return calculated ? t("Calculated") : name;
}

/** Why a row has no capability index. Empty where it has both, or has not loaded. */
export function reasonText({ t }: Wording, { reason, error }: SummaryRow): string {
  if (error || !reason) return error?.message ?? "";
  const clause = MISSING_REASON_CLAUSES[reason as keyof typeof MISSING_REASON_CLAUSES];
  return t("No figure: {reason}", { reason: t(clause) });
}

/** The day, or without times the number of the first value. */
export function pointText({ t, formatter }: Wording, { time, index }: ShiftPoint, inFull = false): string {
  if (time === null) return t("value {n}", { n: index + 1 });
  return inFull ? formatter.time(time) : formatter.day(time);
}

export const SHIFT_CAVEAT = phrase("A slow drift or a change of lot can look the same.");

export function shiftText(wording: Wording, row: SummaryRow, shift: Shift): string {
  const { t, formatter } = wording;
  const level = (value: number): string =>
    [formatter.number(value, placesOf(row)), row.unit ?? ""].join(" ").trim();
  const change = {
    before: level(shift.before),
    after: level(shift.after),
    start: pointText(wording, shift, true),
  };
  const fact = shift.end
    ? t("The mean went from {before} to {after} at {start}, and stayed there until {end}.", {
        ...change,
        end: pointText(wording, shift.end, true),
      })
    : t("The mean went from {before} to {after} at {start}.", change);
  return `${fact} ${t("Far outliers are left out.")} ${t(SHIFT_CAVEAT)}`;
}

/** `74 measures · 12 with failures · 3 not judged`, or while they load, how far that has come. */
export function tallyText({ t }: Wording, rows: SummaryRow[], shown: number): string {
  const count = (holds: (row: SummaryRow) => unknown): number => rows.filter(holds).length;
  const n = rows.length;
  const loading = count(isLoading);
  if (loading) return t("Loading… {done} of {n} measures", { done: n - loading, n });
  const [failing, unjudged, unread] = [
    count(({ failed }) => failed),
    count(({ judged }) => judged === 0),
    count(({ error }) => error),
  ];
  return [
    shown < n ? t("{shown} of {n} measures", { shown, n }) : t("{n} {n|measure|measures}", { n }),
    failing && t("{n} with failures", { n: failing }),
    unjudged && t("{n} not judged", { n: unjudged }),
    unread && t("{n} could not be read", { n: unread }),
  ]
    .filter(Boolean)
    .join(" · ");
}
