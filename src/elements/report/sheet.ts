// What the two reports have in common.
import { html, type TemplateResult } from "lit";
import { shortList } from "../../ui/editors/operators.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { trialLines } from "../../ui/trial/index.js";

/** A report in the reader's language. */
export interface Sheet {
  title: string;
  subject: string;
  /** The attempts and filters. */
  data: string[];
  method: string;
  /** What stands in a box under the title, besides the trial limits. */
  alerts?: string[];
  body: TemplateResult;
  /** Draws on the body's canvases. A sheet that has them is held to one page. */
  paint?(root: ShadowRoot): void;
}

// These bound the text, so that a page can always hold it in type that can still be read.
const MAX_LINE = 240;
const MAX_LIST = 900;

export const cut = (text: string): string => (text.length > MAX_LINE ? `${text.slice(0, MAX_LINE)}…` : text);

/** As many whole lines as there is room for, and the number of the others. */
function listed({ t }: MeasuresElement, lines: string[]): string {
  let length = 0;
  const shown = lines.map(cut).filter((line) => (length += line.length + 3) <= MAX_LIST);
  const list = shown.join(" · ");
  return shown.length < lines.length
    ? shortList([list, ...lines.slice(shown.length)], t, undefined, 1)
    : list;
}

/** The notices that are about the page, and not about the data. */
const OF_PAGE = ["view", "link", "cache", "worker", "flat:columns"];

export function renderSheet(host: MeasuresElement, sheet: Sheet, madeAt: number): TemplateResult {
  const { t, formatter } = host;
  const { state, sourceNames } = host.store!;
  const when = (time: number): string => `${formatter.time(time)} (${formatter.settings.timeZone})`;
  const notices = state.notices.filter(({ id }) => !OF_PAGE.includes(id));
  const trials = trialLines(host);
  const alerts = [...trials, ...(sheet.alerts ?? [])];
  const facts = [
    [t("Source"), listed(host, sourceNames) || t("Data from the page")],
    [
      t("Note"),
      listed(
        host,
        notices.map(({ message }) => message),
      ),
    ],
    [
      t("Data"),
      listed(
        host,
        sheet.data.filter((line) => !trials.includes(line)),
      ),
    ],
    [t("Method"), sheet.method],
    [t("Date"), when(madeAt)],
    [t("Data last confirmed"), state.staleSince === null ? "" : when(state.staleSince)],
  ];
  return html`<article class=${sheet.paint ? "one-page" : ""} lang=${formatter.settings.locale}>
    <h2><small>${sheet.title}</small>${cut(sheet.subject)}</h2>
    ${
      alerts.length
        ? html`<p class="box warning">
            <b>${t("These are not the recorded limits.")}</b> ${listed(host, alerts)}
          </p>`
        : ""
    }
    <dl>
      ${facts.map(
        ([name, text]) =>
          text &&
          html`<dt>${name}</dt>
            <dd>${text}</dd>`,
      )}
    </dl>
    ${sheet.body}
    <div class="row signature">
      ${[t("Name"), t("Date"), t("Signature")].map((name) => html`<p>${name}</p>`)}
    </div>
  </article>`;
}
