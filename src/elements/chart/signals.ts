import { css, html, nothing, type TemplateResult } from "lit";
import type { Seen } from "../../engine/statistics/control-signals.js";
import type { ControlRequest } from "../../engine/statistics/control.js";
import type { ControlChart, ControlSignal } from "../../model/statistics.js";
import type { MeasuresStore } from "../../state/store.js";
import { emit } from "../../ui/events.js";
import { icon } from "../../ui/icons.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { ruleText } from "./kinds/control-words.js";

/** A display that nobody attends goes on counting beyond this, and keeps the latest. */
const MOST_KEPT = 1000;

/** As JSON, without what changes by itself or moves no point. */
const gistOf = (value: unknown): string =>
  JSON.stringify(value, (name, member) => (name === "now" || name === "selectedUnit" ? undefined : member));

/** A control chart's new rule breaks: it sends each once, and holds it until it is acknowledged. */
export class ChartSignals {
  /** Those not yet acknowledged, oldest first. It is replaced, never changed. */
  open: ControlSignal[] = [];
  private count = 0;
  private source: object | undefined;
  private last: { records: string; request: string; seen: Seen } | undefined;

  constructor(
    private readonly host: MeasuresElement,
    private readonly afterAcknowledging: () => void,
  ) {}

  /** Asks for the chart. Only an answer that is used moves on what has been seen, so a failed one loses nothing. */
  async watch(request: ControlRequest, store: MeasuresStore, signal: AbortSignal): Promise<ControlChart> {
    if (store.sourceToken !== this.source) {
      this.source = store.sourceToken;
      this.last = undefined;
      this.clear();
    }
    // A slice holds only what the filters keep, so other filters bring records that are not new.
    const records = (): string =>
      gistOf([request.field, store.state.calculated, store.state.slice && store.scope()]);
    const last = this.last?.records === records() ? this.last : undefined;
    // Under other filters or options a subgroup of the same name is another point.
    const flagged = last?.request === gistOf(request) ? last.seen.flagged : [];
    const before = last ? { ...last.seen, flagged } : null;
    const { seen, signals, ...chart } = await store.query(
      "statistics.watch",
      { ...request, seen: before },
      { signal },
    );
    if (signal.aborted) return chart;
    this.last = { records: records(), request: gistOf(request), seen };
    this.raise(signals.filter(({ point }) => !last?.seen.flagged.includes(point.id)));
    return chart;
  }

  render(): TemplateResult | typeof nothing {
    const { t, formatter, store } = this.host;
    const latest = this.open.at(-1);
    if (!latest || store?.sourceToken !== this.source) return nothing;
    const { point, rules, field } = latest;
    const acknowledge = (): void => {
      this.clear();
      this.host.requestUpdate();
      this.afterAcknowledging();
    };
    const about = [
      store?.state.fields?.find(field)?.name,
      point.label ?? point.unit.identifier,
      point.endTime !== null && formatter.time(point.endTime),
    ];
    return html`<div class="signals" part="signals">
      <div role="alert">
        <strong>${icon("warning")}${t("{n} new {n|signal|signals}", { n: this.count })}</strong>
        <span>${ruleText(rules[0], t)}</span>
        <small>${about.filter(Boolean).join(" · ")}</small>
      </div>
      <button type="button" class="button no-print" @click=${acknowledge}>${t("Acknowledge")}</button>
    </div>`;
  }

  private raise(signals: ControlSignal[]): void {
    if (signals.length === 0) return;
    this.open = [...this.open, ...signals].slice(-MOST_KEPT);
    this.count += signals.length;
    for (const signal of signals) emit(this.host, "signal", structuredClone(signal));
  }

  private clear(): void {
    this.open = [];
    this.count = 0;
  }
}

export const signalStyles = css`
  .signals {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.3em 0.8em;
    padding: 0.35em 0.7em;
    color: var(--_background);
    background: var(--_fail);
    border: 1px solid transparent;
    border-radius: var(--_radius);
  }
  .signals div {
    display: flex;
    flex: 1 1 14em;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 0.8em;
  }
  .signals .icon {
    width: 1em;
    height: 1em;
    margin-inline-end: 0.35em;
  }
  .signals .button {
    padding: 0.2em 0.7em;
    color: var(--_text);
  }
`;
