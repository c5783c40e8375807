// What the table says of its ranking, shares and colour scale, on screen, on paper and in a file.
import { css, html, unsafeCSS } from "lit";
import { measureDescriptors } from "../../model/execution/result.js";
import { headerLabel } from "../../ui/execution-labels.js";
import { SCALE_STEPS } from "./data.js";
import type { PivotText } from "./wording.js";

const STEPS = Array.from({ length: SCALE_STEPS }, (_, step) => step);

export function displayLines(wording: PivotText): string[] {
  const { data, t } = wording;
  const { outline: asked, result, top } = data;
  if (!asked) return [];
  if (!top.outline)
    return [t("This server cannot rank rows, collapse groups, or give shares or a colour scale.")];
  const { ranked, shared } = top.outline;
  const measures = measureDescriptors(result);
  const lines: string[] = [];
  if (ranked && ranked.shown < ranked.of) {
    const by = measures.find((one) => one.measureHeaderItem.localIdentifier === asked.ranking!.measure)!;
    const values = { ...ranked, name: wording.title(data.rowLevels[0]), measure: headerLabel(by, t) };
    lines.push(
      asked.ranking!.isBottom
        ? t("{name}: the {shown} of {of} with the lowest {measure}.", values)
        : t("{name}: the {shown} of {of} with the highest {measure}.", values),
      t("The rest are left out, but totals and shares include them."),
    );
  }
  const names = measures.flatMap((one, index) => (shared?.[index] === false ? headerLabel(one, t) : []));
  if (names.length)
    lines.push(
      t("Not shown as a share, because the cells are not parts of a whole: {names}.", {
        names: names.join(", "),
      }),
    );
  return lines;
}

function scalesOf(wording: PivotText): { name: string; low: string; high: string }[] {
  const { data, t } = wording;
  return (data.top.outline?.scale?.ranges ?? []).flatMap((range, index) => {
    if (!range || range[0] === range[1]) return [];
    const [low, high] = range.map((value) => wording.format(value, data.measures[index]).label);
    return { name: headerLabel(data.measures[index], t), low, high };
  });
}

export const scaleLines = (wording: PivotText): string[] =>
  scalesOf(wording).map((scale) => wording.t("{name}: shaded from {low} (light) to {high} (dark)", scale));

export function renderDisplayNotes(wording: PivotText): unknown {
  const text = displayLines(wording).join(" ");
  const scales = scalesOf(wording);
  if (!text && scales.length === 0) return "";
  return html`<div class="display-notes" part="legend">
    ${text && html`<p role="status">${text}</p>`}
    ${scales.map(
      ({ name, low, high }) =>
        html`<span class="scale">
          <span class="muted clip">${name}</span>${low}
          <span class="swatches">${STEPS.map((step) => html`<i class="step step-${step}"></i>`)}</span>${high}
        </span>`,
    )}
  </div>`;
}

export const displayStyles = css`
  .display-notes {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 20px;
    padding: 6px 10px;
    border-top: 1px solid var(--_border);
  }
  .display-notes > p {
    width: 100%;
    margin: 0;
  }
  .scale,
  .swatches,
  .fold {
    display: inline-flex;
    align-items: center;
    gap: 6px;
    max-width: 100%;
  }
  .swatches {
    gap: 1px;
  }
  .swatches > i {
    width: 20px;
    height: 16px;
  }
  .folds {
    cursor: pointer;
  }
  .fold > .icon {
    box-sizing: content-box;
    margin: -6px;
    padding: 6px;
    color: var(--_muted);
  }
  /* The tint stays pale enough for the text, and the bar tells the same without colour. */
  :host .frame .step {
    position: relative;
    background-color: color-mix(in srgb, var(--_accent) calc(var(--_step) * 10% - 6%), var(--_background));
  }
  .step::after {
    content: "";
    position: absolute;
    inset: auto auto 0 0;
    width: calc((var(--_step) - 1) * 100% / ${SCALE_STEPS - 1});
    border-top: 2px solid var(--_accent);
  }
  ${unsafeCSS(STEPS.map((step) => `.step-${step} { --_step: ${step + 1}; }`).join(""))}
`;
