import { ContextProvider } from "@lit/context";
import { html, type PropertyValues, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { PROVIDER_CONNECTED, storeContext } from "../../state/context.js";
import { MeasuresStore } from "../../state/store.js";
import { FlatAttributes } from "./flat-attributes.js";

export class MeasuresProvider extends FlatAttributes {
  @property({ attribute: "component-id" }) componentId?: string;
  @property() keys?: string;
  @property({ attribute: "filter-by" }) filterBy?: string;
  @property({ attribute: "sort-by" }) sortBy?: string;
  @property({ attribute: "group-by" }) groupBy?: string;
  @property() filters?: string;
  @property() locale?: string;
  @property({ attribute: "time-zone" }) timeZone?: string;

  /** @internal */
  readonly store = new MeasuresStore();

  constructor() {
    super();
    new ContextProvider(this, { context: storeContext, initialValue: this.store });
    this.store.pending.renderers.add(this);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.ownerDocument.dispatchEvent(new Event(PROVIDER_CONNECTED));
  }

  settled(): Promise<void> {
    return this.store.pending.settled();
  }

  protected override willUpdate(changed: PropertyValues): void {
    const chosen = (["componentId", "keys", "filterBy", "sortBy", "groupBy", "filters"] as const).filter(
      (name) => changed.has(name),
    );
    this.store.choose(Object.fromEntries(chosen.map((name) => [name, this[name]])));
    const settings = {
      locale: this.locale ?? "en-US",
      timeZone: this.timeZone ?? "UTC",
      weekStart: 1,
      shifts: [],
    };
    this.store.configure({ source: this.sourceSpec(), settings });
  }

  protected override render(): TemplateResult {
    return html`<slot></slot>`;
  }
}
