import type { LinearPeriod } from "../model/calendar.js";
import type { Comparison, Filter, RelativeRange, ValueCondition } from "../model/execution/definition.js";
import {
  ALL_TIME,
  filteredField,
  GRANULARITY_PREFIX,
  isFieldFilter,
  readFilter,
} from "../model/execution/filters.js";
import type { MeasureDescriptor } from "../model/execution/result.js";
import type { FieldIndex } from "../model/field-index.js";
import type { Field } from "../model/field.js";
import type { Formatter } from "../model/format.js";
import { elementLabel, headerLabel } from "./execution-labels.js";
import { fieldLabel } from "./labels.js";
import type { Translate } from "./translate.js";

export interface FilterLabelOptions {
  /** How many values to spell out before the rest is only counted. 3 unless given. */
  maxValues?: number;
  /** A result's measures, to name those that value and ranking filters test. */
  measures?: MeasureDescriptor[];
  /** Writes the dates, numbers and weekdays. Without it they are as the filter has them. */
  formatter?: Formatter;
}

const SIGNS: Record<Comparison, string> = {
  GREATER_THAN: ">",
  GREATER_THAN_OR_EQUAL_TO: "≥",
  LESS_THAN: "<",
  LESS_THAN_OR_EQUAL_TO: "≤",
  EQUAL_TO: "=",
  NOT_EQUAL_TO: "≠",
};

function span(from: string | undefined, to: string | undefined, t: Translate): string {
  if (from && to) return from === to ? from : `${from} – ${to}`;
  return from ? t("from {from}", { from }) : to ? t("until {to}", { to }) : t("All time");
}

/** `yesterday`, `6 days ago – today`, `last quarter`. */
export function relativeRangeLabel(
  { granularity, from, to }: RelativeRange,
  t: Translate,
  locale = "en-US",
): string {
  if (granularity === ALL_TIME) return t("All time");
  const period = granularity.replace(GRANULARITY_PREFIX, "") as LinearPeriod;
  const unit = period === "date" ? "day" : period === "week_us" ? "week" : period;
  const words = new Intl.RelativeTimeFormat(locale, { numeric: "auto" });
  const [start, end] = [from, to].map((count) =>
    count === undefined ? undefined : words.format(count, unit),
  );
  return span(start, end, t);
}

function conditionLabel(condition: ValueCondition, t: Translate, formatter?: Formatter): string {
  const write = (value: number): string => formatter?.digits(value) ?? String(value);
  if ("comparison" in condition)
    return `${SIGNS[condition.comparison.operator]} ${write(condition.comparison.value)}`;
  const { operator, from, to } = condition.range;
  const values = `${write(from)} – ${write(to)}`;
  return operator === "BETWEEN" ? values : t("not {values}", { values });
}

function testLabel(
  filter: Filter,
  field: Field | undefined,
  t: Translate,
  options: FilterLabelOptions,
): string {
  const { maxValues = 3, formatter } = options;
  const list = (values: (string | null)[]): string => {
    const shown = values.slice(0, maxValues).map((value) => elementLabel(value, field!, t, formatter));
    return shown.join(", ") + (values.length > maxValues ? ` +${values.length - maxValues}` : "");
  };
  if ("positiveAttributeFilter" in filter) return list(filter.positiveAttributeFilter.in.values) || t("None");
  if ("negativeAttributeFilter" in filter) {
    const values = list(filter.negativeAttributeFilter.notIn.values);
    return values ? t("not {values}", { values }) : t("All");
  }
  if ("matchAttributeFilter" in filter) {
    const { operator, literal, negativeSelection } = filter.matchAttributeFilter;
    const values = `${operator === "startsWith" ? "" : "…"}${literal}${operator === "endsWith" ? "" : "…"}`;
    return negativeSelection ? t("not {values}", { values }) : values;
  }
  if ("measureValueFilter" in filter) {
    return (
      filter.measureValueFilter.conditions!.map((one) => conditionLabel(one, t, formatter)).join(", ") ||
      t("All")
    );
  }
  if ("rankingFilter" in filter) {
    const { operator, value: count } = filter.rankingFilter;
    return operator === "TOP" ? t("Top {count}", { count }) : t("Bottom {count}", { count });
  }
  const body = "absoluteDateFilter" in filter ? filter.absoluteDateFilter : filter.relativeDateFilter;
  if (body.emptyValueHandling === "only") return t("(blank)");
  if ("granularity" in body) return relativeRangeLabel(body, t, formatter?.settings.locale);
  const [from, to] = [body.from, body.to].map((end) => (end && formatter ? formatter.isoTime(end) : end));
  return span(from, to, t);
}

/** A filter of any dialect in words, as what it tests and how: `Spin test · Station` and `ST-1, ST-2`. */
export function filterWords(
  fields: FieldIndex,
  input: object,
  t: Translate,
  options: FilterLabelOptions = {},
): { subject: string; test: string } {
  const filter = readFilter(fields, input);
  if (isFieldFilter(filter)) {
    const field = filteredField(fields, filter);
    return { subject: fieldLabel(field, t), test: testLabel(filter, field, t, options) };
  }
  const [id] = Object.values<string>(Object.values(filter)[0].measure);
  const measure = options.measures?.find(({ measureHeaderItem }) => measureHeaderItem.localIdentifier === id);
  return { subject: measure ? headerLabel(measure, t) : id, test: testLabel(filter, undefined, t, options) };
}

/** For a chip or an export: `Spin test · Station: ST-1, ST-2`. */
export function filterLabel(
  fields: FieldIndex,
  input: object,
  t: Translate,
  options?: FilterLabelOptions,
): string {
  const { subject, test } = filterWords(fields, input, t, options);
  return `${subject}: ${test}`;
}
