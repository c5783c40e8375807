import { html, type TemplateResult } from "lit";
import { RUNS } from "../../model/scope.js";
import { chipsOf, RUN_NAMES, type Chip } from "../../ui/chips.js";
import { button, iconButton } from "../../ui/controls/form.js";
import { openMenu } from "../../ui/controls/index.js";
import { openFilterEditor, SearchBox } from "../../ui/editors/index.js";
import { chooseKey } from "../../ui/editors/key-choice.js";
import { shortList } from "../../ui/editors/operators.js";
import { icon } from "../../ui/icons.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { keepOrder } from "../../ui/text-order.js";
import { ViewTask } from "../../ui/view-task.js";

interface BarOptions {
  hasSearch: boolean;
  hasCount: boolean;
  /** Whether a picker shows this filter already. */
  isPicked(filter: object | undefined): boolean;
}

/** The search box, the active conditions and the count of the rows that they leave. */
export class ConditionBar {
  private readonly search: SearchBox;
  private readonly count;

  constructor(
    private readonly host: MeasuresElement,
    isShown: () => boolean,
  ) {
    this.search = new SearchBox(host);
    this.count = new ViewTask(host, {
      request: (store) => (isShown() ? { scope: store.scope() } : undefined),
      run: (request, store, signal) => store.query("units.count", request, { signal }),
    });
  }

  render({ hasSearch, hasCount, isPicked }: BarOptions): TemplateResult {
    const { t } = this.host;
    const chips = chipsOf(this.host);
    const own = chips.filter(({ filter }) => !isPicked(filter));
    const testRuns = (list: Chip[]): boolean => list.some(({ testsRuns }) => testsRuns);
    const { value, error } = this.count;
    const unknown = value?.unknownSerials ?? [];
    const count = value && { n: value.matchingRows, total: value.totalRows };
    const countText =
      count && (chips.length ? t("{n} of {total} {total|row|rows}", count) : t("{n} {n|row|rows}", count));
    return html`
      ${testRuns(chips) && !testRuns(own) ? this.renderRuns() : ""} ${hasSearch ? this.search.render() : ""}
      ${own.map((chip) => this.renderChip(chip))}
      <button type="button" class="button add no-print" part="add" aria-haspopup="menu" @click=${this.onAdd}>
        ${icon("plus")}${t("Add filter")}
      </button>
      ${chips.length > 1 ? this.renderClear() : ""}
      ${hasCount ? html`<span class="count muted" part="count" role="status">${countText}</span>` : ""}
      ${
        unknown.length
          ? html`<p class="note" role="status">
              ${icon("warning")} ${t("Not found: {list}", { list: shortList(unknown, t, undefined, 20) })}
            </p>`
          : ""
      }
      ${error ? html`<p class="note" role="alert">${icon("warning")} ${error.message}</p>` : ""}
    `;
  }

  renderClear(): TemplateResult {
    const clear = (): void => {
      this.host.store!.set({ search: [], viewFilters: [] });
      this.host.store!.choose({ filterBy: [], filters: [] });
    };
    return button(this.host.t("Clear all"), () => void this.keepingFocus(clear), "quiet");
  }

  private renderChip({ subject = "", test, source, testsRuns, edit, remove }: Chip): TemplateResult {
    const name = `${subject} ${test}`.trim();
    const text = html`${source ? icon("filter") : subject && html`<span class="clip muted">${subject}</span>`}
      <span class="clip test">${keepOrder(test)}</span>`;
    return html`<span class="chip" part="chip">
      ${
        edit
          ? html`<button
              type="button"
              class="chip-text"
              title=${name}
              @click=${(event: Event) => edit(event.currentTarget as Element)}
            >
              ${text}
            </button>`
          : html`<span class="chip-text" title=${name}>${text}</span>`
      }
      ${testsRuns ? this.renderRuns() : ""}
      ${iconButton("close", this.host.t("Remove {name}", { name }), () => void this.keepingFocus(remove))}
    </span>`;
  }

  /** One choice holds for all the filters, as they must be passed by one and the same run. */
  private renderRuns(): TemplateResult {
    const { t, store } = this.host;
    const label = t("Which run of a unit the filters test");
    const choices = RUNS.map((runs) => ({
      label: t(RUN_NAMES[runs]),
      radio: true,
      checked: runs === store!.state.runs,
      action: () => store!.choose({ runs }),
    }));
    const open = (event: Event): unknown => openMenu(event.currentTarget as Element, choices, { label });
    return html`<button
      type="button"
      class="chip-text runs muted"
      part="runs"
      aria-haspopup="menu"
      title=${label}
      @click=${open}
    >
      ${t(RUN_NAMES[store!.state.runs])}${icon("down")}
    </button>`;
  }

  /** The button that was pressed may go with what it removed. */
  private async keepingFocus(remove: () => void): Promise<void> {
    const root = this.host.shadowRoot!;
    remove();
    await this.host.updateComplete;
    if (!root.activeElement) root.querySelector<HTMLElement>(".add")?.focus();
  }

  private readonly onAdd = (event: Event): void => {
    const { host } = this;
    const anchor = event.currentTarget as Element;
    chooseKey(host, anchor, {
      label: host.t("Add filter"),
      onPick: (key) => openFilterEditor(host, anchor, key),
    });
  };
}
