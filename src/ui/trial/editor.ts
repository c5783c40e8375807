import { html } from "lit";
import { toMeasuresError } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import { keyOf } from "../../model/keys.js";
import { SIDES, takesLimits, type Side } from "../../model/trial-limits.js";
import { labelled } from "../controls/form.js";
import type { MenuEntry, Popup } from "../controls/index.js";
import { openEditor } from "../editors/editor.js";
import { numberInput, readNumber } from "../editors/operands.js";
import type { ViewHost } from "../measures-element.js";
import { comparisonStyles, renderComparison } from "./comparison.js";
import { removeTrial, TrialDraft, type TrialSubject } from "./draft.js";
import { limitUnit } from "./wording.js";

function firstAttemptsOf({ store }: ViewHost, field: Field): TrialSubject {
  // A wrong filter is shown by every view, and must not keep the limits from being edited.
  const { blocker, componentId } = store!.state;
  const scope = blocker ? { componentId, filterBy: [], filters: [], search: [], drills: [] } : store!.scope();
  return { field: { ...keyOf(field), aggregation_operator: "FIRST" }, scope };
}

/** Edits a measure's trial limits, and shows what they would do to `subject`. */
export function openLimitsEditor(
  host: ViewHost,
  anchor: Element,
  field: Field,
  subject = firstAttemptsOf(host, field),
): Popup {
  const { t, formatter } = host;
  let editor: Popup | undefined = undefined;
  const draft = new TrialDraft(host, subject, () => editor?.update());
  const isOnTrial = Object.keys(draft.trial).length > 0;
  const shown = (limit: number | undefined): string => (limit === undefined ? "" : formatter.editable(limit));
  const texts = { lsl: shown(draft.limit("lsl")), usl: shown(draft.limit("usl")) };
  const edited = new Set<Side>();
  const read = (): void => {
    for (const side of edited) draft.set(side, texts[side].trim() ? readNumber(host, texts[side]) : null);
  };
  let misread = "";
  const type = (side: Side, text: string): void => {
    texts[side] = text;
    edited.add(side);
    try {
      read();
      misread = "";
      draft.refresh();
    } catch (error) {
      misread = toMeasuresError(error).message;
    }
  };
  const labels = { lsl: t("Lower limit"), usl: t("Upper limit") };
  const unit = limitUnit(field);
  editor = openEditor(host, anchor, {
    title: `${t("Trial limits")} · ${field.name}`,
    styles: comparisonStyles,
    body: (change) =>
      html`<div class="inline">
          ${SIDES.map((side) =>
            labelled(
              unit ? `${labels[side]} (${unit})` : labels[side],
              numberInput(
                labels[side],
                texts[side],
                change((text: string) => type(side, text)),
                t("None"),
              ),
            ),
          )}
        </div>
        ${renderComparison(host, draft, misread || draft.problem)}`,
    canApply: () => !misread && !draft.isReversed && !draft.refusal,
    apply: () => draft.apply(),
    aside: isOnTrial ? { label: t("Remove"), action: () => removeTrial(host.store!, field) } : undefined,
    onClose: () => draft.close(),
  });
  if (editor.isOpen) draft.refresh();
  return editor;
}

/** The menu item that opens the editor. False for a field that takes no limits. */
export function limitsItem(host: ViewHost, anchor: Element, field: Field): MenuEntry {
  const action = (): unknown => openLimitsEditor(host, anchor, field);
  return takesLimits(field) && { label: host.t("Trial limits…"), icon: "limits", action };
}
