import { html, type TemplateResult } from "lit";
import type { FormulaPreview } from "../../engine/formula/queries.js";
import { ancestorComponents } from "../../model/catalog.js";
import { spell } from "../../model/execution/wording.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import { renderMark, valueLabel } from "../cells/index.js";
import type { MeasuresElement } from "../measures-element.js";

/**
 * The components to try a formula on, most natural first. The catalog does not say whether a drone has one battery
 * or four motors, so only the data can tell which of them pairs every value.
 */
export function likelyComponents({ catalog }: FieldIndex, field: Field, rowComponent: string): string[] {
  const { componentId, operands } = field.dataset!.calculated!.plan;
  const isLocal = operands.every((operand) => "key" in operand && operand.componentId === componentId);
  if (isLocal || !field.process!.calculated) return [componentId];
  const above = ancestorComponents(catalog, componentId).has(rowComponent) ? [rowComponent] : [];
  return [...new Set([...above, componentId, ...operands.map((operand) => operand.componentId)])];
}

export function renderPreview(
  host: MeasuresElement,
  { type }: Field,
  preview: FormulaPreview,
): TemplateResult {
  const { t } = host;
  const { rows, style, count, failed, blank, faults } = preview;
  const tally = [
    t("{n} {n|value|values}", { n: count }),
    (failed || (style.lsl ?? style.usl) !== undefined) && t("{n} failed", { n: failed }),
    blank && t("{n} blank", { n: blank }),
  ];
  return html`
    ${faults.map((fault) => html`<p class="caution">${spell(fault, t)}</p>`)}
    <table aria-label=${t("Preview")}>
      ${rows.map(
        ({ identifier, value, verdict }) =>
          html`<tr>
            <th scope="row">${identifier}</th>
            <td>${valueLabel(host, value, { type, style })} ${style.unit} ${renderMark(host, verdict)}</td>
          </tr>`,
      )}
    </table>
    <p class="muted">${t("Before filters: {list}", { list: tally.filter(Boolean).join(" · ") })}</p>
  `;
}
