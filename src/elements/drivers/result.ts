import { html, type TemplateResult } from "lit";
import type { CannotTellReason, Drivers, LeftOutReason } from "../../model/drivers.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import { phrase } from "../../model/phrase.js";
import { icon } from "../../ui/icons.js";
import { fieldLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { percent, rateOf, renderFinding, type FindingActions } from "./finding.js";
import { renderOnlyOnFailures } from "./only-on-failures.js";
import { periodText } from "./traits.js";

export const outcomeName = (field: Field): string => (field.dataset ?? field.process!).name;

const REASONS: Record<CannotTellReason, string> = {
  NO_UNITS: phrase("No unit has passed or failed"),
  NONE_FAILED: phrase("No unit in view failed at this attempt, so there is nothing to explain."),
  ALL_FAILED: phrase("Every unit in view failed, so there are no good units to compare them with."),
  TOO_FEW: phrase("Too few units failed, or too few passed, for a cause to show."),
  NOTHING_VARIES: phrase("No recorded field divides these units into groups that could be compared."),
  ONLY_ON_FAILURES: phrase("All that stands out occurs only on failed units, and may be a consequence."),
  IN_RUNS: phrase(
    "Failures come in runs, and all that stands out may merely have coincided with one. Look for something that comes and goes.",
  ),
};

function comparisonsText({ t }: MeasuresElement, { comparisons, fields }: Drivers): string {
  return comparisons
    ? t("{n} {n|comparison|comparisons} of {fields} {fields|field|fields}, corrected for their number.", {
        n: comparisons,
        fields,
      })
    : t("No comparison was made.");
}

/** Only a search that could have found something gets the tick. */
function renderVerdict(host: MeasuresElement, result: Drivers): TemplateResult {
  const { t } = host;
  const { reason } = result;
  return html`<div class="verdict ${reason ? "unsure" : ""}" part="verdict">
    ${icon(reason ? "warning" : "check")}<strong
      >${reason ? t("Cannot tell") : t("Nothing stands out")}</strong
    >
    <span class="muted">
      ${reason ? t(REASONS[reason]) : t("No recorded field sets the failing units apart by more than chance would.")}
    </span>
    ${result.worstRuns.map((run) => html`<span>${icon("clock")} ${periodText(host, run)}: ${t("{failed} of {units} failed", { ...run })}</span>`)}
    <span class="muted">${comparisonsText(host, result)}</span>
  </div>`;
}

export function renderResult(
  host: MeasuresElement,
  fields: FieldIndex,
  result: Drivers,
  actions: FindingActions,
): TemplateResult {
  const { t } = host;
  const { findings, onlyOnFailures, units, failed } = result;
  const counts = {
    name: outcomeName(fields.get(result.outcome)),
    failed,
    units,
    rate: percent(host, result),
  };
  const scale = Math.max(...findings.map((finding) => rateOf(finding.with)));
  const leftOut = (reason: LeftOutReason): string =>
    result.leftOut
      .filter((each) => each.reason === reason)
      .map(({ field }) => fieldLabel(fields.get(field), t))
      .join("; ");
  const [restating, matching, later] = (["RESTATES", "MATCHES", "LATER"] as const).map(leftOut);
  return html`<div class="body" tabindex="0" role="group" aria-label=${t("What failing units share")}>
    <p class="summary" role="status">
      ${
        result.attempt === "FIRST"
          ? t("{name}: {failed} of {units} failed at the first attempt ({rate}).", counts)
          : t("{name}: {failed} of {units} failed in the end ({rate}).", counts)
      }
      ${findings.length ? html`<span class="muted">${comparisonsText(host, result)}</span>` : ""}
    </p>
    ${
      findings.length
        ? html`<ol>
            ${findings.map((finding) => renderFinding(host, fields, finding, scale, actions))}
          </ol>`
        : renderVerdict(host, result)
    }
    ${result.truncated ? html`<p class="summary muted">${t("More stands out than is listed. Filter these out to see it.")}</p>` : ""}
    ${result.failuresInRuns && result.reason !== "IN_RUNS" ? html`<p class="summary muted">${icon("clock")} ${t("Some failures come in runs. What merely coincides with a run is not listed.")}</p>` : ""}
    ${onlyOnFailures.length ? renderOnlyOnFailures(host, fields, result, actions) : ""}
    ${matching && html`<p class="summary muted">${t("Left out for matching the outcome almost exactly: {list}. Unless the test itself sets it, look there first.", { list: matching })}</p>`}
    <details class="muted">
      <summary>${t("These are associations, not proof of cause.")}</summary>
      <p>${t("Each unit is compared as it stood when it was tested.")}</p>
      ${restating && html`<p>${t("Left out for restating the outcome: {list}", { list: restating })}</p>`}
      ${later && html`<p>${t("Left out for coming after it: {list}", { list: later })}</p>`}
    </details>
  </div>`;
}
