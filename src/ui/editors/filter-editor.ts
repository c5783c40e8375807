import { css, html } from "lit";
import { repeat } from "lit/directives/repeat.js";
import {
  alternativesOf,
  anyCondition,
  MAX_ALTERNATIVES,
  type MeasureFilterCondition,
} from "../../model/conditions.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { setFilterBy } from "../../state/actions.js";
import { iconButton } from "../controls/form.js";
import type { Popup } from "../controls/popup.js";
import { icon } from "../icons.js";
import { keyLabel } from "../labels.js";
import type { MeasuresElement } from "../measures-element.js";
import { ConditionDraft } from "./condition-draft.js";
import { openEditor, type Change } from "./editor.js";
import { chooseKey } from "./key-choice.js";

const styles = css`
  .alternative > .inline:first-child {
    justify-content: space-between;
    margin-bottom: -6px;
    overflow-wrap: anywhere;
  }
  .alternative + .alternative {
    padding-top: 6px;
    border-top: 1px solid var(--_border);
  }
  .button.or {
    justify-self: start;
    border-style: dashed;
  }
`;

/** Edits `existing`, one of the provider's `filterBy`, or without it adds a condition on `key`. */
export function openFilterEditor(
  host: MeasuresElement,
  anchor: Element,
  key: MeasureKey,
  existing?: MeasureFilterCondition,
  onApply?: () => void,
): Popup {
  const { t } = host;
  const store = host.store!;
  const nameOf = (draft: ConditionDraft): string => keyLabel(store.state.fields!, draft.key, t);
  const drafts = existing
    ? alternativesOf(existing).map((one) => new ConditionDraft(host, one.key, one))
    : [new ConditionDraft(host, key)];
  const put = (...conditions: MeasureFilterCondition[]): void => {
    // Found by content, since the list may have been set anew while the editor was open.
    const texts = store.state.filterBy.map((other) => JSON.stringify(other));
    const at = texts.indexOf(JSON.stringify(existing));
    const next = [...store.state.filterBy];
    const added = conditions.filter((condition) =>
      [-1, at].includes(texts.indexOf(JSON.stringify(condition))),
    );
    next.splice(at < 0 ? next.length : at, 1, ...added);
    setFilterBy(store, next);
    onApply?.();
  };
  const focusLast = (): void => {
    const last = [...editor.element.querySelectorAll(".alternative")].at(-1)!;
    (last.querySelector("input") ?? last.querySelector<HTMLElement>(".select"))?.focus();
  };

  function renderDraft(draft: ConditionDraft, index: number, change: Change): unknown {
    const name = nameOf(draft);
    const remove = (): void => {
      change(() => drafts.splice(index, 1))();
      focusLast();
    };
    const heading = html`<div class="inline">
      <span>${index ? html`<b>${t("Or")}</b> ` : ""}${name}</span>
      ${iconButton("close", t("Remove {name}", { name }), remove)}
    </div>`;
    return html`<div class="form alternative" role="group" aria-label=${name}>
      ${drafts.length > 1 ? heading : ""} ${draft.render(change)}
    </div>`;
  }

  function body(change: Change): unknown {
    const onPick = (picked: MeasureKey): void => {
      change(() => drafts.push(new ConditionDraft(host, picked)))();
      focusLast();
    };
    const add = (event: Event): void =>
      chooseKey(host, event.currentTarget as Element, {
        label: t("Or"),
        likeliest: drafts.at(-1)!.key,
        onPick,
      });
    return html`${repeat(
        drafts,
        (draft) => draft,
        (draft, index) => renderDraft(draft, index, change),
      )}
      <button
        type="button"
        class="button or"
        aria-haspopup="menu"
        ?disabled=${drafts.length >= MAX_ALTERNATIVES}
        @click=${add}
      >
        ${icon("plus")}${t("Or")}
      </button>`;
  }

  const editor = openEditor(host, anchor, {
    get title() {
      return drafts.length > 1 ? t("Rows that meet any of these") : nameOf(drafts[0]);
    },
    styles: [styles],
    body,
    pending: () => drafts.find((draft) => draft.ticking)?.ticking,
    apply: () => put(anyCondition(drafts.map((draft) => draft.finish()))),
    aside: existing && { label: t("Remove"), action: () => put() },
  });
  return editor;
}
