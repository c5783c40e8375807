import { ContextProvider } from "@lit/context";
import { css, html, render, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { toMeasuresError, type MeasuresError } from "../../model/errors.js";
import type { DrillableItem } from "../../model/execution/drill.js";
import { mergeFilters, type FilterInput } from "../../model/execution/filters.js";
import type { Json } from "../../model/execution/json.js";
import type { FieldIndex } from "../../model/field-index.js";
import { readList, readObject, type ListInput } from "../../model/plain.js";
import { storeContext } from "../../state/context.js";
import { reading } from "../../state/selection.js";
import type { MeasuresStore } from "../../state/store.js";
import { emit } from "../../ui/events.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { theme } from "../../ui/theme.js";
import { savedView, type SavedView } from "./saved-view.js";

const STATE_SLOTS = ["loading", "error", "empty"];

/** A saved table does not know how wide its element will be, so its columns fit themselves. */
const TABLE_DEFAULTS = { columnSizing: { defaultWidth: "viewport", growToFit: true } };

const styles = css`
  :host(:where(:only-child)) {
    height: 100%;
  }
  /* These do nothing until this element or its box has a height, which the view then takes. */
  [part="view"] {
    min-height: 100%;
    max-height: 100%;
  }
  .frame {
    display: grid;
  }
`;

/**
 * A view that is saved in the catalog: a pivot table, a chart or a KPI. That view's events pass through.
 *
 * @tagname measures-visualization
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state.
 * @slot empty - Replaces the state of having nothing to show.
 * @fires {CustomEvent<DrillEvent>} measures-drill - The user chose something that `drillableItems` matches. The detail is `{ dataView, drillContext }`.
 * @fires measures-export-ready - A table or chart can be exported. The detail is `{ exportFunction }`.
 * @fires measures-loading - Loading began or ended. The detail is `{ isLoading }`.
 * @fires measures-error - An attribute or the saved view is wrong, or a request failed. The detail is `{ error, code, message }`.
 * @csspart view - The pivot table, chart or KPI.
 * @csspart state - The loading, error or empty state, until the view is known.
 */
export class MeasuresVisualization extends MeasuresElement {
  static override styles = [theme, styles];

  /** The id of one of the catalog's `visualizations`. */
  @property() identifier?: string;

  /** Execution filters. Each replaces the saved ones on the same field, and the other saved ones stay. */
  @property() filters?: ListInput<FilterInput>;

  /** The measures, attributes or predicates that send `measures-drill`. */
  @property({ attribute: "drillable-items" }) drillableItems?: ListInput<DrillableItem>;

  /** Replaces the saved name. */
  @property() heading?: string;

  /** A pivot table's `config`, laid over the saved one. */
  @property() config?: object | string;

  /** Hands the store on, since the view cannot see a provider that is named from another shadow root. */
  private readonly context = new ContextProvider(this, { context: storeContext });
  private shown: { view: HTMLElement; store: MeasuresStore; saved: string; given: Json } | undefined;
  private error: MeasuresError | null = null;

  protected override render(): TemplateResult | HTMLElement | undefined {
    const { store, identifier, error: lastError } = this;
    const fields = store?.state.fields;
    this.error = null;
    try {
      if (fields && identifier) return this.viewOf(store, fields, identifier);
    } catch (cause) {
      const error = toMeasuresError(cause);
      this.error = error;
      const { code, message } = error;
      if (message !== lastError?.message) emit(this, "error", { error, code, message });
    }
    this.shown = undefined;
    const state = this.renderState(
      { error: this.error, value: null },
      true,
      this.t("Choose a visualization"),
    );
    return html`<div class="frame" part="view">${state}</div>`;
  }

  private viewOf(store: MeasuresStore, fields: FieldIndex, identifier: string): HTMLElement {
    const saved = savedView(fields, identifier);
    const properties = this.propertiesOf(fields, saved);
    const identity = JSON.stringify([identifier, saved]);
    if (this.shown?.store !== store || this.shown.saved !== identity) {
      this.context.setValue(store);
      // A pop-out window or a frame does not know our tags, so it is made in the script's own document.
      const view = document.createElement(saved.tag);
      view.part.add("view");
      this.shown = { view, store, saved: identity, given: {} };
    }
    const { view, given } = this.shown;
    // Setting an equal value anew would undo what the user has sorted or zoomed since.
    for (const [name, value] of Object.entries(properties)) {
      const isSame =
        name === "drillableItems"
          ? value === given[name]
          : JSON.stringify(value) === JSON.stringify(given[name]);
      if (isSame) continue;
      given[name] = value;
      Object.assign(view, { [name]: value });
    }
    // An empty slot would hide the view's own state, so only those that are filled are passed on.
    const slots = STATE_SLOTS.map((name) => {
      const target = this.querySelector(`:scope > [slot=${name}]`) ? name : "unused";
      return html`<slot name=${name} slot=${target} @slotchange=${() => this.requestUpdate()}></slot>`;
    });
    render(slots, view);
    return view;
  }

  private propertiesOf(fields: FieldIndex, { properties: saved }: SavedView): Json {
    const filters = reading("filters", () => {
      const old = readList(saved.filters as ListInput<object>, "filters");
      const given = readList<object>(this.filters, "filters");
      return mergeFilters(fields, old, given);
    });
    return {
      ...saved,
      filters,
      heading: this.heading ?? saved.heading,
      locale: this.locale ?? saved.locale,
      drillableItems: this.drillableItems ?? saved.drillableItems,
      config: {
        ...TABLE_DEFAULTS,
        ...readObject(saved.config as object, "config"),
        ...readObject(this.config, "config"),
      },
    };
  }
}
