import { html, nothing, type TemplateResult } from "lit";
import type { Fact } from "../../ui/chart/figure.js";

export function renderFacts(facts: Fact[]): TemplateResult | typeof nothing {
  const items = facts.map(
    ({ label, text, isDoubtful }) =>
      html`<div class=${isDoubtful ? "doubtful" : nothing}>
        <dt>${label}</dt>
        <dd>${text}</dd>
      </div>`,
  );
  return items.length ? html`<dl class="facts" part="facts">${items}</dl>` : nothing;
}
