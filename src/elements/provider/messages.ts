import { html, nothing, type ReactiveControllerHost, type TemplateResult } from "lit";
import type { ReadingState } from "../../state/state.js";
import type { MeasuresStore } from "../../state/store.js";
import { icon } from "../../ui/icons.js";
import { translator } from "../../ui/translate.js";
import { sliceMessage } from "./slice-message.js";
import { renderTrialBanner } from "./trial-banner.js";

/** The members of the state whose change can add or remove a message. */
const SHOWN = [
  "problems",
  "notices",
  "staleSince",
  "slice",
  "reading",
  "keys",
  "error",
  "blocker",
  "fields",
] as const;

function age(since: number, locale: string): string {
  const minutes = Math.round((since - Date.now()) / 60_000);
  const format = new Intl.RelativeTimeFormat(locale, { numeric: "always" });
  if (minutes > -90) return format.format(Math.min(minutes, -0), "minute");
  return minutes > -48 * 60
    ? format.format(Math.round(minutes / 60), "hour")
    : format.format(Math.round(minutes / 1440), "day");
}

function renderReading({ done, total, cancel }: ReadingState, locale: string): TemplateResult {
  const t = translator(locale);
  const counts = { done: Math.floor(done).toLocaleString(locale), total: total.toLocaleString(locale) };
  return html`<div class="message reading" part="message">
    <span>${total > 1 ? t("Reading files: {done} of {total}", counts) : t("Reading the file")}</span>
    <progress part="progress" aria-label=${t("Reading the file")} max=${total} value=${done}></progress>
    <button type="button" class="button" @click=${cancel}>${t("Cancel")}</button>
  </div>`;
}

/** The list above the views: wrong attributes, faults in the data, and the age of data shown from the cache. */
export class Messages {
  private readonly dismissed = new Set<string>();

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly store: MeasuresStore,
  ) {
    store.subscribe((previous) => {
      if (SHOWN.some((name) => store.state[name] !== previous[name])) host.requestUpdate();
    });
  }

  render(): TemplateResult | typeof nothing {
    const { state, pending } = this.store;
    const { locale } = state.settings;
    const t = translator(locale);
    // Views show a failure that stops everything, so the provider does only if it is the sole renderer.
    const hasViews = pending.renderers.size > 1;
    const fatal = hasViews ? null : (state.error ?? state.blocker);
    const rows = [
      ...[...(fatal ? [fatal] : []), ...state.problems].flatMap((problem) =>
        this.dismissible("alert", problem),
      ),
      ...state.notices
        .filter(({ isAboutDefaultKeys }) => !isAboutDefaultKeys || this.store.choices.keys == null)
        .flatMap((notice) => (notice.isPinned ? [] : this.dismissible("status", notice))),
    ];
    // These come first, so that they stay in view however many others there are.
    const pinned = state.notices.filter(({ isPinned }) => isPinned);
    rows.unshift(
      ...pinned.map(
        ({ message }) =>
          html`<div class="message" part="message" role="status">
            ${icon("warning")}<span>${message}</span>
          </div>`,
      ),
    );
    if (state.reading) rows.unshift(renderReading(state.reading, locale));
    if (state.staleSince !== null) {
      const when = { time: state.formatter.time(state.staleSince), age: age(state.staleSince, locale) };
      const text = t("Showing cached data from {time} ({age}).", when);
      rows.unshift(
        html`<div class="message" part="message" role="status">${icon("clock")}<span>${text}</span></div>`,
      );
    }
    const trial = renderTrialBanner(this.store);
    if (trial) rows.unshift(trial);
    const slice = sliceMessage(state, t);
    if (slice)
      rows.push(
        html`<div class="message slice" part="message" role="status">
          ${icon("filter")}<span>${slice}</span>
        </div>`,
      );
    return rows.length ? html`<div class="messages" part="messages">${rows}</div>` : nothing;
  }

  private dismissible(role: "alert" | "status", { message }: { message: string }): TemplateResult[] {
    if (this.dismissed.has(message)) return [];
    const t = translator(this.store.state.settings.locale);
    const dismiss = (): void => {
      this.dismissed.add(message);
      this.host.requestUpdate();
    };
    return [
      html`<div class="message" part="message" role=${role}>
        ${icon("warning")}<span>${message}</span>
        <button type="button" class="button quiet" aria-label=${t("Dismiss")} @click=${dismiss}>
          ${icon("close")}
        </button>
      </div>`,
    ];
  }
}
