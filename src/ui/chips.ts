import { Calendar } from "../model/calendar.js";
import { alternativesOf, isDateCondition, type MeasureFilterCondition } from "../model/conditions.js";
import { dateRange } from "../model/execution/date-range.js";
import type { FieldFilter } from "../model/execution/definition.js";
import {
  filteredField,
  isDateFilter,
  isFieldFilter,
  readFieldFilter,
  readFilter,
} from "../model/execution/filters.js";
import type { MeasureDescriptor } from "../model/execution/result.js";
import { isDateField, type Field } from "../model/field.js";
import { keyId } from "../model/measure-key.js";
import type { Drill, Runs } from "../model/scope.js";
import { setFilterBy, setFilters } from "../state/actions.js";
import type { ViewFilter } from "../state/state.js";
import { keepsAll, openFieldFilterEditor, openFilterEditor } from "./editors/index.js";
import { conditionText, shortList } from "./editors/operators.js";
import { filterWords } from "./filter-label.js";
import { fieldLabel, keyLabel } from "./labels.js";
import type { MeasuresElement } from "./measures-element.js";
import { phrase } from "./translate.js";

/** One active condition, of whatever kind, in words. */
export interface ChipText {
  subject?: string;
  test: string;
  /** It narrows the dates. */
  isDate?: boolean;
  /** The reference of the time field, where it tests nothing but the dates of that. */
  onlyDatesOf?: string;
  /** It is a date filter, which a measure's own on the same field replaces. */
  isDateFilter?: boolean;
  /** It tests a process, of which a unit may have several runs. The provider's `runs` says which count. */
  testsRuns?: boolean;
}

export interface Chip extends ChipText {
  /** The view whose click or brush set it. */
  source?: string;
  /** The one of the provider's `filters` that it stands for. */
  filter?: object;
  edit?(anchor: Element): void;
  remove(): void;
}

export interface ChipOptions {
  /** Spells out every value of a long list, and the days that a relative date stands for. */
  inFull?: boolean;
  measures?: MeasureDescriptor[];
}

export const RUN_NAMES: Record<Runs, string> = {
  latest: phrase("latest run"),
  first: phrase("first run"),
  any: phrase("any run"),
};

export function chipText({ subject, test }: ChipText): string {
  return subject ? `${subject}: ${test}` : test;
}

function testedField(host: MeasuresElement, input: object): Field | undefined {
  const fields = host.store!.state.fields!;
  const filter = readFilter(fields, input);
  return isFieldFilter(filter) ? filteredField(fields, filter) : undefined;
}

/** Puts `next` among the provider's `filters` in the place of `old`. One that keeps everything is left out. */
export function putFilter(host: MeasuresElement, old: object | undefined, next: FieldFilter): void {
  const store = host.store!;
  const filters = [...store.state.filters];
  const at = filters.findIndex((filter) => JSON.stringify(filter) === JSON.stringify(old));
  filters.splice(at < 0 ? filters.length : at, 1, ...(keepsAll(next) ? [] : [next]));
  setFilters(store, filters);
}

function onlyDatesOf(tested: (Field | undefined)[]): string | undefined {
  const times = new Set(
    tested.map((field) => (field && isDateField(field) ? (field.base ?? field) : undefined)),
  );
  return times.size === 1 ? [...times][0]?.reference : undefined;
}

/** A file that says "last week" is read weeks later. */
function relativeDays(host: MeasuresElement, input: object): string | undefined {
  const { fields, settings } = host.store!.state;
  const filter = readFilter(fields!, input);
  if (!("relativeDateFilter" in filter)) return undefined;
  const range = dateRange(new Calendar(settings), filter, Date.now());
  return Number.isFinite(range.to - range.from) && range.from < range.to
    ? host.formatter.span(range)
    : undefined;
}

/** Under a drill the filters test the drilled records instead. */
function testsRuns(host: MeasuresElement, field: Field | undefined): boolean {
  return Boolean(field?.process) && !host.store!.state.viewFilters.some(({ drill }) => drill);
}

export function filterChip(host: MeasuresElement, filter: object, options: ChipOptions = {}): ChipText {
  const { inFull, measures } = options;
  const { subject, test } = filterWords(host.store!.state.fields!, filter, host.t, {
    formatter: host.formatter,
    measures,
    ...(inFull && { maxValues: Infinity }),
  });
  const field = testedField(host, filter);
  const days = inFull && relativeDays(host, filter);
  return {
    subject,
    test: days ? `${test} (${days})` : test,
    isDate: field && isDateField(field),
    onlyDatesOf: onlyDatesOf([field]),
    isDateFilter: isDateFilter(readFilter(host.store!.state.fields!, filter)),
    testsRuns: testsRuns(host, field),
  };
}

function editFilter(host: MeasuresElement, anchor: Element, filter: object, applied?: () => void): void {
  const fields = host.store!.state.fields!;
  const existing = readFieldFilter(fields, filter);
  openFieldFilterEditor(host, anchor, {
    field: filteredField(fields, existing),
    existing,
    onApply(next) {
      putFilter(host, filter, next);
      applied?.();
    },
  });
}

