import { css, html } from "lit";
import type { DateFilter, FieldFilter } from "../../model/execution/definition.js";
import { ALL_TIME, GRANULARITY_PREFIX, isDateFilter } from "../../model/execution/filters.js";
import type { Field } from "../../model/field.js";
import { labelled, textInput } from "../controls/form.js";
import type { Popup } from "../controls/popup.js";
import { fieldLabel } from "../labels.js";
import type { MeasuresElement } from "../measures-element.js";
import { phrase } from "../translate.js";
import { openEditor, type EditorOptions } from "./editor.js";
import { checkOrder, timeInput } from "./operands.js";
import { ValueList } from "./value-list.js";

export interface FieldFilterOptions {
  field: Field;
  existing?: FieldFilter;
  title?: string;
  /** The filter may be one that keeps everything: see `keepsAll`. */
  onApply(filter: FieldFilter): void;
}

type EditorForm = Omit<EditorOptions, "title">;

/** The last days include today: a factory's newest results matter most. */
const PRESETS: [label: string, period: string, from: number, to: number][] = [
  [phrase("Today"), "date", 0, 0],
  [phrase("Yesterday"), "date", -1, -1],
  [phrase("Last 7 days"), "date", -6, 0],
  [phrase("Last 30 days"), "date", -29, 0],
  [phrase("This week"), "week", 0, 0],
  [phrase("Last week"), "week", -1, -1],
  [phrase("This month"), "month", 0, 0],
  [phrase("Last month"), "month", -1, -1],
  [phrase("This quarter"), "quarter", 0, 0],
  [phrase("Last quarter"), "quarter", -1, -1],
  [phrase("This year"), "year", 0, 0],
  [phrase("Last year"), "year", -1, -1],
  [phrase("Last 12 months"), "month", -11, 0],
];

const styles = css`
  .presets {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 2px 4px;
    padding-bottom: 8px;
    border-bottom: 1px solid var(--_line);
  }
  .presets > .button {
    justify-content: start;
    font-weight: 400;
    text-align: start;
    white-space: normal;
    border-color: transparent;
  }
  .presets > [aria-pressed="true"] {
    font-weight: 600;
    color: var(--_accent);
    background: var(--_accent-soft);
  }
`;

const bodyOf = (filter: DateFilter) =>
  "absoluteDateFilter" in filter ? filter.absoluteDateFilter : filter.relativeDateFilter;

export function keepsAll(filter: FieldFilter): boolean {
  if ("negativeAttributeFilter" in filter) return filter.negativeAttributeFilter.notIn.values.length === 0;
  if (!isDateFilter(filter)) return false;
  const { from, to, emptyValueHandling = "include" } = bodyOf(filter);
  return from === undefined && to === undefined && emptyValueHandling === "include";
}

function valuesForm(host: MeasuresElement, { field, existing, onApply }: FieldFilterOptions): EditorForm {
  const positive =
    existing && "positiveAttributeFilter" in existing ? existing.positiveAttributeFilter.in : undefined;
  const negative =
    existing && "negativeAttributeFilter" in existing ? existing.negativeAttributeFilter.notIn : undefined;
  const values = (positive ?? negative)?.values ?? [];
  const list = new ValueList(host, { field, values, inverted: !positive, ofRecords: true });
  return {
    body: (change) => list.render(change(() => {})),
    canApply: () => list.inverted || list.values.size > 0 || list.ticking !== undefined,
    pending: () => list.ticking,
    apply() {
      const displayForm = { identifier: field.reference };
      const elements = { values: [...list.values] };
      onApply(
        list.inverted
          ? { negativeAttributeFilter: { displayForm, notIn: elements } }
          : { positiveAttributeFilter: { displayForm, in: elements } },
      );
    },
  };
}

function datesForm(
  host: MeasuresElement,
  options: FieldFilterOptions,
  existing: DateFilter | undefined,
  close: () => void,
): EditorForm {
  const { t } = host;
  const dataSet = { identifier: options.field.reference };
  const old = existing && bodyOf(existing);
  const common = {
    dataSet,
    ...(old?.emptyValueHandling === "include" && { emptyValueHandling: old.emptyValueHandling }),
  };
  const ends = old && !("granularity" in old) ? [old.from ?? "", old.to ?? ""] : ["", ""];

  function preset(label: string, range: { granularity: string; from?: number; to?: number }): unknown {
    const isCurrent = old
      ? "granularity" in old &&
        (["granularity", "from", "to"] as const).every((name) => old[name] === range[name])
      : range.granularity === ALL_TIME;
    const choose = (): void => {
      options.onApply({ relativeDateFilter: { ...common, ...range } });
      close();
    };
    return html`<button
      type="button"
      class="button"
      aria-pressed=${isCurrent}
      ?data-autofocus=${isCurrent}
      @click=${choose}
    >
      ${label}
    </button>`;
  }

  return {
    styles: [styles],
    body: (change) => html`
      <div class="presets">
        ${PRESETS.map(([label, period, from, to]) => preset(t(label), { granularity: GRANULARITY_PREFIX + period, from, to }))}
        ${preset(t("All time"), { granularity: ALL_TIME })}
      </div>
      ${[t("From"), t("To")].map((label, end) =>
        labelled(
          label,
          timeInput(
            host,
            label,
            ends[end],
            change((text) => (ends[end] = text)),
          ),
        ),
      )}
    `,
    canApply: () => ends.some(Boolean),
    apply() {
      const [from, to] = ends;
      checkOrder(host, from, to);
      options.onApply({ absoluteDateFilter: { ...common, ...(from && { from }), ...(to && { to }) } });
    },
  };
}

/** Edits an execution filter on a field: a list of values, or for a time field presets and a range. */
export function openFieldFilterEditor(
  host: MeasuresElement,
  anchor: Element,
  options: FieldFilterOptions,
): Popup {
  const { field, existing, title = fieldLabel(field, host.t) } = options;
  let form: EditorForm;
  if (existing && "matchAttributeFilter" in existing) {
    const match = { ...existing.matchAttributeFilter };
    form = {
      body: (change) =>
        textInput(
          host.t("Value"),
          match.literal,
          change((text) => (match.literal = text)),
        ),
      apply: () =>
        options.onApply(
          match.literal
            ? { matchAttributeFilter: match }
            : { negativeAttributeFilter: { displayForm: match.label, notIn: { values: [] } } },
        ),
    };
  } else if (existing ? isDateFilter(existing) : field.kind === "time") {
    form = datesForm(host, options, existing as DateFilter | undefined, () => popup.close());
  } else {
    form = valuesForm(host, options);
  }
  const popup = openEditor(host, anchor, { title, ...form });
  return popup;
}
