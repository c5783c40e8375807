import { css, html, nothing, type TemplateResult } from "lit";
import type { Outcome } from "../../engine/trial/preview.js";
import type { ViewHost } from "../measures-element.js";
import { ATTEMPT_NAMES } from "../population.js";
import { renderWarnings, warningStyles } from "../warnings.js";
import type { TrialDraft } from "./draft.js";
import { SIDE_NAMES } from "./wording.js";

export const comparisonStyles = [
  warningStyles,
  css`
    .comparison {
      display: grid;
      gap: 6px;
    }
    .comparison table {
      width: 100%;
      border-collapse: collapse;
      font-variant-numeric: tabular-nums;
    }
    .comparison[aria-busy="true"] td:last-child {
      color: var(--_muted);
    }
    .comparison :is(th, td) {
      position: static;
      padding: 3px 0 3px 8px;
      font-weight: 400;
      text-align: right;
      background: none;
      border-bottom: 1px solid var(--_line);
    }
    .comparison th {
      color: var(--_muted);
    }
    .comparison tbody th {
      padding-left: 0;
      text-align: left;
    }
    .comparison td {
      min-width: 4.5em;
      white-space: nowrap;
    }
    .comparison .changed {
      font-weight: 600;
    }
    .comparison p {
      margin: 0;
      font-size: 0.92em;
    }
    .comparison .caution {
      color: var(--_warning);
    }
  `,
];

function basisOf({ t }: ViewHost, { subject: { field, scope } }: TrialDraft): string {
  const operator = field.aggregation_operator;
  const attempts = operator === "FIRST" ? "first" : operator === "LATEST" ? "latest" : "all";
  const n =
    scope.filterBy.length + scope.filters.length + scope.drills.length + Math.sign(scope.search.length);
  return `${t(ATTEMPT_NAMES[attempts])} · ${n ? t("{n} {n|filter|filters}", { n }) : t("All dates")}`;
}

/** Failures, yield and capability by a measure's own limits and by the draft's. Needs `comparisonStyles`. */
export function renderComparison(host: ViewHost, draft: TrialDraft, problem = draft.problem): TemplateResult {
  const { t, formatter } = host;
  const { preview } = draft;
  const trouble = problem ? html`<p class="caution" role="status">${problem}</p>` : nothing;
  if (!preview)
    return html`<div class="comparison">
      ${problem ? trouble : html`<p class="muted">${t("Loading…")}</p>`}
    </div>`;

  const { before, after, processes, cutShort } = preview;
  const row = (
    name: string,
    write: (outcome: Outcome) => string | undefined,
    className = "",
  ): TemplateResult => {
    const [was, is] = [write(before) ?? "–", (problem ? undefined : write(after)) ?? "–"];
    return html`<tr class=${className}>
      <th scope="row">${name}</th>
      <td>${was}</td>
      <td class=${is === was ? "" : "changed"}>${is}</td>
    </tr>`;
  };
  const number = (value: number | null, decimals?: number): string | undefined =>
    value === null
      ? undefined
      : formatter.number(decimals ? Number(value.toFixed(decimals)) : value, decimals);
  const percent = new Intl.NumberFormat(formatter.settings.locale, {
    style: "percent",
    minimumFractionDigits: 2,
  });
  // A few failures among many must not be rounded to a perfect yield.
  const yieldText = (share: number | null): string | undefined =>
    share === null ? undefined : percent.format(share < 1 ? Math.min(share, 0.9999) : share);
  const limitRows = (["lsl", "usl"] as const).map((side) =>
    row(
      t(SIDE_NAMES[side]),
      ({ statistics, varying }) => (varying.includes(side) ? t("varies") : number(statistics[side])),
      "limit",
    ),
  );
  const yieldRows = processes.map((name, index) =>
    row(processes.length > 1 ? `${t("First-pass yield")} · ${name}` : t("First-pass yield"), ({ yields }) =>
      yieldText(yields[index]),
    ),
  );
  const caution = t("{n} of the runs that would pass lack other measures, which they might have failed.", {
    n: cutShort,
  });
  const values = t("{n} {n|value|values}", { n: after.statistics.n });
  return html`<div class="comparison" aria-busy=${draft.isLoading}>
    <table aria-live="polite">
      <thead>
        <tr>
          <td></td>
          <th scope="col">${t("Own limits")}</th>
          <th scope="col">${t("Trial limits")}</th>
        </tr>
      </thead>
      <tbody>
        ${limitRows} ${row(t("Failures"), ({ failed, judged }) => (judged ? number(failed) : undefined))}
        ${yieldRows} ${row("Cpk", ({ statistics }) => number(statistics.cpk, 2))}
        ${row("Ppk", ({ statistics }) => number(statistics.ppk, 2))}
      </tbody>
    </table>
    <p class="muted">${values} · ${basisOf(host, draft)}</p>
    ${trouble} ${cutShort && !problem ? html`<p class="caution">${caution}</p>` : nothing}
    ${renderWarnings(after.statistics.warnings, t)}
  </div>`;
}