function drillText({ store, t, formatter }: MeasuresElement, drill: Drill): string {
  const fields = store!.state.fields!;
  const { field, range, time, failed, withoutValue } = drill;
  const tests = [
    range?.map((end) => formatter.number(end)).join(" – "),
    time?.map((end) => (Number.isFinite(end) ? formatter.time(end) : "…")).join(" – "),
    failed && t("Failed"),
    withoutValue && t("Failed without a value"),
  ].filter(Boolean);
  const subject = fieldLabel(fields.findMetric(field)?.field ?? fields.get(field), t);
  return tests.length ? chipText({ subject, test: tests.join(", ") }) : subject;
}

/** All that a view's filter tests. A list of serial numbers does not say why they were chosen, so the link is quoted. */
function spelledOut(host: MeasuresElement, filter: ViewFilter, options: ChipOptions): string {
  const { filterBy = [], filters = [], drill, linkLabel } = filter;
  const tested = [
    ...filterBy.map(({ key }) => host.store!.state.fields!.fieldOf(key)),
    ...filters.map((one) => testedField(host, one)),
  ];
  const isQuoted = linkLabel && tested.some((field) => field?.property === "identifier");
  return [
    ...filterBy.map((condition) => chipText(conditionChip(host, condition, options))),
    ...[...filters, ...(drill?.filters ?? [])].map((one) => chipText(filterChip(host, one, options))),
    ...(drill ? [drillText(host, drill)] : []),
    ...(isQuoted ? [host.t("the link calls this “{name}”", { name: linkLabel })] : []),
  ].join(" · ");
}

/** A view's filter of one condition can be edited, and then becomes one of the provider's own. */
function viewChip(host: MeasuresElement, viewFilter: ViewFilter, options: ChipOptions): Chip {
  const { source, label, filterBy = [], filters = [], drill } = viewFilter;
  const remove = (): void => host.store!.setViewFilter(source, null);
  const [condition] = filterBy;
  const edit = (anchor: Element): unknown =>
    condition
      ? openFilterEditor(host, anchor, condition.key, condition, remove)
      : editFilter(host, anchor, filters[0], remove);
  const tested = [...filters, ...(drill?.filters ?? [])].map((filter) => testedField(host, filter));
  return {
    test: label || spelledOut(host, viewFilter, options),
    source,
    onlyDatesOf: filterBy.length ? undefined : onlyDatesOf(tested),
    testsRuns: tested.some((field) => testsRuns(host, field)),
    isDate:
      !!drill?.time ||
      tested.some((field) => field && isDateField(field)) ||
      filterBy.some((one) => isDateCondition(host.store!.state.fields!, one)),
    remove,
    ...(!drill && filterBy.length + filters.length === 1 && { edit }),
  };
}

/** `RPM` and `< 9,000 or > 11,000`. Alternatives on different keys each name their own. */
function conditionChip(
  host: MeasuresElement,
  condition: MeasureFilterCondition,
  { inFull }: ChipOptions,
): ChipText {
  const { t } = host;
  const fields = host.store!.state.fields!;
  const alternatives = alternativesOf(condition);
  const hasOneKey = alternatives.every(({ key }) => keyId(key) === keyId(condition.key));
  const tests = alternatives.map((one) =>
    chipText({
      subject: hasOneKey ? undefined : keyLabel(fields, one.key, t),
      test: conditionText(host, one, inFull ? Infinity : undefined),
    }),
  );
  return {
    subject: hasOneKey ? keyLabel(fields, condition.key, t) : undefined,
    test: tests.reduce((first, second) => t("{first} or {second}", { first, second })),
    isDate: isDateCondition(fields, condition),
  };
}

function searchChip(host: MeasuresElement, terms: string[], { inFull }: ChipOptions): Chip {
  return {
    subject: host.t("Serial number"),
    test: terms.length === 1 ? `…${terms[0]}…` : inFull ? terms.join(", ") : shortList(terms, host.t),
    edit: () => host.renderRoot.querySelector("input")?.focus(),
    remove: () => host.store!.set({ search: [] }),
  };
}

export function chipsOf(host: MeasuresElement, options: ChipOptions = {}): Chip[] {
  const store = host.store!;
  const { search, filterBy, filters, viewFilters } = store.state;
  const without = <Item>(list: Item[], index: number): Item[] => list.filter((_, other) => other !== index);
  return [
    ...(search.length ? [searchChip(host, search, options)] : []),
    ...filterBy.map((condition, index): Chip => ({
      ...conditionChip(host, condition, options),
      edit: (anchor) => openFilterEditor(host, anchor, condition.key, condition),
      remove: () => setFilterBy(store, without(filterBy, index)),
    })),
    ...filters.map((filter, index): Chip => ({
      ...filterChip(host, filter, options),
      filter,
      edit: (anchor) => editFilter(host, anchor, filter),
      remove: () => setFilters(store, without(filters, index)),
    })),
    ...viewFilters.map((filter) => viewChip(host, filter, options)),
  ];
}
