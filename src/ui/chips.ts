import type { MeasureFilterCondition } from "../model/conditions.js";
import type { FieldFilter } from "../model/execution/definition.js";
import { filteredField, isFieldFilter, readFieldFilter, readFilter } from "../model/execution/filters.js";
import type { MeasureDescriptor } from "../model/execution/result.js";
import type { Field } from "../model/field.js";
import { resultKind } from "../model/keys.js";
import { setFilterBy, setFilters } from "../state/actions.js";
import type { ViewFilter } from "../state/state.js";
import { keepsAll, openFieldFilterEditor, openFilterEditor } from "./editors/index.js";
import { conditionText, shortList } from "./editors/operators.js";
import { filterLabelParts } from "./filter-label.js";
import { keyLabel } from "./labels.js";
import type { MeasuresElement } from "./measures-element.js";

/** One active condition, of whatever kind, in words. */
export interface ChipText {
  subject?: string;
  test: string;
  /** It narrows the dates. */
  isDate?: boolean;
}

export interface Chip extends ChipText {
  /** The view whose click or brush set it. */
  source?: string;
  edit?(anchor: Element): void;
  remove(): void;
}

export interface ChipOptions {
  /** Spells out every value of a long list. */
  inFull?: boolean;
  /** Says which of a unit's runs a filter on a process tests. */
  ofUnits?: boolean;
  measures?: MeasureDescriptor[];
}

export function chipText({ subject, test }: ChipText): string {
  return subject ? `${subject}: ${test}` : test;
}

/** A time or a period of the calendar. Shifts, weekdays and hours of the day come round again, and are no dates. */
function isDateField({ kind, period }: Field): boolean {
  return period ? !["shift", "day_in_week", "hour_in_day"].includes(period) : kind === "time";
}

function testedField(host: MeasuresElement, input: object): Field | undefined {
  const fields = host.store!.state.fields!;
  const filter = readFilter(fields, input);
  return isFieldFilter(filter) ? filteredField(fields, filter) : undefined;
}

function isDateCondition(host: MeasuresElement, { key }: MeasureFilterCondition): boolean {
  const field = host.store!.state.fields!.fieldOf(key);
  return isDateField(field) && (!!field.period || resultKind(field, key) === "time");
}

/** Puts `next` among the provider's `filters` in the place of `old`. One that keeps everything is left out. */
export function putFilter(host: MeasuresElement, old: object | undefined, next: FieldFilter): void {
  const store = host.store!;
  const filters = [...store.state.filters];
  const at = filters.findIndex((filter) => JSON.stringify(filter) === JSON.stringify(old));
  filters.splice(at < 0 ? filters.length : at, 1, ...(keepsAll(next) ? [] : [next]));
  setFilters(store, filters);
}

export function filterChip(host: MeasuresElement, filter: object, options: ChipOptions = {}): ChipText {
  const { inFull, measures } = options;
  const [subject, test] = filterLabelParts(host.store!.state.fields!, filter, host.t, {
    formatter: host.formatter,
    measures,
    ...(inFull && { maxValues: Infinity }),
  });
  const field = testedField(host, filter);
  return { subject, test, isDate: field && isDateField(field) };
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

/** A view's filter of one condition can be edited, and then becomes one of the provider's own. */
function viewChip(
  host: MeasuresElement,
  { source, label, filterBy = [], filters = [], drill }: ViewFilter,
): Chip {
  const remove = (): void => host.store!.setViewFilter(source, null);
  const [condition] = filterBy;
  const edit = (anchor: Element): unknown =>
    condition
      ? openFilterEditor(host, anchor, condition.key, condition, remove)
      : editFilter(host, anchor, filters[0], remove);
  const tested = [...filters, ...(drill?.filters ?? [])].map((filter) => testedField(host, filter));
  return {
    test: label,
    source,
    isDate:
      !!drill?.time ||
      tested.some((field) => field && isDateField(field)) ||
      filterBy.some((one) => isDateCondition(host, one)),
    remove,
    ...(!drill && filterBy.length + filters.length === 1 && { edit }),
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
  const { fields, search, filterBy, filters, viewFilters } = store.state;
  const without = <Item>(list: Item[], index: number): Item[] => list.filter((_, other) => other !== index);
  return [
    ...(search.length ? [searchChip(host, search, options)] : []),
    ...filterBy.map((condition, index): Chip => ({
      subject: keyLabel(fields!, condition.key, host.t),
      test: conditionText(host, condition),
      isDate: isDateCondition(host, condition),
      edit: (anchor) => openFilterEditor(host, anchor, condition.key, condition),
      remove: () => setFilterBy(store, without(filterBy, index)),
    })),
    ...filters.map((filter, index): Chip => ({
      ...filterChip(host, filter, options),
      edit: (anchor) => editFilter(host, anchor, filter),
      remove: () => setFilters(store, without(filters, index)),
    })),
    ...viewFilters.map((filter) => viewChip(host, filter)),
  ];
}
