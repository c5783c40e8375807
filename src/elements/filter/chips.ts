import type { FieldFilter } from "../../model/execution/definition.js";
import { filteredField, readFieldFilter } from "../../model/execution/filters.js";
import { setFilterBy, setFilters } from "../../state/actions.js";
import type { ViewFilter } from "../../state/state.js";
import { keepsAll, openFieldFilterEditor, openFilterEditor } from "../../ui/editors/index.js";
import { conditionText, shortList } from "../../ui/editors/operators.js";
import { filterLabelParts } from "../../ui/filter-label.js";
import { keyLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

/** One active condition, of whatever kind. */
export interface Chip {
  subject?: string;
  test: string;
  /** Set by a click or brush in a view. */
  fromView?: boolean;
  edit?(anchor: Element): void;
  remove(): void;
}

/** Puts `next` among the provider's `filters` in the place of `old`. One that keeps everything is left out. */
export function putFilter(host: MeasuresElement, old: object | undefined, next: FieldFilter): void {
  const store = host.store!;
  const filters = [...store.state.filters];
  const at = filters.findIndex((filter) => JSON.stringify(filter) === JSON.stringify(old));
  filters.splice(at < 0 ? filters.length : at, 1, ...(keepsAll(next) ? [] : [next]));
  setFilters(store, filters);
}

export function filterParts(host: MeasuresElement, filter: object): [subject: string, test: string] {
  return filterLabelParts(host.store!.state.fields!, filter, host.t, { formatter: host.formatter });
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
  return {
    test: label,
    fromView: true,
    remove,
    ...(!drill && filterBy.length + filters.length === 1 && { edit }),
  };
}

function searchChip(host: MeasuresElement, terms: string[]): Chip {
  return {
    subject: host.t("Serial number"),
    test: terms.length === 1 ? `…${terms[0]}…` : shortList(terms, host.t),
    edit: () => host.renderRoot.querySelector("input")?.focus(),
    remove: () => host.store!.set({ search: [] }),
  };
}

export function chipsOf(host: MeasuresElement): Chip[] {
  const store = host.store!;
  const { fields, search, filterBy, filters, viewFilters } = store.state;
  const without = <Item>(list: Item[], index: number): Item[] => list.filter((_, other) => other !== index);
  return [
    ...(search.length ? [searchChip(host, search)] : []),
    ...filterBy.map((condition, index): Chip => ({
      subject: keyLabel(fields!, condition.key, host.t),
      test: conditionText(host, condition),
      edit: (anchor) => openFilterEditor(host, anchor, condition.key, condition),
      remove: () => setFilterBy(store, without(filterBy, index)),
    })),
    ...filters.map((filter, index): Chip => {
      const [subject, test] = filterParts(host, filter);
      return {
        subject,
        test,
        edit: (anchor) => editFilter(host, anchor, filter),
        remove: () => setFilters(store, without(filters, index)),
      };
    }),
    ...viewFilters.map((filter) => viewChip(host, filter)),
  ];
}
