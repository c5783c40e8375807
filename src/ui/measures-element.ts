import { html, type TemplateResult } from "lit";
import { property } from "lit/decorators.js";
import { badRequest, type MeasuresError } from "../model/errors.js";
import { Formatter } from "../model/format.js";
import { canonicalLocale, DEFAULT_SETTINGS, localeError } from "../model/settings.js";
import { StoreController } from "../state/context.js";
import type { MeasuresStore } from "../state/store.js";
import { icon } from "./icons.js";
import { Translation } from "./locales/index.js";
import { keepOwnKeys } from "./own-keys.js";
import { translator, type Translate } from "./translate.js";
import { PortableElement } from "./portable-element.js";

/** @internal What a view is waiting for or failed at. A `ViewTask` is one. */
export interface Progress {
  error: MeasuresError | null;
  value: unknown;
}

/** @internal What an editor needs of the element that opens it. The provider can give this too. */
export type ViewHost = Pick<MeasuresElement, "store" | "t" | "formatter">;

/** The base of every element that shows a provider's data. */
export class MeasuresElement extends PortableElement {
  /** The id of the provider, where this element cannot be nested in it. */
  @property() provider?: string;

  /** The language of this element's text, numbers and dates. The default is the provider's. */
  @property() locale?: string;

  private ownFormatter: Formatter | undefined;
  private readonly link = new StoreController(this, this);

  constructor() {
    super();
    new Translation(this, () => this.formatter.settings.locale);
    this.addController({ hostUpdate: () => this.hasUpdated || keepOwnKeys(this.renderRoot) });
  }

  /** @internal */
  get store(): MeasuresStore | undefined {
    return this.link.store;
  }

  /** @internal */
  get t(): Translate {
    return translator(this.formatter.settings.locale);
  }

  /** @internal The same object until the locale or zone changes. */
  get formatter(): Formatter {
    const shared = this.store?.state.formatter ?? (this.ownFormatter ??= new Formatter(DEFAULT_SETTINGS));
    const { timeZone } = shared.settings;
    const locale = canonicalLocale(this.locale);
    if (!locale) return shared;
    const own = this.ownFormatter?.settings;
    if (own?.locale !== locale || own.timeZone !== timeZone)
      this.ownFormatter = new Formatter({ locale, timeZone });
    return this.ownFormatter!;
  }

  /** What an element writes to the view while it draws is not the user's doing, and so no step to undo. */
  protected override performUpdate(): void {
    const update = (): void => super.performUpdate();
    if (this.store) this.store.history.as("element", update);
    else update();
  }

  /** @internal The loading, error or empty state that stands in for the content; undefined when there is content. */
  protected renderState(
    progress?: Progress,
    isEmpty = false,
    emptyText = this.t("No data"),
  ): TemplateResult | undefined {
    const { store, t } = this;
    const inSlot = (name: string, content: unknown): TemplateResult =>
      html`<div class="state" part="state"><slot name=${name}>${content}</slot></div>`;
    const error = store
      ? (store.state.error ?? store.state.blocker ?? localeError(this.locale) ?? progress?.error)
      : this.providerMissing();
    if (error) {
      const canRetry = ["NETWORK", "UNAUTHORIZED", "BAD_DATA", "UNKNOWN_ERROR"].includes(error.code);
      const retry = html`<button type="button" class="button" @click=${() => store?.retry()}>
        ${icon("retry")}${t("Retry")}
      </button>`;
      return inSlot(
        "error",
        html`<div role="alert">${error.message}</div>
          ${canRetry ? retry : ""}`,
      );
    }
    const { status, resources } = store!.state;
    if (status === "empty") return inSlot("empty", t("No data"));
    if (status === "loading" || (progress && progress.value === undefined)) {
      const rows = [...resources.values()].reduce(
        (sum, load) => sum + (load.status === "loading" ? load.rows : 0),
        0,
      );
      const text = rows ? t("Loading… {rows} rows", { rows }) : t("Loading…");
      return inSlot(
        "loading",
        html`<progress aria-label=${t("Loading…")}></progress><span role="status">${text}</span>`,
      );
    }
    return isEmpty ? inSlot("empty", emptyText) : undefined;
  }

  private providerMissing(): MeasuresError {
    const message = this.provider
      ? `provider: there is no <measures-provider> with the id "${this.provider}".`
      : `Put <${this.localName}> inside a <measures-provider>, or name one with provider="id".`;
    return badRequest(message, "provider");
  }
}
