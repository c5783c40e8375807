import { css, html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { toMeasuresError } from "../../model/errors.js";
import type { ElementsPage } from "../../model/execution/result.js";
import { isQuantity, type Field } from "../../model/field.js";
import { fold } from "../../model/fold.js";
import { attributeElements } from "../../state/execution.js";
import { adopt } from "../adopt.js";
import { button, searchInput } from "../controls/form.js";
import { elementLabel } from "../execution-labels.js";
import type { MeasuresElement } from "../measures-element.js";

type ListValue = string | null;

interface ValuePage {
  items: ElementsPage["items"];
  total: number;
}

export interface ValueListOptions {
  field: Field;
  /** The values ticked at first; with `inverted`, those not ticked. */
  values: ListValue[];
  inverted?: boolean;
  /** The list edits an execution filter. Blank is then a value, and All inverts the list instead of ticking each one. */
  ofRecords?: boolean;
}

const VALUES_PER_PAGE = 100;

/** For more values than this, a "contains" condition serves better. */
const MAX_TICKED_AT_ONCE = 10_000;

const styles = css`
  .values {
    height: min(208px, var(--_view-height) * 0.35);
    overflow: hidden auto;
    border: 1px solid var(--_line);
    border-radius: calc(var(--_radius) * 0.75);
  }
  .values > :is(p, .button) {
    margin: 6px 8px;
  }
  .option {
    display: flex;
    align-items: center;
    height: 26px;
    padding-right: 2px;
  }
  .option:hover {
    background: var(--_hover);
  }
  .option label {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 7px;
    min-width: 0;
    height: 100%;
    padding-left: 8px;
    cursor: pointer;
  }
  .option input {
    flex: none;
    margin: 0;
  }
  .option:not(:hover, :focus-within) .button {
    display: none;
  }
  .values-bar {
    margin: -4px 0 -4px -4px;
  }
  .values-bar > span {
    margin-left: auto;
  }
  @media (pointer: coarse) {
    .option {
      height: 38px;
    }
  }
`;

/** A searchable list of a field's values to tick, loaded a page at a time. */
export class ValueList {
  /** The ticked values, or with `inverted` the others. */
  readonly values: Set<ListValue>;
  inverted: boolean;
  /** Set while all that a search found is fetched to be ticked. Gives whether that was done. */
  ticking: Promise<boolean> | undefined;
  private tickingRequest: AbortController | undefined;
  private page: ValuePage | undefined;
  private search = "";
  private problem = "";
  private running: AbortController | undefined;
  private update = (): void => {};

  constructor(
    private readonly host: MeasuresElement,
    private readonly options: ValueListOptions,
  ) {
    this.values = new Set(options.values);
    this.inverted = options.inverted ?? false;
  }

  render(update: () => void): TemplateResult {
    const { t } = this.host;
    adopt(this.host, styles);
    this.update = update;
    if (!this.page && !this.running && !this.problem) this.loadFrom(0);
    const { page, values, inverted } = this;
    const n = values.size;
    const hasMore = page && page.items.length < page.total;
    const loadMore = (): void => {
      if (hasMore && !this.running) this.loadFrom(page.items.length);
    };
    const onScroll = ({ target }: Event): void => {
      const { scrollTop, scrollHeight, clientHeight } = target as Element;
      if (scrollTop + 2 * clientHeight > scrollHeight) loadMore();
    };
    const note = page ? !page.total && t("Nothing found") : !this.problem && t("Loading…");
    return html`
      ${searchInput(t("Search values"), this.search, (text) => {
        this.search = text;
        this.loadFrom(0);
      })}
      <div class="inline values-bar">
        ${button(this.search.trim() ? t("All found") : t("All"), () => this.tickAll(true), "quiet")}
        ${button(t("None"), () => this.tickAll(false), "quiet")}
        <span class="muted" role="status">
          ${inverted ? (n ? t("All but {n}", { n }) : t("All selected")) : t("{n} selected", { n })}
        </span>
      </div>
      <div class="values" role="group" aria-label=${t("Values")} @scroll=${onScroll} @keydown=${this.onKey}>
        ${page && this.listed(page).map((item, index) => this.renderValue(item, index))}
        ${hasMore ? html`<p class="muted">${t("{n} more", { n: page.total - page.items.length })}</p>` : ""}
        ${note ? html`<p class="muted">${note}</p>` : ""}
      </div>
      ${this.problem ? html`<p role="alert">${this.problem}</p>` : ""}
    `;
  }

  private listed({ items }: ValuePage): ValuePage["items"] {
    return this.options.ofRecords ? items : items.filter(({ uri }) => uri !== null);
  }

  private renderValue({ uri: value, title }: ValuePage["items"][number], index: number): TemplateResult {
    const { t, formatter } = this.host;
    const text = elementLabel(title, this.options.field, t, formatter);
    const only = (): void => {
      this.clear(false);
      this.tick([value], true);
    };
    // One stop for Tab and arrows within, or Apply would be a hundred presses away.
    return html`<div class="option">
      <label title=${text}>
        <input
          type="checkbox"
          tabindex=${index ? -1 : 0}
          .checked=${live(this.values.has(value) !== this.inverted)}
          @change=${(event: Event) => this.tick([value], (event.target as HTMLInputElement).checked)}
        />
        <span class="clip ${value ? "" : "muted"}">${text}</span>
      </label>
      <button type="button" class="button quiet" tabindex="-1" @click=${only}>${t("Only")}</button>
    </div>`;
  }

  private clear(inverted: boolean): void {
    this.tickingRequest?.abort();
    this.ticking = undefined;
    this.values.clear();
    this.inverted = inverted;
  }

  private tick(values: ListValue[], isTicked: boolean): void {
    for (const value of values) this.values[isTicked === this.inverted ? "delete" : "add"](value);
    this.update();
  }

  /** Acts on all that the search finds, not only on the pages loaded. */
  private tickAll(isTicked: boolean): void {
    if (!this.search.trim() && (!isTicked || this.options.ofRecords)) {
      this.clear(isTicked);
      return this.update();
    }
    // A change that is still under way comes first.
    const [earlier, request] = [this.ticking, this.ticking ? this.tickingRequest! : new AbortController()];
    const ticking = Promise.all([this.fetch(0, MAX_TICKED_AT_ONCE, request.signal), earlier]).then(
      ([page]) => {
        if (request.signal.aborted) return false;
        if (this.ticking === ticking) this.ticking = undefined;
        const isDone = page !== undefined && this.tickFound(page, isTicked);
        this.update();
        return isDone;
      },
    );
    this.ticking = ticking;
    this.tickingRequest = request;
    this.host.store!.pending.track(ticking);
    this.update();
  }

  private tickFound(page: ValuePage, isTicked: boolean): boolean {
    if (page.total > page.items.length) {
      this.problem = this.host.t("At most {n} values can be ticked at once.", { n: MAX_TICKED_AT_ONCE });
      return false;
    }
    // Where the rest is ticked only because everything was, the values found are meant alone.
    if (isTicked && this.inverted) {
      this.values.clear();
      this.inverted = false;
    }
    this.tick(
      this.listed(page).map(({ uri }) => uri),
      isTicked,
    );
    return true;
  }

  /** Cancels the request for a page before it. */
  private loadFrom(offset: number): void {
    const running = new AbortController();
    this.running?.abort();
    this.running = running;
    const loading = this.fetch(offset, VALUES_PER_PAGE, running.signal).then((page) => {
      if (running.signal.aborted) return;
      this.running = undefined;
      if (page) this.page = offset ? { ...page, items: [...this.page!.items, ...page.items] } : page;
      this.update();
    });
    this.host.store!.pending.track(loading);
  }

  /** Undefined if it fails, and `problem` then says why. */
  private async fetch(offset: number, limit: number, signal: AbortSignal): Promise<ValuePage | undefined> {
    const { store, formatter } = this.host;
    const { reference, kind } = this.options.field;
    // Numbers are listed with the locale's decimal mark, but are known by their plain digits.
    const search = isQuantity(kind)
      ? fold(this.search).replace(formatter.separators.decimal, ".")
      : this.search;
    this.problem = "";
    try {
      const { items, totalCount } = await attributeElements(store!, reference, {
        search,
        offset,
        limit,
        signal,
      });
      return { items, total: totalCount };
    } catch (error) {
      if (!signal.aborted) this.problem = toMeasuresError(error).message;
      return undefined;
    }
  }

  private readonly onKey = (event: KeyboardEvent): void => {
    const boxes = [...(event.currentTarget as Element).querySelectorAll("input")];
    const at = boxes.indexOf(event.target as HTMLInputElement);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: boxes.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    boxes[to]?.focus();
  };
}
