import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { createRef, ref } from "lit/directives/ref.js";
import type { Translate } from "../translate.js";
import type { Completion, Completions } from "./completions.js";

interface FormulaInputOptions {
  t: Translate;
  complete(formula: string, caret: number): Completions | undefined;
  /** The text changed, or with false only the list did. */
  onChange(isEdit: boolean): void;
}

const OPERATORS = ["+", "-", "*", "/", "(", ")"];

/** A press on the list or on an operator leaves the caret where it is. */
const keepFocus = (event: Event): void => event.preventDefault();

/** A combobox that offers names and functions for the place of the caret. */
export class FormulaInput {
  private readonly input = createRef<HTMLInputElement>();
  private offered: Completions | undefined;
  /** The item that Enter takes, or -1. */
  private active = -1;

  constructor(
    public text: string,
    private readonly options: FormulaInputOptions,
  ) {}

  /** `describedBy` is the id of what tells of the formula's error or meaning. */
  render(isWrong: boolean, describedBy: string): TemplateResult {
    const { t } = this.options;
    const items = this.offered?.items ?? [];
    return html`<div class="labelled formula">
      <div class="inline">
        <span class="muted" aria-hidden="true">${t("Formula")}</span>
        ${OPERATORS.map(
          (operator) =>
            html`<button
              type="button"
              class="button quiet"
              tabindex="-1"
              @mousedown=${keepFocus}
              @click=${() => this.type(operator)}
            >
              ${operator}
            </button>`,
        )}
      </div>
      <input
        ${ref(this.input)}
        class="input code"
        role="combobox"
        autocomplete="off"
        autocapitalize="off"
        spellcheck="false"
        aria-label=${t("Formula")}
        aria-autocomplete="list"
        aria-controls="completions"
        aria-expanded=${items.length > 0}
        aria-activedescendant=${items[this.active] ? `completion-${this.active}` : nothing}
        aria-invalid=${isWrong}
        aria-describedby=${describedBy}
        placeholder=${t("Type a measure's name or a function")}
        .value=${live(this.text)}
        @input=${() => this.edited()}
        @click=${() => this.show(this.completions())}
        @blur=${() => this.offered && this.show(undefined)}
        @keydown=${(event: KeyboardEvent) => this.onKey(event)}
      />
      <div
        id="completions"
        role="listbox"
        tabindex="-1"
        aria-label=${t("Suggestions")}
        ?hidden=${!items.length}
        @mousedown=${keepFocus}
      >
        ${items.map(
          (item, index) =>
            html`<div
              id="completion-${index}"
              class="menu-item"
              role="option"
              aria-selected=${index === this.active}
              @click=${() => this.take(item)}
            >
              <span class="menu-label">${item.label}</span><span class="muted clip">${item.hint}</span>
            </div>`,
        )}
      </div>
    </div>`;
  }

  private completions(): Completions | undefined {
    return this.options.complete(this.text, this.input.value!.selectionStart!);
  }

  private show(offered: Completions | undefined, active = -1, isEdit = false): void {
    this.offered = offered;
    this.active = active;
    this.options.onChange(isEdit);
    const list = this.input.value!.nextElementSibling!;
    list.children[Math.max(active, 0)]?.scrollIntoView({ block: "nearest" });
  }

  private edited(): void {
    this.text = this.input.value!.value;
    const offered = this.completions();
    this.show(offered, offered && offered.start < offered.end ? 0 : -1, true);
  }

  private replace(text: string, start: number, end: number): void {
    this.input.value!.focus();
    this.input.value!.setRangeText(text, start, end, "end");
    this.edited();
  }

  private type(operator: string): void {
    const { selectionStart, selectionEnd } = this.input.value!;
    this.replace(/[()]/.test(operator) ? operator : ` ${operator} `, selectionStart!, selectionEnd!);
  }

  private take({ text }: Completion): void {
    this.replace(text, this.offered!.start, this.offered!.end);
  }

  private onKey(event: KeyboardEvent): void {
    const { key } = event;
    const items = this.offered?.items ?? [];
    if (event.isComposing) return;
    if (key === "ArrowDown" && !items.length) this.show(this.completions(), 0);
    else if (!items.length) return;
    else if (key === "ArrowDown") this.show(this.offered, (this.active + 1) % items.length);
    else if (key === "ArrowUp") this.show(this.offered, (this.active > 0 ? this.active : items.length) - 1);
    else if ((key === "Enter" || (key === "Tab" && !event.shiftKey)) && items[this.active])
      this.take(items[this.active]);
    else if (key === "Escape") this.show(undefined);
    // The list was for the place that the caret is leaving.
    else return /^(Arrow|Home|End)/.test(key) ? this.show(undefined) : undefined;
    event.preventDefault();
    event.stopPropagation();
  }
}
