import { html, type TemplateResult } from "lit";
import type { Field } from "../../model/field.js";
import { keyOf } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { removeKey } from "../../state/actions.js";
import { FieldTree, openMenu } from "../../ui/controls/index.js";
import { addAgainItem, selectKey } from "../../ui/editors/index.js";
import { openFormulaEditor, renderFormulaButtons } from "../../ui/formula/index.js";
import { keyLabel } from "../../ui/labels.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { theme } from "../../ui/theme.js";
import { SelectedKeys } from "./selected-keys.js";
import { styles } from "./styles.js";

/**
 * Finds and adds measures: a searchable tree of the rows' component, its sub-parts and its parents, above the
 * selected keys, which can be reordered, edited and removed. It is 480px high unless the page sets a height.
 *
 * @tagname measure-key-selector
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state.
 * @slot empty - Replaces the state without a source.
 * @fires {CustomEvent<KeySelectDetail>} measures-select - The user picked a measure; `detail.key` is its key. Prevent the default to keep it from being added.
 * @csspart frame - The outer box.
 * @csspart search - The search box.
 * @csspart tree - The tree of measures.
 * @csspart selected - The list of selected keys, with its heading.
 * @csspart key - One selected key.
 * @csspart popup - A menu, editor or dialog.
 * @csspart state - The loading, error or empty state.
 */
export class MeasureKeySelector extends MeasuresElement {
  static override styles = [theme, styles];

  private readonly selected = new SelectedKeys(this);
  private readonly tree = new FieldTree(this, {
    isChosen: (field) => this.keysOf(field).length > 0,
    onPick: (field, anchor) => this.pick(field, anchor),
  });

  protected override render(): TemplateResult {
    return html`<div class="frame" part="frame">
      ${this.renderState() ?? [this.tree.render(), renderFormulaButtons(this, (button, reference) => openFormulaEditor(this, button, { reference })), this.selected.render()]}
    </div>`;
  }

  private keysOf(field: Field): MeasureKey[] {
    const { fields, keys } = this.store!.state;
    return keys.filter((key) => fields!.fieldOf(key) === field);
  }

  /** A second click takes a measure away again, but asks first where that would lose the user's settings. */
  private pick(field: Field, anchor: HTMLElement): void {
    const { t } = this;
    const store = this.store!;
    const [first, ...others] = this.keysOf(field);
    if (!first) return selectKey(this, keyOf(field));
    if (!others.length && !first.formatting && !first.time_operator) return removeKey(store, first);
    const removals = [first, ...others].map((key) => ({
      label: t("Remove {name}", { name: keyLabel(store.state.fields!, key, t) }),
      icon: "close" as const,
      action: () => removeKey(store, key),
    }));
    openMenu(anchor, [addAgainItem(this, keyOf(field)), "separator", ...removals], { label: field.name });
  }
}
