import { html, type PropertyValues, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { Elements, FieldFilter } from "../../model/execution/definition.js";
import { filteredField, readFieldFilter } from "../../model/execution/filters.js";
import type { Field } from "../../model/field.js";
import { inAttribute } from "../../state/selection.js";
import { filterChip, putFilter } from "../../ui/chips.js";
import { keepsAll, openFieldFilterEditor } from "../../ui/editors/index.js";
import type { FilterSelectDetail } from "../../ui/event-details.js";
import { emit } from "../../ui/events.js";
import { icon } from "../../ui/icons.js";
import { fieldLabel } from "../../ui/labels.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { theme } from "../../ui/theme.js";
import { ViewTask } from "../../ui/view-task.js";
import { ConditionBar } from "./condition-bar.js";
import { PickerRoll } from "./pickers.js";
import { styles } from "./styles.js";

/** The blank is empty text in `in` and `notIn`, since pages write their members into an element's uri. */
function selectDetail({ reference }: Field, filter: FieldFilter): FilterSelectDetail {
  const detail = { field: reference, id: reference, filter };
  const texts = ({ values }: Elements): string[] => values.map((value) => value ?? "");
  if ("positiveAttributeFilter" in filter) return { ...detail, in: texts(filter.positiveAttributeFilter.in) };
  if ("negativeAttributeFilter" in filter)
    return { ...detail, notIn: texts(filter.negativeAttributeFilter.notIn) };
  return detail;
}

/**
 * Without `field`: a search box for serial numbers, every active condition as a chip to edit or remove, and the
 * count of matching rows. With `field`: a picker of that field's values or, for a time field, of a date range.
 *
 * @tagname measures-filter
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state.
 * @slot empty - Replaces the state without a source.
 * @fires measures-select - A whole serial number was entered; `detail.unit` names it. With `field`, the user applied a choice; `detail` has `field` (also as `id`), the execution `filter`, and the chosen values as `in` or `notIn`. Prevent the default to keep it out of the provider's `filters` and use it yourself.
 * @fires measures-loading - The count of rows started or finished loading.
 * @fires measures-error - `field` is wrong, or the rows could not be counted.
 * @csspart bar - The line that holds everything.
 * @csspart search - A search box.
 * @csspart chip - One active condition.
 * @csspart runs - In the chip of a filter on a process, the button that says and chooses which runs it tests.
 * @csspart add - The button that adds a condition.
 * @csspart count - The count of matching rows.
 * @csspart picker - With `field`, the button that opens the picker.
 * @csspart popup - A menu or editor.
 * @csspart state - The loading, error or empty state.
 */
export class MeasuresFilter extends MeasuresElement {
  static override styles = [theme, styles];

  /** The reference of the field to pick values or dates of, such as `spin-test.station`. */
  @property({ reflect: true }) field?: string;

  /** Another name for `field`, as in GoodData.UI. */
  @property({ reflect: true }) identifier?: string;

  /** With `field`, the text that replaces the field's name. */
  @property() label?: string;

  /** Without `field`, leaves out the search box. */
  @property({ type: Boolean, attribute: "no-search" }) noSearch = false;

  /** Without `field`, leaves out the count of rows, which a grid shows too. */
  @property({ type: Boolean, attribute: "no-count" }) noCount = false;

  /** A choice that the page kept out of the shared state. */
  @state() private unshared: FieldFilter | undefined;

  private readonly bar = new ConditionBar(this, () => !this.reference);

  private sharedFilter: object | undefined;
  private readonly pickers = new PickerRoll(this, () => this.sharedFilter);

  /** Runs nothing. It turns a wrong `field` into the error state and its event. */
  private readonly check = new ViewTask(this, {
    request: (_, fields) => {
      try {
        if (this.reference) fields.get(this.reference);
      } catch (error) {
        throw inAttribute(this.field ? "field" : "identifier", error);
      }
    },
    run: async () => {},
  });

  protected override willUpdate(changed: PropertyValues): void {
    super.willUpdate(changed);
    if (changed.has("field") || changed.has("identifier")) this.unshared = undefined;
    this.sharedFilter = undefined;
  }

  protected override render(): TemplateResult {
    const standIn = this.renderState({ error: this.check.error, value: true });
    const { fields, blocker } = this.store?.state ?? {};
    // A wrong filter stops every view, and this is where a user can get rid of it.
    const { reference } = this;
    const canClear = !reference && blocker?.part?.startsWith("filter");
    return html`<div class="bar" part="bar">
      ${standIn ?? (reference ? this.renderPicker(fields!.get(reference)) : this.renderBar())}
      ${canClear ? this.bar.renderClear() : ""}
    </div>`;
  }

  private get reference(): string | undefined {
    return this.field || this.identifier;
  }

  private renderBar(): TemplateResult {
    const isPicked = (filter: object | undefined): boolean => this.pickers.isPicked(filter);
    return this.bar.render({ hasSearch: !this.noSearch, hasCount: !this.noCount, isPicked });
  }

  private renderPicker(field: Field): TemplateResult {
    const { t } = this;
    const { fields, filters } = this.store!.state;
    const shared = filters.filter(
      (filter) => filteredField(fields!, readFieldFilter(fields!, filter)) === field,
    );
    if (!this.unshared) this.sharedFilter = shared[0];
    const current = (this.unshared ? [this.unshared] : shared).map((filter) =>
      readFieldFilter(fields!, filter),
    );
    const active = current.filter((filter) => !keepsAll(filter));
    const title = this.label || fieldLabel(field, t);
    const text = active.map((filter) => filterChip(this, filter).test).join("; ");
    const onApply = (filter: FieldFilter): void => {
      const isShared = emit(this, "select", selectDetail(field, filter));
      this.unshared = isShared ? undefined : filter;
      if (isShared) putFilter(this, shared[0], filter);
    };
    const open = (event: Event): unknown =>
      openFieldFilterEditor(this, event.currentTarget as Element, {
        field,
        title,
        existing: current[0],
        onApply,
      });
    return html`<button
      type="button"
      class="button picker ${text ? "active" : ""}"
      part="picker"
      aria-haspopup="dialog"
      @click=${open}
    >
      <span class="clip muted">${title}</span>
      <span class="clip test">${text || (field.kind === "time" ? t("All time") : t("All"))}</span>
      ${icon("down")}
    </button>`;
  }
}
