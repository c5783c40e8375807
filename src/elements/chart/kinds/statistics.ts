// What the histogram, box and control charts share.
import type { ColumnStyle } from "../../../engine/units/describe.js";
import { MeasuresError, toMeasuresError } from "../../../model/errors.js";
import { resultKind } from "../../../model/keys.js";
import type { MeasureKey } from "../../../model/measure-key.js";
import type { SeriesOptions, SigmaMethod, StatisticsReason } from "../../../model/statistics.js";
import type { MeasuresStore } from "../../../state/store.js";
import { elementLabel } from "../../../ui/execution-labels.js";
import { phrase, type Translate } from "../../../ui/translate.js";
import type { Remedies } from "../../../ui/warnings.js";
import { MISSING_REASON_CLAUSES } from "../../../ui/missing-reasons.js";
import type { Population } from "../../../ui/population.js";
import { keyLabel } from "../../../ui/labels.js";
import {
  attemptsOfKey,
  keyAttribute,
  mainKey,
  numberAttribute,
  withAttempts,
  type Asking,
  type Showing,
} from "./kind.js";

export const REASONS: Record<StatisticsReason, string> = {
  ...MISSING_REASON_CLAUSES,
  EMPTY_BASELINE: phrase("the baseline has no values under these filters"),
  NOT_POSITIVE: phrase("this distribution needs values above 0, and some are not"),
  LIMIT_NOT_POSITIVE: phrase("a limit of 0 or less cannot be transformed"),
};

export const SIGMA_NAMES: Record<SigmaMethod, string> = {
  MOVING_RANGE: "MR/d₂",
  RANGE: "R/d₂",
  STDEV: "s/c₄",
  BINOMIAL: phrase("binomial"),
  POISSON: phrase("Poisson"),
  FIXED: phrase("fixed"),
};

export type Styled<Value> = Value & { style: ColumnStyle };

export function fieldKey(asking: Asking): MeasureKey | undefined {
  const { chart, fields } = asking;
  return withAttempts(chart, keyAttribute(fields, chart.field, "field")) ?? mainKey(asking);
}

export function fieldPopulation(_: unknown, { field }: { field: MeasureKey }): Population {
  return { attempts: attemptsOfKey(field, "all") };
}

export function withoutValueNote(count: number, t: Translate): string | undefined {
  return count ? t("{n} failed without a value.", { n: count }) : undefined;
}

/** The remedies that a histogram and a control chart share. */
export function remediesFor(field: MeasureKey, showing: Showing): Remedies {
  const { t, fields, filter, takeDetour } = showing;
  const showFailed = (): void => {
    const label = t("{name}: failed without a value", { name: keyLabel(fields, field, t) });
    const drill = { field: fields.fieldOf(field).reference, filters: [], withoutValue: true };
    filter!({ label, drill }, { id: "without value" });
  };
  return {
    RETESTS_INCLUDED: {
      label: t("Use first attempts"),
      apply: () => takeDetour({ attempts: "first" }),
    },
    FAILED_WITHOUT_VALUE: filter && { label: t("Show these units"), apply: showFailed },
  };
}

/** The name of a box or subgroup, for people. */
export function groupName({ t, formatter, fields }: Showing, by: MeasureKey, label: string | null): string {
  const field = fields.fieldOf(by);
  return elementLabel(label, { kind: resultKind(field, by), period: field.period }, t, formatter);
}

export function seriesOptions({
  chart,
  fields,
}: Asking): Omit<SeriesOptions, "field"> & { subgroupBy?: MeasureKey } {
  const limit = (side: "lsl" | "usl"): number | null | undefined =>
    chart[side] === "none" ? null : numberAttribute(chart[side], side);
  return {
    subgroupSize: numberAttribute(chart.subgroupSize, "subgroup-size"),
    subgroupBy: keyAttribute(fields, chart.subgroupBy, "subgroup-by"),
    lsl: limit("lsl"),
    usl: limit("usl"),
  };
}

/** The engine names its options as a script does, and the page author wrote attributes. */
function nameAttributes(cause: unknown): never {
  const { code, message, part } = toMeasuresError(cause);
  const hyphenate = (text: string): string =>
    text.replace(/\b(subgroup|sample)(Size|By)\b/g, (_, head, tail) => `${head}-${tail.toLowerCase()}`);
  throw new MeasuresError(code, hyphenate(message), part && hyphenate(part));
}

/** Adds how the field's values are written. */
export async function withStyle<Value>(
  answer: Promise<Value>,
  field: MeasureKey,
  store: MeasuresStore,
  signal: AbortSignal,
): Promise<Styled<Value>> {
  const [value, style] = await Promise.all([
    answer.catch(nameAttributes),
    store.query("chart.style", field, { signal }),
  ]);
  return { ...value, style };
}
