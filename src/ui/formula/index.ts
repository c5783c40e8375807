import { html, type TemplateResult } from "lit";
import type { Field } from "../../model/field.js";
import { checkedColumns, deleteColumn, usersOf } from "../../state/calculated.js";
import { adopt } from "../adopt.js";
import type { MenuEntry } from "../controls/menu.js";
import { icon, type ICON_PATHS } from "../icons.js";
import type { MeasuresElement } from "../measures-element.js";
import { openFormulaEditor } from "./formula-editor.js";
import { formulaButtonStyles } from "./styles.js";

export { openFormulaEditor };

/** Edit and Delete, for the menu of a calculated column. None for another field. */
export function formulaEntries(host: MeasuresElement, anchor: Element, { dataset }: Field): MenuEntry[] {
  if (!dataset?.calculated) return [];
  const { t } = host;
  const reference = dataset.id;
  const [user] = usersOf(host.store!, reference);
  return [
    {
      label: t("Edit formula…"),
      icon: "formula",
      action: () => openFormulaEditor(host, anchor, { reference }),
    },
    {
      label: t("Delete calculated column"),
      disabled: user !== undefined,
      hint: user && t("Used by {name}", { name: user }),
      action: () => deleteColumn(host.store!, reference),
    },
  ];
}

/** For the foot of a list of fields: a button for a new column, and one for each wrong formula, which no list shows. */
export function renderFormulaButtons(
  host: MeasuresElement,
  open: (button: Element, reference?: string) => void,
): TemplateResult {
  const { t } = host;
  const { calculated, fields } = host.store!.state;
  const button = (name: keyof typeof ICON_PATHS, text: string, reference?: string): TemplateResult =>
    html`<button
      type="button"
      class="button quiet"
      aria-haspopup="dialog"
      @click=${(event: Event) => open(event.currentTarget as Element, reference)}
    >
      ${icon(name)}<span class="clip">${text}</span>
    </button>`;
  const wrong = Object.keys(calculated).filter((reference) => !fields!.find(reference)?.dataset?.calculated);
  const columns = wrong.length ? checkedColumns(host.store!) : undefined;
  adopt(host, formulaButtonStyles);
  return html`<div class="formula-buttons">
    ${button("formula", t("New calculated column"))}
    ${wrong.map((reference) => button("warning", t("Correct the formula of {name}", { name: columns!.nameOf(reference) }), reference))}
  </div>`;
}
