import { html, nothing, type TemplateResult } from "lit";
import type { MeasuresState } from "../../state/state.js";
import { icon } from "../../ui/icons.js";
import { translator } from "../../ui/translate.js";
import { sliceMessage } from "./slice-message.js";

export interface MessageOptions {
  /** Views show a failure that stops everything; the provider does only if it has none. */
  hasViews: boolean;
  dismissed: ReadonlySet<string>;
  dismiss(message: string): void;
}

function age(since: number, locale: string): string {
  const minutes = Math.round((since - Date.now()) / 60_000);
  const format = new Intl.RelativeTimeFormat(locale, { numeric: "always" });
  if (minutes > -90) return format.format(Math.min(minutes, -0), "minute");
  return minutes > -48 * 60
    ? format.format(Math.round(minutes / 60), "hour")
    : format.format(Math.round(minutes / 1440), "day");
}

/** Wrong attributes, faults in the data, and the age of data shown from the cache. */
export function renderMessages(
  state: MeasuresState,
  { hasViews, dismissed, dismiss }: MessageOptions,
): TemplateResult | typeof nothing {
  const { locale } = state.settings;
  const t = translator(locale);
  const row = (role: "alert" | "status", { message }: { message: string }): TemplateResult[] =>
    dismissed.has(message)
      ? []
      : [
          html`<div class="message" part="message" role=${role}>
            ${icon("warning")}<span>${message}</span>
            <button
              type="button"
              class="button quiet"
              aria-label=${t("Dismiss")}
              @click=${() => dismiss(message)}
            >
              ${icon("close")}
            </button>
          </div>`,
        ];
  const fatal = hasViews ? null : (state.error ?? state.blocker);
  const rows = [
    ...[...(fatal ? [fatal] : []), ...state.problems].flatMap((problem) => row("alert", problem)),
    ...state.notices.flatMap((notice) => row("status", notice)),
  ];
  if (state.staleSince !== null) {
    const when = { time: state.formatter.time(state.staleSince), age: age(state.staleSince, locale) };
    const text = t("Showing cached data from {time} ({age}).", when);
    rows.unshift(
      html`<div class="message" part="message" role="status">${icon("clock")}<span>${text}</span></div>`,
    );
  }
  const slice = sliceMessage(state, t);
  if (slice)
    rows.push(
      html`<div class="message slice" part="message" role="status">
        ${icon("filter")}<span>${slice}</span>
      </div>`,
    );
  return rows.length ? html`<div class="messages" part="messages">${rows}</div>` : nothing;
}
